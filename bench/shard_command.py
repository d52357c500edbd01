"""Times the work that `makespan shard` adds to a runner's own, as a Markdown table.

Usage: shard_command.py MAKESPAN
The suite is made up, with times as skewed as real ones, and a history of ten runs. A script stands in for pytest,
and only copies a ready list or ready results. The figure is the median wall time of the whole command.
"""

import json
import random
import statistics
import subprocess
import sys
import tempfile
import time
from pathlib import Path

TESTS, RUNS, TURNS = 15_000, 10, 9
STAND_IN = """#!/bin/sh
folder=${PYTHONPATH##*:}
if [ -e "$folder/excluded" ]; then cp results "$folder"; else cp listed "$folder"; fi
"""


def main(makespan: Path) -> None:
    chance = random.Random(1)
    usual = {f"tests/area_{i // 400}/test_{i // 20}.py::Test{i // 5}::test_case[{i}]": chance.lognormvariate(-2, 2)
             for i in range(TESTS)}
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)

        def run(arguments: str) -> str:
            return subprocess.run([makespan, *arguments.split()], cwd=folder, check=True, stdout=subprocess.PIPE,
                                  text=True).stdout

        for _ in range(RUNS):
            times = {test: round(seconds * chance.lognormvariate(0, 0.2), 6) for test, seconds in usual.items()}
            (folder / "run.json").write_text(json.dumps(times))
            run("record --quiet run.json")
        (folder / "pytest").write_text(STAND_IN)
        (folder / "pytest").chmod(0o755)
        (folder / "listed").write_text("".join(f"{test}\0" for test in usual))

        print("| Shard of 15,000 tests | ms |\n|---|--:|")
        for shard in ("3/8", "3/8 --by file", "3/64", "1/1"):
            own = run(f"shard {shard} --quiet --dry-run -- ./pytest").splitlines()[1:]
            (folder / "results").write_text("".join(f"{usual[test]:.6f} {test}\0" for test in own))
            turns = []
            for _ in range(TURNS):
                start = time.perf_counter()
                run(f"shard {shard} --quiet -- ./pytest")
                turns.append(time.perf_counter() - start)
            print(f"| `{shard}` | {1000 * statistics.median(turns):.0f} |", flush=True)


if __name__ == "__main__":
    main(Path(sys.argv[1]).resolve())

"""Times `makespan split` from file to output, beside `sort -n` on the same lines, as a Markdown table.

Usage: split_command.py MAKESPAN
The suites are made up, with times as skewed as real ones. The commands take turns, and each figure
is the median of their processor times, so that it does not depend on how many threads sort uses.
"""

import json
import os
import random
import statistics
import subprocess
import sys
import tempfile
from pathlib import Path

TURNS = 3
SUITE, MILLION = 15_000, 1_000_000
CASES = [
    ("15,000 tests, JSON", "suite.json --list suite.txt --shard 3/8", "suite.csv"),
    ("15,000 tests, JUnit XML", "suite.xml --list suite.txt --shard 3/8", "suite.csv"),
    ("A million tasks, to text", "million.csv --machines 64", "million.csv"),
    ("A million tasks, to CSV", "million.csv --machines 64 --format csv", "million.csv"),
    ("A million tasks, one shard", "million.csv --shard 3/64", "million.csv"),
]


def write_inputs(folder: Path) -> None:
    """The list has one test in fifty that the timings lack, and lacks one in fifty that they have."""
    chance = random.Random(1)

    def seconds() -> float:
        return round(chance.lognormvariate(-2, 2), 6)

    tests = [(f"tests/area_{i // 400}/test_{i // 20}", f"Test{i // 5}", f"test_case[{i}]", seconds()) for i in range(SUITE)]
    ids = [f"{module}.py::{group}::{name}" for module, group, name, _ in tests]
    cases = (f'<testcase classname="{module.replace("/", ".")}.{group}" name="{name}" time="{time:.3f}"/>' for module, group, name, time in tests)
    (folder / "suite.xml").write_text(f"<testsuite>{''.join(cases)}</testsuite>")
    (folder / "suite.json").write_text(json.dumps({name: test[3] for name, test in zip(ids, tests)}, indent=2))
    (folder / "suite.csv").write_text("".join(f"{test[3]},{name}\n" for name, test in zip(ids, tests)))
    (folder / "suite.txt").write_text("".join(f"{name}{'' if i % 50 else '_new'}\n" for i, name in enumerate(ids)))
    with (folder / "million.csv").open("w") as table:
        table.write("duration,name\n")
        for i in range(MILLION):
            table.write(f"{seconds():.6f},tests/area_{chance.randrange(100)}/test_{chance.randrange(500)}.py::test_{i}\n")


def measure(command: str, folder: Path) -> tuple[float, float]:
    """Returns milliseconds and megabytes."""
    timed = ["time", "-f", "%M", "-o", "peak", *command.split()]
    child = subprocess.Popen(timed, cwd=folder, stdout=subprocess.DEVNULL, env=os.environ | {"LC_ALL": "C"})
    _, status, usage = os.wait4(child.pid, 0)
    if status != 0:
        sys.exit(f"{command} failed")
    return 1000 * (usage.ru_utime + usage.ru_stime), int((folder / "peak").read_text()) * 1024 / 1e6


def main(makespan: Path) -> None:
    print("| Input | `split`, ms | Times `sort -n` | Memory, MB |\n|---|--:|--:|--:|")
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        (folder / "makespan").symlink_to(makespan.resolve())
        write_inputs(folder)
        for title, arguments, lines in CASES:
            turns = [(measure(f"./makespan split -q {arguments}", folder), measure(f"sort -n {lines}", folder)) for _ in range(TURNS)]
            ours, theirs = (statistics.median(turn[side][0] for turn in turns) for side in (0, 1))
            print(f"| {title} | {ours:,.0f} | {ours / theirs:.1f} | {turns[0][0][1]:.0f} |", flush=True)


if __name__ == "__main__":
    main(Path(sys.argv[1]))

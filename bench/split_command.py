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

TURNS, RUNS = 3, 10
SUITE, MILLION = 15_000, 1_000_000
CASES = [
    ("15,000 tests, JSON", "suite.json --list suite.txt --shard 3/8", "suite.csv"),
    ("15,000 tests, JUnit XML", "suite.xml --list suite.txt --shard 3/8", "suite.csv"),
    ("15,000 tests, a history of ten runs", "history.json --list suite.txt --shard 3/8", "suite.csv"),
    ("A million tasks, to text", "million.csv --machines 64", "million.csv"),
    ("A million tasks, to CSV", "million.csv --machines 64 --format csv", "million.csv"),
    ("A million tasks, one shard", "million.csv --shard 3/64", "million.csv"),
    ("A million listed names of 200 bytes, JUnit XML", "long.xml --list long.txt --shard 3/64", "long.txt"),
]


def seconds(chance: random.Random) -> float:
    return round(chance.lognormvariate(-2, 2), 6)


def junit_case(name: str, time: float) -> str:
    """As pytest reports the test of this id."""
    file, group, test = name.split("::")
    return f'<testcase classname="{file[:-3].replace("/", ".")}.{group}" name="{test}" time="{time:.3f}"/>\n'


def write_suite(folder: Path, chance: random.Random) -> None:
    """The list has one test in fifty that the timings lack, and lacks one in fifty that they have."""
    ids = [f"tests/area_{i // 400}/test_{i // 20}.py::Test{i // 5}::test_case[{i}]" for i in range(SUITE)]
    times = {name: seconds(chance) for name in ids}
    (folder / "suite.xml").write_text(f"<testsuite>{''.join(junit_case(*test) for test in times.items())}</testsuite>")
    (folder / "suite.json").write_text(json.dumps(times, indent=2))
    (folder / "suite.csv").write_text("".join(f"{time},{name}\n" for name, time in times.items()))
    (folder / "suite.txt").write_text("".join(f"{name}{'' if i % 50 else '_new'}\n" for i, name in enumerate(ids)))
    for _ in range(RUNS):
        run = {name: round(time * chance.uniform(0.8, 1.2), 6) for name, time in times.items()}
        (folder / "run.json").write_text(json.dumps(run))
        subprocess.run("./makespan record -q --timings history.json run.json".split(), cwd=folder, check=True,
                       stdout=subprocess.DEVNULL)


def write_millions(folder: Path, chance: random.Random) -> None:
    with (folder / "million.csv").open("w") as table:
        table.write("duration,name\n")
        for i in range(MILLION):
            file = f"tests/area_{chance.randrange(100)}/test_{chance.randrange(500)}.py"
            table.write(f"{seconds(chance):.6f},{file}::test_{i}\n")
    with (folder / "long.xml").open("w") as report, (folder / "long.txt").open("w") as names:
        report.write("<testsuite>\n")
        for i in range(MILLION):
            name = f"tests/area_{i // 4000}/test_{i // 40}.py::Test{i // 10}::test_{i}_".ljust(200, "x")
            report.write(junit_case(name, seconds(chance)))
            names.write(f"{name}{'' if i % 50 else '_new'}\n")
        report.write("</testsuite>\n")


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
        chance = random.Random(1)
        write_suite(folder, chance)
        write_millions(folder, chance)
        for title, arguments, lines in CASES:
            commands = f"./makespan split -q {arguments}", f"sort -n {lines}"
            turns = [[measure(command, folder) for command in commands] for _ in range(TURNS)]
            ours, theirs = (statistics.median(turn[side][0] for turn in turns) for side in (0, 1))
            print(f"| {title} | {ours:,.0f} | {ours / theirs:.1f} | {turns[0][0][1]:.0f} |", flush=True)


if __name__ == "__main__":
    main(Path(sys.argv[1]))

"""Scores the forecasts of `makespan split` on real suites' histories, and times them, as Markdown tables.

Usage: forecast.py MAKESPAN FOLDER
FOLDER holds tables of run,name,duration, with runs in time order. Each of a table's last 25 runs is
forecast from the five before it, on 2, 4, 8 and 16 machines. The real time is the slowest machine's
sum of that run's durations. The bias is the median of real / p50 - 1, and the error that of its size.
The exit status is 1 if the forecasts miss their targets.
"""

import csv
import json
import random
import resource
import subprocess
import sys
import tempfile
from pathlib import Path
from statistics import fmean, median
from typing import NamedTuple

RUNS, WINDOW, MACHINES = 25, 5, (2, 4, 8, 16)
TESTS, TURNS = 15_000, 7

Run = dict[str, float]


class Trial(NamedTuple):
    planned: float
    p50: float
    p90: float
    real: float


class Score(NamedTuple):
    within_planned: float
    within_p90: float
    bias: float
    error: float
    width: float


def read_runs(path: Path) -> list[Run]:
    runs: dict[str, Run] = {}
    with path.open(newline="") as table:
        for row in csv.DictReader(table):
            run, name = runs.setdefault(row["run"], {}), row["name"].removeprefix("./")
            run[name] = run.get(name, 0) + float(row["duration"])
    return list(runs.values())[-RUNS:]


def try_forecasts(makespan: Path, runs: list[Run], folder: Path) -> list[Trial]:
    trials = []
    for number in range(WINDOW, len(runs)):
        with (folder / "past.csv").open("w", newline="") as table:
            rows = ((past, name, time) for past in range(number - WINDOW, number) for name, time in runs[past].items())
            csv.writer(table).writerows([("run", "name", "duration"), *rows])
        (folder / "tests.txt").write_text("".join(f"{name}\n" for name in runs[number]))
        for machines in MACHINES:
            arguments = f"split past.csv --column run=run --list tests.txt --machines {machines} --format json -q"
            plan = json.loads(subprocess.check_output([makespan, *arguments.split()], cwd=folder))
            loads = [0.0] * machines
            for task in plan["assignments"]:
                loads[task["machine"] - 1] += runs[number][task["name"]]
            trials.append(Trial(plan["makespan"], plan["forecast"]["p50"], plan["forecast"]["p90"], max(loads)))
    return trials


def score(trials: list[Trial]) -> Score:
    return Score(
        fmean(trial.real <= trial.planned for trial in trials),
        fmean(trial.real <= trial.p90 for trial in trials),
        median(trial.real / trial.p50 - 1 for trial in trials),
        median(abs(trial.real / trial.p50 - 1) for trial in trials),
        median(trial.p90 / trial.p50 - 1 for trial in trials),
    )


def show(title: str, result: Score) -> None:
    cells = map(format, result, (".0%", ".0%", "+.1%", ".1%", ".0%"))
    print(f"| {title} | {' | '.join(cells)} |", flush=True)


def processor_ms(command: list[str | Path], folder: Path) -> float:
    before = resource.getrusage(resource.RUSAGE_CHILDREN)
    subprocess.run(command, cwd=folder, stdout=subprocess.DEVNULL, check=True)
    after = resource.getrusage(resource.RUSAGE_CHILDREN)
    return 1000 * (after.ru_utime + after.ru_stime - before.ru_utime - before.ru_stime)


def time_forecast(makespan: Path, folder: Path) -> None:
    """The suite is made up. Its list has one test in fifty that is new."""
    chance = random.Random(1)
    names = (f"tests/area_{i // 400}/test_{i // 20}.py::test_case[{i}]" for i in range(TESTS))
    tests = {name: chance.lognormvariate(-2, 2) for name in names}
    for _ in range(10):
        run = {name: round(time * chance.lognormvariate(0, 0.2), 6) for name, time in tests.items()}
        (folder / "run.json").write_text(json.dumps(run))
        recording = processor_ms([makespan, "record", "run.json"], folder)
    (folder / "tests.txt").write_text("".join(f"{name}{'' if i % 50 else '_new'}\n" for i, name in enumerate(tests)))
    options = "--list tests.txt --machines 8 -q".split()
    turns = [
        [processor_ms([makespan, "split", file, *options], folder) for file in ("run.json", "makespan-timings.json")]
        for _ in range(TURNS)
    ]
    without, with_forecast = (median(side) for side in zip(*turns))
    print(f"\n| {TESTS:,} tests | Processor time, ms |\n|---|--:|")
    print(f"| `split`, from one run's timings | {without:.0f} |")
    print(f"| `split`, from a history of ten runs, with its forecast | {with_forecast:.0f} |")
    print(f"| `record`, of the tenth run | {recording:.0f} |")


def main(makespan: Path, histories: Path) -> None:
    paths = sorted(histories.glob("*.csv"))
    if not paths:
        sys.exit(f"{histories} holds no histories; see MAKESPAN_TEST_DATA in docs/architecture.md")
    print("| Suite | Within the planned time | Within `p90` | Bias of `p50` | Error of `p50` | `p90` above `p50` |")
    print("|---|--:|--:|--:|--:|--:|")
    trials, least_held = [], 1.0
    with tempfile.TemporaryDirectory() as name:
        for path in paths:
            own = try_forecasts(makespan, read_runs(path), Path(name))
            show(path.stem, score(own))
            trials += own
            least_held = min(least_held, score(own).within_p90)
        total = score(trials)
        show("All", total)
        time_forecast(makespan, Path(name))
    if not (0.85 <= total.within_p90 <= 0.96 and least_held >= 0.8 and abs(total.bias) <= 0.03 and total.width <= 0.25):
        sys.exit("The targets are: p90 holds in 85% to 96% of all cases and 80% of each suite's, the bias is within "
                 "3%, and p90 is at most 25% above p50.")


if __name__ == "__main__":
    main(Path(sys.argv[1]).resolve(), Path(sys.argv[2]))

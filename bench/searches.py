"""Runs a search on public instances, beside its construction and a MIP solver, and prints Markdown tables.

Usage: searches.py MAKESPAN split|reorder
The instances are in $MAKESPAN_TEST_DATA/instances. One gap is measured from the bound that comes with an
instance, and one from the better of that and makespan's bound. It exits 1 if the checker rejects a plan,
or if two results contradict each other.
"""

import heapq
import json
import os
import resource
import statistics
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import mip

Instance = dict[str, Any]
MOST_MIP_ROWS, MIP_SECONDS = 50, 1


@dataclass
class Run:
    instance: Instance
    makespan: int
    bound: int
    seconds: float


def longest_first(instance: Instance) -> Run:
    start = time.process_time()
    durations, loads = instance["durations"], [0] * instance["machines"]
    for duration in sorted(durations, reverse=True):
        heapq.heapreplace(loads, loads[0] + duration)
    return Run(instance, max(loads), max(-(-sum(durations) // len(loads)), *durations), time.process_time() - start)


def slowest_first(instance: Instance) -> list[tuple[int, int]]:
    return sorted(zip(instance["durations"], instance["weights"]), reverse=True)


def best_fit(instance: Instance) -> Run:
    start, makespan = time.process_time(), 0
    rooms: list[int] = []
    for duration, weight in slowest_first(instance):
        room = min((room for room in rooms if room >= weight), default=None)
        if room is None:
            makespan += duration
        else:
            rooms.remove(room)
        rooms.append((instance["capacity"] if room is None else room) - weight)
    return Run(instance, makespan, 0, time.process_time() - start)


def solve_mip(start: Run, objective: str, constraints: list[str], binaries: list[str], integers: list[str]) -> Run:
    """CBC may fall back on the construction's plan."""
    result = mip.minimize(objective, constraints, binaries, MIP_SECONDS, integers)
    makespan = min(result.value or start.makespan, start.makespan)
    return Run(start.instance, makespan, makespan if result.proved else start.bound, result.seconds)


def split_by_mip(start: Run) -> Run:
    """CBC is given the simple bound, and no task on a machine past its rank."""
    durations, machines = sorted(start.instance["durations"], reverse=True), start.instance["machines"]
    choices = [[f"x{task}_{machine}" for machine in range(min(task + 1, machines))] for task in range(len(durations))]
    once = [mip.total((1, choice) for choice in own) + " = 1" for own in choices]
    in_time = [
        mip.total((duration, own[machine]) for duration, own in zip(durations, choices) if machine < len(own))
        + " - finish <= 0"
        for machine in range(machines)
    ]
    return solve_mip(start, "finish", [*once, *in_time, f"finish >= {start.bound}"], sum(choices, []), ["finish"])


def regroup_by_mip(start: Run) -> Run:
    """A batch is named after its slowest item, so that no plan has two forms."""
    items, capacity = slowest_first(start.instance), start.instance["capacity"]
    choices = [[f"x{item}_{batch}" for batch in range(item + 1)] for item in range(len(items))]
    once = [mip.total((1, choice) for choice in own) + " = 1" for own in choices]
    fits = [
        mip.total(
            (items[item][1] - capacity * (item == batch), choices[item][batch]) for item in range(batch, len(items))
        )
        + " <= 0"
        for batch in range(len(items))
    ]
    objective = mip.total((duration, own[-1]) for (duration, _), own in zip(items, choices))
    return solve_mip(start, objective, [*once, *fits], sum(choices, []), [])


@dataclass
class Search:
    arguments: str
    construction_name: str
    construct: Callable[[Instance], Run]
    by_mip: Callable[[Run], Run]


SEARCHES = {
    "split": Search("split --machines {machines}", "Longest first", longest_first, split_by_mip),
    "reorder": Search("batch --capacity {capacity} --reorder", "Best fit", best_fit, regroup_by_mip),
}


def run_command(makespan: str, search: Search, instance: Instance) -> Run:
    with tempfile.NamedTemporaryFile("w") as table:
        rows = zip(instance["durations"], instance.get("weights", instance["durations"]))
        print(
            "duration,weight", *(f"{duration},{weight}" for duration, weight in rows), sep="\n", file=table, flush=True
        )
        before = resource.getrusage(resource.RUSAGE_CHILDREN).ru_utime
        text = subprocess.check_output(
            [makespan, *search.arguments.format(**instance).split(), table.name, "-q", "--format=json"]
        )
        seconds = resource.getrusage(resource.RUSAGE_CHILDREN).ru_utime - before
        subprocess.run([makespan, "verify", "-q", "-", table.name], input=text, stdout=subprocess.DEVNULL, check=True)
    plan = json.loads(text)
    return Run(instance, plan["makespan"], plan["lower_bound"], seconds)


def print_table(title: str, methods: dict[str, list[Run]], most_rows: int = sys.maxsize) -> None:
    print(f"\n{title}\n")
    print("| Method | Proved optimal | Known optima reached | Mean gap | To the best bound | Mean, s | Longest, s |")
    print("|---|--:|--:|--:|--:|--:|--:|")
    for method, all_runs in methods.items():
        runs = [run for run in all_runs if len(run.instance["durations"]) <= most_rows]
        gaps = [
            statistics.mean(run.makespan / run.instance[bound] - 1 for run in runs)
            for bound in ("trial_bound", "best_bound")
        ]
        reached = [run.makespan == run.instance["optimum"] for run in runs if run.instance["optimum"]]
        times = [run.seconds for run in runs]
        print(
            f"| {method} | {sum(run.makespan == run.bound for run in runs)} of {len(runs)} "
            f"| {sum(reached)} of {len(reached)} | {gaps[0]:.3%} | {gaps[1]:.3%} "
            f"| {statistics.mean(times):.3f} | {max(times):.2f} |"
        )


def main(makespan: str, name: str) -> None:
    folder = os.environ.get("MAKESPAN_TEST_DATA") or sys.exit("Set MAKESPAN_TEST_DATA: see docs/architecture.md.")
    instances = [json.loads(line) for line in (Path(folder) / f"instances/{name}.jsonl").read_text().splitlines()]
    for instance in instances:
        instance.setdefault("optimum", instance["trial"] if instance["trial"] == instance["trial_bound"] else None)
    search = SEARCHES[name]
    starts = [search.construct(instance) for instance in instances]
    methods = {
        search.construction_name: starts,
        "makespan": [run_command(makespan, search, instance) for instance in instances],
    }
    for run in methods["makespan"]:
        run.instance["best_bound"] = max(run.bound, run.instance["trial_bound"])
    print_table("All instances", methods)
    methods[f"CBC, for {MIP_SECONDS} s"] = [
        search.by_mip(run) for run in starts if len(run.instance["durations"]) <= MOST_MIP_ROWS
    ]
    print_table(f"Those with up to {MOST_MIP_ROWS} rows", methods, MOST_MIP_ROWS)
    if name == "reorder":
        print_table("Those with 10 rows", methods, 10)

    for run in (run for runs in methods.values() for run in runs):
        known = run.instance
        if max(run.bound, known["trial_bound"]) > min(run.makespan, known["optimum"] or known["trial"]):
            sys.exit(f"{known['name']}: a plan is below a bound")


if __name__ == "__main__":
    main(*sys.argv[1:])

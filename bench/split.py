"""Solves the public split instances, beside longest first and a MIP solver, and prints Markdown tables.

Usage: split.py LIBRARY [EFFORT]
The instances are in $MAKESPAN_TEST_DATA/instances/split.jsonl. A gap is measured from the best bound
that is known: the file's or the library's. It exits 1 if two results contradict each other.
"""

import heapq
import json
import os
import statistics
import sys
import time
from ctypes import CDLL, byref, c_size_t, c_uint64, c_void_p
from dataclasses import dataclass
from pathlib import Path

import mip

# From makespan.h. These numbers never change.
SPLIT, DETAIL_PLAN, OPT_EFFORT, OPT_MACHINES, PLAN_MAKESPAN, PLAN_LOWER_BOUND, REJECTED = 3, 0, 18, 24, 0, 1, 3
MOST_MIP_TASKS, MIP_SECONDS = 50, 1


@dataclass
class Instance:
    name: str
    durations: list[int]
    machines: int
    bound: int
    reached: int  # by some plan


@dataclass
class Run:
    instance: Instance
    makespan: int
    bound: int
    seconds: float


def read_instances() -> list[Instance]:
    folder = os.environ.get("MAKESPAN_TEST_DATA") or sys.exit("Set MAKESPAN_TEST_DATA: see docs/architecture.md.")
    records = map(json.loads, (Path(folder) / "instances/split.jsonl").read_text().splitlines())
    return [Instance(r["name"], r["durations"], r["machines"], r["trial_bound"], r["trial"]) for r in records]


def simple_bound(instance: Instance) -> int:
    return max(-(-sum(instance.durations) // instance.machines), *instance.durations)


def longest_first(instance: Instance) -> Run:
    start = time.process_time()
    loads = [0] * instance.machines
    for duration in sorted(instance.durations, reverse=True):
        heapq.heapreplace(loads, loads[0] + duration)
    return Run(instance, max(loads), simple_bound(instance), time.process_time() - start)


def search(library: CDLL, instance: Instance, effort: int) -> Run:
    problem, plan, verdict = c_void_p(library.makespan_problem_new(SPLIT, DETAIL_PLAN)), c_void_p(), c_void_p()
    count = len(instance.durations)
    start = time.process_time()
    failed = (
        library.makespan_set(problem, OPT_EFFORT, c_uint64(effort))
        or library.makespan_set(problem, OPT_MACHINES, c_uint64(instance.machines))
        or library.makespan_add_tasks(problem, c_size_t(count), (c_uint64 * count)(*instance.durations), None)
        or library.makespan_solve(problem, byref(plan))
    )
    seconds = time.process_time() - start
    if failed or library.makespan_verify(problem, plan, byref(verdict)):
        sys.exit(f"{instance.name}: the library failed")
    if library.makespan_plan_status(verdict) == REJECTED:
        sys.exit(f"{instance.name}: the checker rejects the plan")
    makespan, bound = (library.makespan_get_count(plan, field, c_size_t(0)) for field in (PLAN_MAKESPAN, PLAN_LOWER_BOUND))
    library.makespan_plan_free(verdict)
    library.makespan_plan_free(plan)
    library.makespan_problem_free(problem)
    return Run(instance, makespan, bound, seconds)


def assignment_model(instance: Instance) -> Run:
    """CBC is given the simple bound, longest first's plan to fall back on, and no task on a machine past its rank."""
    durations, start = sorted(instance.durations, reverse=True), longest_first(instance)
    choices = [range(min(task + 1, instance.machines)) for task in range(len(durations))]
    once = [mip.total((1, f"x{task}_{machine}") for machine in own) + " = 1" for task, own in enumerate(choices)]
    in_time = [
        mip.total((duration, f"x{task}_{machine}") for task, duration in enumerate(durations) if task >= machine)
        + " - finish <= 0"
        for machine in range(instance.machines)
    ]
    variables = [f"x{task}_{machine}" for task, own in enumerate(choices) for machine in own]
    result = mip.minimize("finish", [*once, *in_time, f"finish >= {start.bound}"], variables, MIP_SECONDS, ["finish"])
    makespan = min(result.value or start.makespan, start.makespan)
    return Run(instance, makespan, makespan if result.proved else start.bound, result.seconds)


def print_table(title: str, methods: dict[str, list[Run]]) -> None:
    print(f"\n{title}\n\n| Method | Proved optimal | Mean gap | Largest gap | Mean time, s | Longest time, s |")
    print("|---|--:|--:|--:|--:|--:|")
    for method, runs in methods.items():
        gaps, times = [run.makespan / run.instance.bound - 1 for run in runs], [run.seconds for run in runs]
        proved = sum(run.makespan == run.bound for run in runs)
        print(
            f"| {method} | {proved} of {len(runs)} | {statistics.mean(gaps):.4%} | {max(gaps):.2%} "
            f"| {statistics.mean(times):.3f} | {max(times):.3f} |"
        )


def main() -> None:
    library, effort = CDLL(sys.argv[1]), int(sys.argv[2]) if len(sys.argv) > 2 else 1
    library.makespan_problem_new.restype = c_void_p
    library.makespan_get_count.restype = c_uint64
    instances = read_instances()
    methods = {
        "Longest first": [longest_first(instance) for instance in instances],
        "makespan": [search(library, instance, effort) for instance in instances],
    }
    for run in methods["makespan"]:
        run.instance.bound = max(run.instance.bound, run.bound)
    print_table("All instances", methods)

    small = {name: [run for run in runs if len(run.instance.durations) <= MOST_MIP_TASKS] for name, runs in methods.items()}
    small[f"CBC, for {MIP_SECONDS} s"] = [assignment_model(run.instance) for run in small["makespan"]]
    print_table(f"Those with up to {MOST_MIP_TASKS} tasks", small)

    for run in (run for table in (methods, small) for runs in table.values() for run in runs):
        if run.instance.bound > min(run.makespan, run.instance.reached):
            sys.exit(f"{run.instance.name}: a plan is below the bound of {run.instance.bound}")


if __name__ == "__main__":
    main()

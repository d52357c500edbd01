"""Runs `batch --pack` on long made-up inputs and on planted triplets, and prints Markdown tables.

Usage: packing.py MAKESPAN
It exits 1 if the checker rejects a plan, or if best-fit decreasing needs fewer batches.
"""

import bisect
import json
import random
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable

LENGTHS: dict[str, Callable[[random.Random], float]] = {
    "Normal(1200, 400)": lambda chance: chance.gauss(1200, 400),
    "Log-normal(6, 1)": lambda chance: chance.lognormvariate(6, 1),
}
CAPACITIES, TRIPLET_CAPACITY, SEEDS = (2048, 4096, 8192), 1000, 20


def pack(lengths: list[int], capacity: int) -> tuple[int, bool, float]:
    """Returns the batches, whether they are proved the fewest, and the seconds."""
    with tempfile.NamedTemporaryFile("w") as table:
        print("length", *lengths, sep="\n", file=table, flush=True)
        start = time.perf_counter()
        text = subprocess.check_output(
            [sys.argv[1], "batch", table.name, "--pack", f"--capacity={capacity}", "--format=json"]
        )
        seconds = time.perf_counter() - start
        subprocess.run([sys.argv[1], "verify", "-q", "-", table.name], input=text, capture_output=True, check=True)
    plan = json.loads(text)
    return plan["makespan"], plan["status"] == "optimal", seconds


def best_fit(lengths: list[int], capacity: int) -> int:
    rooms: list[int] = []
    for length in sorted(lengths, reverse=True):
        tightest = bisect.bisect_left(rooms, length)
        bisect.insort(rooms, (rooms.pop(tightest) if tightest < len(rooms) else capacity) - length)
    return len(rooms)


def long_inputs() -> None:
    print("| Lengths | Capacity | Total / capacity | Best fit | `--pack` | Proved | Time |\n|---" + "|--:" * 6 + "|")
    for power, (name, draw), capacity in ((p, kind, c) for p in (5, 6) for kind in LENGTHS.items() for c in CAPACITIES):
        chance = random.Random(1)
        lengths = [min(max(round(draw(chance)), 1), capacity) for _ in range(10**power)]
        bound, usual = -(-sum(lengths) // capacity), best_fit(lengths, capacity)
        batches, proved, seconds = pack(lengths, capacity)
        print(
            f"| 10^{power} of {name} | {capacity:,} | {bound:,} | +{usual - bound:,} | +{batches - bound:,} "
            f"| {'yes' if proved else 'no'} | {seconds:.2f} s |", flush=True,
        )
        if batches > usual:
            sys.exit("best fit did better")


def triplets(items: int, chance: random.Random) -> list[int]:
    """Falkenauer's rule: each three fill a bin exactly, and all are over a quarter of it."""
    lengths = []
    for _ in range(items // 3):
        first = chance.randint(380, 490)
        second = chance.randint(250, (TRIPLET_CAPACITY - first) // 2)
        lengths += [first, second, TRIPLET_CAPACITY - first - second]
    return chance.sample(lengths, len(lengths))


def short_inputs() -> None:
    print("\n| Triplets | Proved the best | Longest time |\n|---|--:|--:|")
    for items in 60, 120, 249:
        runs = [pack(triplets(items, random.Random(seed)), TRIPLET_CAPACITY) for seed in range(SEEDS)]
        print(f"| {items} items | {sum(run[1] for run in runs)} of {SEEDS} | {max(run[2] for run in runs):.2f} s |")


if __name__ == "__main__":
    long_inputs()
    short_inputs()

"""Times the Python package beside the command, and counts the padding that its sampler saves, on made-up lengths.

Usage: package.py MAKESPAN
"""

import random
import statistics
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable
from typing import Any

import makespan

CAPACITY, LONGEST, RANKS = 4096, 512, 7

Steps = list[list[list[int]]]


def seconds(work: Callable[[], object]) -> float:
    start = time.perf_counter()
    work()
    return time.perf_counter() - start


def made_up_lengths(count: int) -> list[int]:
    chance = random.Random(1)
    return [min(int(chance.lognormvariate(4, 0.8)) + 1, LONGEST) for _ in range(count)]


def compare_with_command(program: str) -> None:
    lengths = made_up_lengths(1_000_000)
    ways: dict[str, dict[str, Any]] = {
        "In order": {"padded": True},
        "Regrouped": {"padded": True, "reorder": True},
        "Packed": {"pack": True},
    }
    print("| A million lengths, to batches | The command | Python | Times as long |\n|---|--:|--:|--:|")
    with tempfile.NamedTemporaryFile("w") as table:
        print(*lengths, sep="\n", file=table, flush=True)
        for title, keywords in ways.items():
            options = [f"--{name}" for name in (f"capacity={CAPACITY}", "quiet", "format=list", *keywords)]
            command = [program, "batch", table.name, *options]
            turns = [
                (
                    seconds(lambda: subprocess.run(command, stdout=subprocess.DEVNULL, check=True)),
                    seconds(lambda: makespan.batch(lengths, capacity=CAPACITY, **keywords).batches),
                )
                for _ in range(5)
            ]
            theirs, ours = (statistics.median(turn[side] for turn in turns) for side in (0, 1))
            print(f"| {title} | {1000 * theirs:.0f} ms | {1000 * ours:.0f} ms | {ours / theirs:.1f} |")


def fixed_size_steps(lengths: list[int], epoch: int) -> Steps:
    """Shuffled batches of the size that always fits, dealt out as PyTorch's DistributedSampler does."""
    order, size = random.Random(epoch).sample(range(len(lengths)), len(lengths)), CAPACITY // LONGEST
    steps = [order[first:first + size * RANKS] for first in range(0, len(order), size * RANKS)]
    return [[step[rank::RANKS] for rank in range(min(RANKS, len(step)))] for step in steps]


def sampler_steps(lengths: list[int], epoch: int, pack: bool) -> Steps:
    samplers = [
        makespan.BatchSampler(lengths, CAPACITY, pack=pack, rank=rank, world_size=RANKS) for rank in range(RANKS)
    ]
    for sampler in samplers:
        sampler.set_epoch(epoch)
    return list(map(list, zip(*samplers, strict=True)))


def compare_samplers() -> None:
    """Each step takes every rank as long as its costliest batch: a padded one's cells, or a packed one's tokens."""
    lengths = made_up_lengths(20_011)

    def cost(batch: list[int], pack: bool) -> int:
        own = [lengths[item] for item in batch]
        return sum(own) if pack else len(own) * max(own)

    print(f"\n| {len(lengths):,} lengths, {RANKS} ranks | Steps | Real tokens | Batches that come again |")
    print("|---|--:|--:|--:|")
    for title, pack, (first, second) in [
        (f"Shuffled batches of {CAPACITY // LONGEST}", False, [fixed_size_steps(lengths, epoch) for epoch in (0, 1)]),
        ("`BatchSampler`", False, [sampler_steps(lengths, epoch, False) for epoch in (0, 1)]),
        ("With `pack=True`", True, [sampler_steps(lengths, epoch, True) for epoch in (0, 1)]),
    ]:
        busy = RANKS * sum(max(cost(batch, pack) for batch in step) for step in first)
        before, after = ({frozenset(batch) for step in steps for batch in step} for steps in (first, second))
        print(f"| {title} | {len(first)} | {sum(lengths) / busy:.1%} | {len(before & after) / len(before):.1%} |")


if __name__ == "__main__":
    compare_with_command(sys.argv[1])
    compare_samplers()

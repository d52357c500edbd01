"""Times the Python package beside the command, on a million made-up lengths.

Usage: package.py MAKESPAN
"""

import random
import statistics
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable

import makespan


def seconds(work: Callable[[], object]) -> float:
    start = time.perf_counter()
    work()
    return time.perf_counter() - start


def main() -> None:
    chance = random.Random(1)
    lengths = [min(int(chance.lognormvariate(4, 0.8)) + 1, 512) for _ in range(1_000_000)]
    print("| A million lengths, to batches | The command | Python | Times as long |\n|---|--:|--:|--:|")
    with tempfile.NamedTemporaryFile("w") as table:
        print(*lengths, sep="\n", file=table, flush=True)
        for reorder in False, True:
            command = [sys.argv[1], "batch", table.name, "-q", "--capacity=4096", "--padded", "--format=list", *["--reorder"] * reorder]
            turns = [
                (
                    seconds(lambda: subprocess.run(command, stdout=subprocess.DEVNULL, check=True)),
                    seconds(lambda: makespan.batch(lengths, capacity=4096, padded=True, reorder=reorder).batches),
                )
                for _ in range(5)
            ]
            theirs, ours = (statistics.median(turn[side] for turn in turns) for side in (0, 1))
            print(f"| {'Regrouped' if reorder else 'In order'} | {1000 * theirs:.0f} ms | {1000 * ours:.0f} ms | {ours / theirs:.1f} |")


if __name__ == "__main__":
    main()

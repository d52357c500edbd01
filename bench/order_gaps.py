"""Prints how far above its lower bound each order of a transfer ends, as a Markdown table.

Usage: order_gaps.py MAKESPAN
Each queue has 2,000 made-up sizes from lognormvariate(11, 2.5), which move four at a time on a link of
100 Mbit/s with a latency of 200 ms.
"""

import json
import random
import statistics
import subprocess
import sys

SEEDS, FILES = range(8), 2000
ORDERS = "smallest", "mixed", "best --effort 0", "best"


def gap(seed: int, order: str) -> float:
    draw = random.Random(seed).lognormvariate
    table = "size\n" + "".join(f"{round(draw(11, 2.5))}\n" for _ in range(FILES))
    words = f"transfer --bandwidth 100Mbit/s --latency 200ms --summary --format json --order {order}"
    plan = json.loads(subprocess.check_output([sys.argv[1], *words.split()], input=table, text=True))
    return float(plan["makespan"]) / float(plan["lower_bound"]) - 1


def main() -> None:
    print("\n| Order | Mean gap | Worst gap |\n|---|--:|--:|")
    for order in ORDERS:
        gaps = [gap(seed, order) for seed in SEEDS]
        print(f"| `{order}` | {statistics.mean(gaps):.2%} | {max(gaps):.2%} |", flush=True)


if __name__ == "__main__":
    main()

"""Calibrates on a real client's log of one queue, predicts others, and prints a Markdown table.

Usage: client.py MAKESPAN
The uncalibrated guess is size / bandwidth, with the true bandwidth of the link or of the client's limiter.
"""

import json
import random
import subprocess
import sys
import tempfile
from concurrent.futures import ThreadPoolExecutor
from typing import NamedTuple

from link import Link, fetch

LINK = Link(bandwidth=4_000_000, latency=0.15, file_rate=1_500_000)
LIMIT = 3_000_000


class Trial(NamedTuple):
    title: str
    client: str
    limit: int = 0  # the client's own, on the queues that are predicted
    logs_limit: bool = False  # the log is made under it too; otherwise it is given as --bandwidth


TRIALS = [
    Trial("curl", "curl"),
    Trial("aria2c", "aria2c"),
    Trial("rclone", "rclone"),
    Trial("rclone, logged under its `--bwlimit`", "rclone", LIMIT, True),
    Trial("rclone, with its `--bwlimit` as `--bandwidth`", "rclone", LIMIT),
]


def made_up_sizes(seed: int, count: int, least: int, most: int) -> dict[str, int]:
    """Sizes whose logarithms are uniform."""
    draw = random.Random(seed).random
    return {f"{index:03}": int(least * (most / least) ** draw()) for index in range(count)}


CALIBRATION = made_up_sizes(1, 24, 10_000, 3_000_000)
QUEUES = {
    "120 files of 10 kB to 3 MB": made_up_sizes(2, 120, 10_000, 3_000_000),
    "300 files of 10 kB to 500 kB": made_up_sizes(3, 300, 10_000, 500_000),
}


def run(client: str, sizes: dict[str, int], limit: int) -> tuple[float, str]:
    return fetch(client, LINK, sizes, *(["--order-by=name", f"--bwlimit={limit}B"] if client == "rclone" else []))


def predict(log: str, sizes: dict[str, int], bandwidth: int) -> float | None:
    """None if the log is refused."""
    with tempfile.NamedTemporaryFile("w") as file:
        print(log, file=file, flush=True)
        command = [sys.argv[1], "transfer", f"--calibrate={file.name}", "--order=given", "--summary", "--format=json"]
        command += [f"--bandwidth={bandwidth}"] if bandwidth else []
        table = "size\n" + "".join(f"{size}\n" for size in sizes.values())
        result = subprocess.run(command, input=table, text=True, stdout=subprocess.PIPE)
    return float(json.loads(result.stdout)["makespan"]) if result.returncode == 0 else None


def rows(trial: Trial) -> str:
    logged_limit = trial.limit if trial.logs_limit else 0
    log, text = run(trial.client, CALIBRATION, logged_limit)[1], ""
    for name, sizes in QUEUES.items():
        measured = run(trial.client, sizes, trial.limit)[0]
        guess = sum(sizes.values()) / (trial.limit or LINK.bandwidth)
        text += f"| {trial.title} | {name} | {measured:.1f} s |"
        for time in predict(log, sizes, trial.limit - logged_limit), guess:
            text += f" {time:.1f} s | {time / measured - 1:+.1%} |" if time else " refused | |"
        text += "\n"
    return text


def main() -> None:
    print(subprocess.check_output(["rclone", "version"], text=True).splitlines()[0])
    print("\n| Client | Queue | Measured | Calibrated | Error | Size / bandwidth | Error |")
    print("|---|---|--:|--:|--:|--:|--:|")
    # Each client has a server of its own, and all of them mostly wait.
    with ThreadPoolExecutor(len(TRIALS)) as pool:
        print("".join(pool.map(rows, TRIALS)))


if __name__ == "__main__":
    main()

"""Pipes ants through `judge grouants`, checks the answer, and prints the rate and the memory.

Usage: stream.py MAKESPAN [ANTS]

The ants repeat in fives, as (weight, speed) with a load limit of 100: (50, 100), (50, 3), (50, 3),
(50, 100), (100, 7). The last crosses alone, and the two slow ones best cross together. So over a
length of 100, each five takes 1 + 100/3 + 1 + 100/7.
"""

import subprocess
import sys
import tempfile
import time
from fractions import Fraction

PATTERN = b"50 100\n50 3\n50 3\n50 100\n100 7\n"
PATTERN_TIME = 2 + Fraction(100, 3) + Fraction(100, 7)
BLOCK = 2000


def main(makespan: str, ants: int) -> None:
    blocks = ants // (5 * BLOCK)
    ants = 5 * BLOCK * blocks
    began = time.monotonic()
    with tempfile.NamedTemporaryFile() as peak:
        command = ["time", "-f", "%M", "-o", peak.name, makespan, "judge", "grouants", "-"]
        judge = subprocess.Popen(command, stdin=subprocess.PIPE, stdout=subprocess.PIPE)
        assert judge.stdin
        judge.stdin.write(b"%d 100 100\n" % ants)
        block = PATTERN * BLOCK
        for _ in range(blocks):
            judge.stdin.write(block)
        answer = judge.communicate()[0].decode().strip()
        memory = int(peak.read().split()[-1]) * 1024 / 1e6
    seconds = time.monotonic() - began

    whole, hundredths = divmod(int(PATTERN_TIME * (ants // 5) * 100 + Fraction(1, 2)), 100)
    if answer != f"{whole}.{hundredths:02}":
        sys.exit(f"the answer is '{answer}', not {whole}.{hundredths:02}")
    rate = ants / seconds
    print(f"{ants:,} ants: {answer} is right. {seconds:.0f} s, {rate / 1e6:.0f} million a second, {memory:.1f} MB.")
    print(f"At that rate, 10^12 would take {1e12 / rate / 3600:.1f} hours.")


if __name__ == "__main__":
    main(sys.argv[1], int(float(sys.argv[2])) if len(sys.argv) > 2 else 5 * 10**9)

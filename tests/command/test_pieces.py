"""Long contest inputs: every thread count and processor path gives the same bytes."""

import random
from fractions import Fraction

from support import FIXTURES, Case

PIECE = 1 << 16
WAYS = [(1, ""), (2, ""), (4, "avx2"), (3, "portable")]


def two_places(value):
    return "%d.%02d" % divmod(int(value * 100 + Fraction(1, 2)), 100)


class Pieces(Case):
    def result_every_way(self, problem, text):
        path = self.write("in", text)
        results = [self.run_command(f"judge {problem} {path} --threads {n}", MAKESPAN_CPU=cpu) for n, cpu in WAYS]
        results += [self.run_command(f"judge {problem} - --threads 2", text, MAKESPAN_CPU=cpu) for cpu in ("", "portable")]
        seen = {(r.returncode, r.stdout, r.stderr.replace(str(path), "stdin")) for r in results}
        self.assertEqual(len(seen), 1, seen)
        return results[0]

    def test_a_row_straddles_a_piece_at_every_byte(self):
        row = "12345.67 89\r\n"
        rows = 3 * PIECE // len(row)
        for shift in range(len(row)):
            text = " " * shift + f"{rows} 1 50\r\n" + row * rows
            answer = two_places(rows * Fraction("12345.67") * 11 / 100 / 50)
            self.assertEqual(self.succeeded(self.result_every_way("download", text)), f"Case 1: {answer}\n\n")

    def test_errors_have_the_same_line(self):
        rows = ["17 230\r\n"] * 50_000
        for index in PIECE // 8 - 2, PIECE // 8 - 1, 5 * PIECE // 8 - 2, len(rows) - 2:
            spoiled = rows[:index] + ["17 2x0\r\n"] + rows[index + 1 : -1] + ["also wrong\r\n"]
            result = self.result_every_way("grouants", f"{len(rows)} 100 100\r\n" + "".join(spoiled))
            self.failed(result, 2, f":{index + 2}: the speed v '2x0'")

    def test_long_numbers_and_long_gaps(self):
        text = "3 1 50\n" + " " * (PIECE - 20) + "0000000000000100.000000 0\n" + "\n" * 2 * PIECE + "1e2 50\n50 0"
        self.assertEqual(self.succeeded(self.result_every_way("download", text)), "Case 1: 4.00\n\n")

    def test_near_ties_inside_long_inputs(self):
        """Ants that fill the branch cross alone, so each that is added here adds exactly the length."""
        for name in "tie", "just-over-tie", "just-under-tie":
            case = FIXTURES / "contest" / f"grouants-{name}.in"
            count, limit, length, *numbers = map(int, case.read_text().split())
            padding = f"{limit} 1\n" * 60_000
            ants = "".join(f"{weight} {speed}\n" for weight, speed in zip(numbers[::2], numbers[1::2]))
            text = f"{count + 120_000} {limit} {length}\n{padding}{ants}{padding}"
            answer = two_places(Fraction(case.with_suffix(".out").read_text()) + 120_000 * length)
            self.assertEqual(self.succeeded(self.result_every_way("grouants", text)), answer + "\n")

    def test_a_pipe_gives_the_same_whatever_becomes_of_its_spool(self):
        for name in "just-over-tie", "just-under-tie":
            case = FIXTURES / "contest" / f"grouants-{name}.in"
            header, ants = case.read_text().split("\n", 1)
            count, limit, length = map(int, header.split())
            self.write("in", f"{count + 300_000} {limit} {length}\n" + f"{limit} 1\n" * 300_000 + ants)
            answer = two_places(Fraction(case.with_suffix(".out").read_text()) + 300_000 * length)
            for setting in [
                f"MAKESPAN_SPOOL={count + 300_000}", f"MAKESPAN_SPOOL={count + 299_999}", "TMPDIR=missing", "ulimit -f 300; TMPDIR=."
            ]:
                with self.subTest(name=name, setting=setting):
                    result = self.shell(f"cat in | ({setting} makespan judge grouants -)")
                    self.assertEqual((self.succeeded(result), result.stderr), (answer + "\n", ""))
                    self.assertEqual([path.name for path in self.folder.iterdir()], ["in"])

    def test_random_servers_match_plain_bisection(self):
        chance = random.Random(1)
        servers = [(chance.randint(1, 10**5), chance.randint(1, 10**5)) for _ in range(20_000)]
        early, late = 0, 10**15
        while late - early > 1:
            time = (early + late) // 2
            done = sum(sorted(max(0, (time - startup) // each) for startup, each in servers)[-7000:])
            early, late = (early, time) if done >= 10**9 else (time, late)
        case = f"{len(servers)} 7000 {10**9}\n" + "".join(f"{startup} {each}\n" for startup, each in servers)
        result = self.result_every_way("scheduler", "2\n" + case * 2)
        self.assertEqual(self.succeeded(result), f"Case #1: {late}\nCase #2: {late}\n")

"""Tables as people save them, and the ones that cannot be trusted."""

import gzip
from decimal import Decimal

from support import FIXTURES, Case

TABLES = FIXTURES / "tables"
TRANSFER = "transfer --bandwidth 1 --parallel 1"


class Forms(Case):
    def test_every_form_gives_the_clean_result(self):
        """55% of 1500.5 bytes is 825.275, and the second file has 2,000,000."""
        expected = "row,name,start,finish\n1,caf\u00e9.iso,0,825.275\n2,b c.zip,825.275,2000825.275\n"
        notices = {"total-row": ":4: the last row is a total", "windows-1252": ":2: this is not UTF-8"}
        forms = [path for path in TABLES.iterdir() if not path.name.startswith(("fleet", "batch"))]
        self.assertGreater(len(forms), 30)
        for path in forms:
            with self.subTest(form=path.stem):
                result = self.run_command(f"{TRANSFER} --format csv", path.read_bytes())
                self.assertEqual(self.succeeded(result), expected)
                self.assertRegex(result.stderr, notices.get(path.stem, r"\A\Z"))

    def test_prices_and_times(self):
        """By 4 s, the two of a and b finish a task each: 4 s at $0.52 twice, and 4 s at $1,200."""
        plan = self.plan("fleet --tasks 3", (TABLES / "fleet-prices.csv").read_bytes())
        self.assertEqual((plan["makespan"], plan["cost"]), (4, Decimal("1.334488889")))

    def test_speeds(self):
        self.assertEqual(self.plan("batch --capacity 10 --length 10", (TABLES / "batch-speeds.csv").read_bytes())["makespan"], 20)

    def test_a_total_that_is_not_last_is_a_row(self):
        self.assertEqual(self.plan(TRANSFER, "name,size\nTotal,5\nb,7\n")["makespan"], 12)

    def test_columns_by_header_and_number(self):
        text = "a,b\n2,3\n2,4\n"
        self.assertEqual(self.plan("batch --capacity 4 --column weight=A --column duration=2", text)["makespan"], 4)
        self.assertEqual(self.plan("batch --capacity 4 --column weight=b --column duration=b", text)["makespan"], 7)
        self.assertEqual(self.plan(f"{TRANSFER} --column size=2", "x,5\ny,6\n")["makespan"], 11)
        self.assertEqual(self.plan(f"{TRANSFER} --column done=", "size,done\n5,yes\n")["makespan"], 5)

    def test_rounding_is_told_once(self):
        result = self.run_command("batch --capacity 1 --format csv --summary", "weight,duration\n1,0.0000000015\n1,0.0000000014\n")
        self.assertIn("optimal,0.000000003,", self.succeeded(result))
        self.assertEqual(result.stderr.count("rounded off"), 1)


class Ambiguities(Case):
    def test_a_lone_separator(self):
        text = 'size\n"1,234"\n'
        self.refuses(TRANSFER, text, ":2:", "'1,234' is ambiguous", "--decimal")
        self.assertEqual(self.plan(f"{TRANSFER} --decimal point", text)["makespan"], 1234)
        self.assertEqual(self.plan(f"{TRANSFER} --decimal comma", text)["makespan"], Decimal("1.234"))

    def test_a_later_row_settles_it(self):
        self.assertEqual(self.plan(TRANSFER, "name;size\na;1,234\nb;0,5\n")["makespan"], Decimal("1.734"))
        self.assertEqual(self.plan(TRANSFER, "name;size\na;1,234\nb;0.5\n")["makespan"], Decimal("1234.5"))

    def test_others(self):
        self.refuses(TRANSFER, "name;size\na;1.234\n", ":2:", "--decimal")
        self.refuses(TRANSFER, "name;size\na;1.5\nb;1,5\n", ":3:", "another decimal mark")
        self.refuses(TRANSFER, "size,bytes\n1,2\n", ":1:", "could both be the size", "--column size=1")
        self.refuses(TRANSFER, "name,size\na,1,234\n", ":2:", "3 cells")
        self.refuses(TRANSFER, "size (furlongs)\n1\n", ":1:", "unknown unit")
        self.refuses("batch --capacity 1", "weight,duration,speed\n1,1,1\n", "both a duration and a speed")


class Refusals(Case):
    def test_bad_tables_name_the_line_and_the_cause(self):
        for arguments, text, *parts in [
            (TRANSFER, "", "stdin:1:", "empty"),
            (TRANSFER, "name,size\n", "no rows"),
            (TRANSFER, "name,weight\na,1\n", ":1:", "no size column", "'name', 'weight'", "--column size="),
            (TRANSFER, "name,size\na,1\nb,many\n", ":3:", "'many' is not a number"),
            (TRANSFER, "name,size\na,1\nb\n", ":3:", "size is empty"),
            (TRANSFER, "name,size\na,-1\n", ":2:", "negative"),
            (TRANSFER, "name,size\na,1e30\n", ":2:", "too large"),
            (TRANSFER, "size,done\n1,101\n", ":2:", "0 to 100"),
            (TRANSFER, 'name,size\n"a,1\nb,2\n', ":2:", "never ends"),
            (TRANSFER, "name,size\na,\x1b[31m\n", "'\\x1b[31m'"),
            ("fleet --tasks 1", "startup,task_time\n1,0\n", ":2:", "task_time is zero"),
            ("fleet --tasks 1", "startup,task_time,count\n1,1,1.5\n", ":2:", "whole number"),
            ("fleet --tasks 1", "startup,task_time,count\n1,1,9e18\n1,1,9e18\n", ":3:", "too many"),
            ("batch --capacity 1 --length 1", "weight,speed\n1,0\n", ":2:", "speed is zero"),
            ("batch --capacity 1", "weight,speed\n1,1\n", "--length"),
        ]:
            self.refuses(arguments, text, *parts)

    def test_other_kinds_of_file_are_recognised(self):
        self.refuses(TRANSFER, gzip.compress(b"size\n1\n"), "gzip -dc")
        self.refuses(TRANSFER, b"PK\x03\x04\x14\x00", "workbook", "CSV")
        self.refuses(TRANSFER, b"size\n1\x00\x02\n", "binary")
        self.refuses(TRANSFER, "size\n1\n".encode("utf-16") + b"\x00\xd8x", "UTF-16")
        self.refuses("fleet --tasks 1", '{"schema": 1, "model": "fleet"}', "makespan verify")

"""Made-up files in the shapes that people bring. EXPECTED.tsv gives each one's right result."""

import csv
import json
from decimal import Decimal

from support import FIXTURES, Case, run

FIELD = FIXTURES / "field"


class Field(Case):
    def has_result(self, result, expected):
        plan = json.loads(self.succeeded(result), parse_float=Decimal)
        for key, value in (pair.split("=", 1) for pair in expected.split()):
            if key == "name":
                self.assertIn(value, [file["name"] for file in plan["files"]])
            else:
                self.assertEqual(plan[key], Decimal(value))

    def holds(self, case):
        arguments = f"{case['arguments']} {case['file']}"
        result = run(f"{arguments} --format json", cwd=FIELD)
        outcome = case["outcome"]
        if outcome == "refuse":
            self.failed(result, 2, f"{case['file']}:")
        elif outcome in ("warn", "read or refuse") and result.returncode != 0:
            self.failed(result, 2, "; ")
        else:
            self.has_result(result, case["result"] or "")
            if outcome in ("warn", "read with a notice"):
                self.assertIn(case["file"], result.stderr)
            self.succeeded(run(["verify", "-", case["file"]], result.stdout, cwd=FIELD))

    def test_every_case(self):
        with open(FIELD / "EXPECTED.tsv", encoding="utf-8") as file:
            cases = list(csv.DictReader(file, delimiter="\t", quoting=csv.QUOTE_NONE))
        self.assertEqual(len(cases), 45)
        for case in cases:
            with self.subTest(file=case["file"], arguments=case["arguments"]):
                self.holds(case)

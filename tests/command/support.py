"""What the command's tests share. MAKESPAN names the program under test."""

import json
import os
import shlex
import subprocess
import tempfile
import unittest
from decimal import Decimal
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
FIXTURES = ROOT / "tests" / "fixtures"
EXAMPLES = ROOT / "examples"
MAKESPAN = os.environ.get("MAKESPAN", str(ROOT / "build" / "makespan"))
DATA = Path(os.environ["MAKESPAN_TEST_DATA"]).resolve() if os.environ.get("MAKESPAN_TEST_DATA") else None

ENVIRONMENT = {key: value for key, value in os.environ.items() if key not in ("COLUMNS", "NO_COLOR", "MAKESPAN_CPU")}
ENVIRONMENT.update(LC_ALL="C.UTF-8", TERM="xterm", PATH=f"{Path(MAKESPAN).parent}:{os.environ['PATH']}")

AZURE = "AzureLLMInferenceTrace_code.csv --column weight=ContextTokens --column duration=GeneratedTokens"
GDC = "gdc_manifest.2020-09-06-TCGA-LUAD.txt --bandwidth 1Gbit/s --parallel 8"
HOSTILE_NAMES = [
    "</text><script>alert(1)</script>", "a & b ]]> &amp;", "bell\x07 \x1b[31mred\x9b", "=1+1", 'say "hi", twice',
    "two\nlines", "W" * 300, "\u65e5\u672c\u8a9e\u306e\u30d5\u30a1\u30a4\u30eb" * 9, "e\u0301 \u202egnp.exe \U0001f600",
]


def run(arguments, given=b"", cwd=None, **environment):
    """Runs the command. Its output must be UTF-8."""
    words = shlex.split(arguments) if isinstance(arguments, str) else arguments
    data = given.encode() if isinstance(given, str) else given
    result = subprocess.run(
        [MAKESPAN, *words], input=data, cwd=cwd, env=ENVIRONMENT | environment, capture_output=True, timeout=120
    )
    result.stdout, result.stderr = result.stdout.decode(), result.stderr.decode()
    return result


def table(header, rows):
    quoted = (
        ('"' + cell.replace('"', '""') + '"' if isinstance(cell, str) else str(cell) for cell in row) for row in rows
    )
    return header + "\n" + "".join(",".join(row) + "\n" for row in quoted)


class Case(unittest.TestCase):
    """Each test runs in an empty folder of its own."""

    maxDiff = None

    def setUp(self):
        folder = tempfile.TemporaryDirectory()
        self.addCleanup(folder.cleanup)
        self.folder = Path(folder.name)

    def write(self, name, content):
        path = self.folder / name
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_bytes(content.encode() if isinstance(content, str) else content)
        return path

    def run_command(self, arguments, given=b"", **environment):
        return run(arguments, given, self.folder, **environment)

    def shell(self, script, **environment):
        return subprocess.run(
            ["bash", "-c", script], cwd=self.folder, env=ENVIRONMENT | environment, stdin=subprocess.DEVNULL,
            capture_output=True, text=True, timeout=170,
        )

    def succeeded(self, result):
        self.assertEqual(result.returncode, 0, result.stdout[-2000:] + result.stderr)
        return result.stdout

    def output(self, arguments, given=b"", **environment):
        return self.succeeded(self.run_command(arguments, given, **environment))

    def plan(self, arguments, given=b""):
        return json.loads(self.output(f"{arguments} --format json", given), parse_float=Decimal)

    def failed(self, result, status, *parts):
        """One line of message, with each of the parts, and no output."""
        self.assertEqual((result.returncode, result.stdout), (status, ""), result.stderr)
        self.assertRegex(result.stderr, r"\Amakespan: [^\x00-\x1f]*\n\Z")
        for part in parts:
            self.assertIn(part, result.stderr)

    def refuses(self, arguments, given, *parts, status=2):
        with self.subTest(arguments=arguments, given=given[:80]):
            self.failed(self.run_command(arguments, given), status, *parts)

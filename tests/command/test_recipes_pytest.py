"""Runs the manual's recipe for pytest, with real pytest."""

import re
import subprocess
import sys
from xml.etree import ElementTree

from support import ROOT, Case

RECIPE = re.search(r"^### pytest\n.*?^```sh\n(.*?)^```", (ROOT / "docs" / "split.md").read_text(), re.M | re.S)[1]

SUITE = """
import pytest, warnings
warnings.warn("so that the list has a summary of warnings")

@pytest.fixture(autouse=True)
def count_the_run(request):
    with open("ran", "a") as ran:
        print(request.node.name, file=ran)

@pytest.mark.parametrize("text", ["two words", "it's", "a/b", "a.b"])
def test_text(text): pass

class TestOuter:
    class TestInner:
        def test_nested(self): pass
"""
KEPT = ["test_text[two words]", "test_text[it's]", "test_text[a/b]", "test_text[a.b]", "test_nested"]


def python_with_pytest():
    for python in "/usr/bin/python3", sys.executable:
        if subprocess.run(["sh", "-c", f"{python} -c 'import pytest'"], capture_output=True).returncode == 0:
            return python
    raise RuntimeError("pytest is not installed")


class Pytest(Case):
    def run_shards(self, count):
        """Returns the tests that ran, and what makespan said. The reports become the timings."""
        said = ""
        for shard in range(1, count + 1):
            script = f'set -e; PATH="$PWD/bin:$PATH"\n{RECIPE}'
            result = self.shell(script, SHARD=str(shard), SHARDS=str(count), PYTEST_DISABLE_PLUGIN_AUTOLOAD="1")
            self.succeeded(result)
            said += result.stderr
        ran = (self.folder / "ran").read_text().splitlines()
        self.succeeded(self.shell("rm -rf ran timings; mv reports timings"))
        return ran, said

    def test_each_test_runs_once_after_the_suite_has_changed(self):
        self.write("bin/pytest", f'#!/bin/sh\nexec {python_with_pytest()} -B -m pytest "$@"\n').chmod(0o755)
        self.write("tests/test_shop.py", SUITE + "def test_old(): pass\n")
        ran, said = self.run_shards(1)
        self.assertCountEqual(ran, [*KEPT, "test_old"])
        self.assertIn("split by count", said)

        self.write("tests/test_shop.py", SUITE + "def test_new(): pass\n")
        ran, said = self.run_shards(3)
        self.assertCountEqual(ran, [*KEPT, "test_new"])
        self.assertEqual(said.count("match 5 of the 6 listed names"), 3)
        reports = [ElementTree.parse(path).findall(".//testcase") for path in (self.folder / "timings").iterdir()]
        self.assertEqual([len(cases) > 0 for cases in reports], [True] * 3)

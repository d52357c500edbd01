import subprocess
import unittest
import xml.etree.ElementTree as xml

from contract import Contract

NAMES = ["a", "a.b", "axb", "a b", "a+(b)[1]*", "-R", "é <&>", "a::b", "x|y"]
LOG = '#!/bin/sh\nprintf "%s\\n" "$1" >> "$LOG"\n[ "$1" != "$FAIL" ]\n'


class CTest(Contract, unittest.TestCase):
    runner = "ctest"
    command = ["ctest", "--test-dir", "build", "-LE", "apart"]
    labels = [*NAMES, "last"]
    narrow, narrow_labels = ["ctest", "--test-dir", "build", "-R", "^axb$"], ["axb"]
    long_command = ["ctest", "--test-dir", "build", "-j2"]
    lose_test, lost = "sed -i /last/d build/CTestTestfile.cmake", "last"

    def configure(self, names, more=""):
        tests = "".join(f"add_test(NAME [=[{name}]=] COMMAND [=[{self.folder}/log.sh]=] [=[{name}]=])\n"
                        for name in names)
        self.write({"log.sh": LOG, "CMakeLists.txt": "cmake_minimum_required(VERSION 3.21)\nproject(p NONE)\n"
                                                     f"enable_testing()\n{tests}{more}"})
        subprocess.run(["cmake", "-S", self.folder, "-B", self.folder / "build"], check=True, capture_output=True)

    def write_suite(self):
        self.configure(["up", "off", "write", "read", "other", *self.labels], """
set_tests_properties(up write read other PROPERTIES LABELS apart)
set_tests_properties(off PROPERTIES DISABLED ON)
set_tests_properties(up PROPERTIES FIXTURES_SETUP db)
set_tests_properties(write other PROPERTIES FIXTURES_REQUIRED db)
set_tests_properties(read PROPERTIES DEPENDS write)
""")

    def write_long_suite(self):
        labels = [f"{number}{'x' * 2000}" for number in range(140)]
        self.configure(labels)
        return labels

    def test_fixtures_run_where_needed_and_dependencies_stay_together(self):
        logs = []
        for shard in ("1/2", "2/2"):
            done = self.makespan("shard", shard, "--", "ctest", "-L", "apart", cwd="build")
            self.assertNotIn("without being asked", done.stderr)
            logs.append(self.ran())
        self.assertEqual(sorted(logs), [["other", "up"], ["read", "up", "write"]])

    def test_the_users_report_stays(self):
        self.write({"CMakePresets.json": """{"version": 3, "configurePresets": [{"name": "p", "binaryDir": "build"}],
            "testPresets": [{"name": "p", "configurePreset": "p", "filter": {"exclude": {"label": "apart"}}}]}"""})
        for command in (self.command, ["ctest", "--preset", "p"]):
            cases = []
            for shard in ("1/2", "2/2"):
                self.makespan("shard", shard, "--", *command, "--output-junit", "own.xml")
                cases += [case.get("name") for case in xml.parse(self.folder / "build/own.xml").iter("testcase")]
            self.assertEqual(sorted(cases), sorted(self.labels))

    def test_the_users_own_numbers_are_refused(self):
        self.assertIn("leave it out", self.makespan("shard", "1/2", "--", *self.command, "-I", "1,3", status=2).stderr)

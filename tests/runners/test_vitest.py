import unittest
import xml.etree.ElementTree as xml

from contract import JavaScriptContract


class Vitest(JavaScriptContract, unittest.TestCase):
    runner = "vitest"
    header = "import fs from 'node:fs'; import {test} from 'vitest';"
    command = ["npx", "vitest", "run", "tests/"]
    narrow, narrow_labels = ["npx", "vitest", "deep/", "--reporter", "dot"], ["deep/a.test.js"]
    long_command = ["npx", "vitest", "run", "long/", "--no-isolate"]
    lose_test, lost = "rm tests/a.test.jsx", "tests/a.test.jsx"

    def configure(self, test):
        self.write({"vitest.config.mjs": f"export default {{test: {test}}};"})

    def test_the_usual_output_stays(self):
        done, = self.shards(1, ["npx", "vitest", "run", "deep/"], NO_COLOR="1")
        self.assertRegex(done.stdout, r"Test Files +1 passed")

    def test_the_configured_reporters_stay(self):
        self.write({"reporter.mjs": "export default class { onTestRunEnd() { console.log('own module'); } }"})
        self.configure("{reporters: [['junit', {outputFile: 'own.xml'}], './reporter.mjs', "
                       "{onTestRunEnd() { console.log('own object'); }}]}")
        cases = []
        for shard in ("1/2", "2/2"):
            done = self.makespan("shard", shard, "--", *self.command)
            self.assertEqual(sorted(done.stdout.splitlines())[-2:], ["own module", "own object"])
            cases += [case.get("name") for case in xml.parse(self.folder / "own.xml").iter("testcase")]
        self.assertEqual(sorted(cases), sorted(self.labels))

    def test_projects_run_a_file_once_each(self):
        self.configure("{projects: [{test: {name: 'a'}}, {test: {name: 'b', pool: 'threads', include: ['**/*.jsx']}}]}")
        self.shards(2)
        self.assert_ran([*self.labels, "a.test.jsx"])

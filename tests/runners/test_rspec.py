import json
import unittest

from contract import Contract

FILES = ["a_spec.rb", "deep/a_spec.rb", "[id]/a b_spec.rb", "-é_spec.rb"]
HELPER = """
def note(label)
  File.write(ENV['LOG'], label + "\\n", mode: 'a')
  expect(label).not_to eq(ENV['FAIL'])
end

RSpec.shared_examples('shared') { |label| it('is shared') { note("shared in #{label}") } }
"""
SOURCE = """
RSpec.describe('same title') do
  it('same title', :{tag}) {{ note('{label}') }}
  context('within') {{ include_examples 'shared', '{label}' }}
  xit('is skipped') {{ note('skipped') }}
end
"""


class RSpec(Contract, unittest.TestCase):
    runner = "rspec"
    command = ["rspec", "spec"]
    labels = [*FILES, *(f"shared in {file}" for file in FILES), "lone"]
    narrow, narrow_labels = ["rspec", "--tag", "tag1"], ["deep/a_spec.rb"]
    long_command = ["rspec", "long"]
    lose_test, lost = "rm spec/lone_spec.rb", "spec/lone_spec.rb[1:1]"

    def write_suite(self):
        self.write({f"spec/{file}": SOURCE.format(label=file, tag=f"tag{i}") for i, file in enumerate(FILES)})
        self.write({".rspec": "--require spec_helper --format documentation --format json --out own.json\n",
                    "spec/spec_helper.rb": HELPER,
                    "spec/lone_spec.rb": "RSpec.describe('lone') { before(:all) { sleep 0.1 }; it { note('lone') } }"})

    def write_long_suite(self):
        source = "RSpec.describe('long') {{ 600.times {{ |i| it {{ note(\"{} #{{i}}\") }} }} }}"
        self.write({f"long/{'d' * 240}/{half}_spec.rb": source.format(half) for half in "ab"})
        return [f"{half} {number}" for half in "ab" for number in range(600)]

    def test_by_test_with_the_users_formatters(self):
        ids = []
        for shard in ("1/3", "2/3", "3/3"):
            done = self.makespan("shard", shard, "--by", "test", "--", "rspec", "--order", "random")
            self.assertIn("same title", done.stdout)
            ids += [example["id"] for example in json.loads((self.folder / "own.json").read_text())["examples"]]
        self.assert_ran(self.labels)
        self.assertEqual((len(ids), len(set(ids))), (len(self.labels) + len(FILES),) * 2)

    def test_set_up_counts_and_a_skip_is_no_sample(self):
        self.shards(1)
        tests = self.report(1, 1)["tests"]
        self.assertGreaterEqual(tests["spec/lone_spec.rb[1:1]"], 0.1)
        self.assertIsNone(tests["spec/a_spec.rb[1:3]"])

    def test_a_file_that_does_not_load_fails_the_listing(self):
        self.write({"spec/broken_spec.rb": "raise 'broken on purpose'"})
        self.assertIn("broken on purpose", self.makespan("shard", "1/2", "--", "rspec", status=2).stderr)

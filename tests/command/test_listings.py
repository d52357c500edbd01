"""The listings of other tools."""

import shutil
from decimal import Decimal

from support import FIXTURES, Case

TRANSFER = "transfer --bandwidth 1 --parallel 1 --order given"
NAMES = ['a/b c, "d".zip', "a/\u00e9/f.txt"]


class Listings(Case):
    def sizes(self, text, options=""):
        files = self.plan(f"{TRANSFER} {options}", text)["files"]
        return sorted((file["name"], file["finish"] - file["start"]) for file in files)

    def test_every_fixture_gives_its_two_files(self):
        special = {
            "aws-human-readable": list(zip(NAMES, [Decimal("2.9") * 2**20, 10])),
            "apt": [("one_1_all.deb", 2863288), ("two_1%3a2_all.deb", 10)],
        }
        listings = list((FIXTURES / "listings").iterdir())
        self.assertGreater(len(listings), 8)
        for path in listings:
            kind = "lsjson" if "json" in path.stem else path.stem.split("-")[0]
            expected = special.get(path.stem, list(zip(NAMES, [2863288, 10])))
            with self.subTest(listing=path.stem):
                self.assertEqual(self.sizes(path.read_bytes()), expected)
                self.assertEqual(self.sizes(path.read_bytes(), f"--from {kind}"), expected)
                self.assertEqual(self.sizes(path.read_text().replace("\n", "\r\n").encode("utf-16")), expected)

    def assert_lists_a_real_folder(self, *commands):
        expected = sorted(zip([*NAMES, "a/empty file", "a/4096"], [7, 300, 0, 4096]))
        for name, size in expected:
            self.write(name, b"x" * size)
        (self.folder / "a" / "empty folder").mkdir()
        for command in commands:
            with self.subTest(command=command):
                self.assertEqual(self.sizes(self.succeeded(self.shell(command))), expected)

    def test_real_find_and_du(self):
        self.assert_lists_a_real_folder(r"find a -type f -printf '%s\t%p\n'", "du -ab a", "du -abc a/", "du -ab --time a")

    def test_real_rclone(self):
        if not shutil.which("rclone"):
            self.skipTest("rclone is not installed")
        self.assert_lists_a_real_folder(*(f"rclone --config /dev/null {verb} ." for verb in ("ls", "lsl", "lsjson -R")))

    def test_an_unknown_size_is_not_zero(self):
        for text in "        5 a\n       -1 b.docx\n", '[{"Path":"a","Size":5},\n{"Path":"b.docx","Size":-1}]':
            self.refuses(TRANSFER, text, ":2:", "'b.docx' is unknown", "--skip-unknown")
            self.assertEqual(self.sizes(text, "--skip-unknown"), [("a", 5)])
            self.assertIn("left out: 1", self.run_command(f"{TRANSFER} --skip-unknown", text).stderr)

    def test_broken_listings(self):
        self.refuses(TRANSFER, "5\ta\n" * 60 + "du: cannot read b\n", ":61:", "not a listing's line")
        self.refuses(TRANSFER, '[{"Path":"a","Size":5},\n{"Path":"b"', ":2:", "broken")
        self.refuses(TRANSFER, '[{"Path":"a","Size":5}', "cut short")
        self.refuses(TRANSFER, '[{"Path":"a"}]', "no Size")
        self.refuses(f"{TRANSFER} --from aws", "5\ta\n", ":1:", "DATE TIME SIZE KEY")

"""What `make dist` built, and an install from a git URL, each used away from the checkout."""

import hashlib
import os
import shutil
import zipfile
from pathlib import Path

from support import EXAMPLES, FIXTURES, MAKESPAN, ROOT, Case

DIST = ROOT / "build" / "dist"
DEBIAN_MODULES = Path("/usr/lib/python3/dist-packages")
PYTEST = "pytest", "_pytest", "py.py", "pluggy", "iniconfig", "packaging", "attr"
MODELS = [
    "transfer files.csv --bandwidth 100Mbit/s --file-rate 5MB/s --latency 2s --order best",
    "fleet machines.csv --tasks 600 --minimize cost --deadline 10m",
    "batch requests.csv --capacity 3000 --reorder",
    "split timings.json --list tests.txt --machines 3",
    "split utf16.csv --machines 2",
    "split cp1252.csv --machines 2",
]
SUITE = """import pytest
@pytest.mark.parametrize("n", range(7))
def test_one(n):
    with open("ran", "a") as log:
        print(n, file=log)
"""


def built(pattern):
    (path,) = DIST.glob(pattern)
    return path


class Dist(Case):
    def script(self, text):
        """Only what the test installed can be found: neither the checkout's command nor its modules."""
        return self.succeeded(
            self.shell(f"set -e; unset PYTHONPATH; PATH=$PWD/env/bin:/usr/sbin:/usr/bin:/bin; {text}")
        )

    def assert_solves(self, command):
        shutil.copytree(EXAMPLES, self.folder, dirs_exist_ok=True)
        for name, encoding in ("utf16", "utf-16"), ("cp1252", "cp1252"):
            self.write(f"{name}.csv", "name,duration\ncafé,3\n€,2\nb,1\n".encode(encoding))
        for arguments in MODELS:
            expected = self.script(f"{MAKESPAN} {arguments} --format json")
            self.assertEqual(self.script(f"{command} {arguments} --format json"), expected)
        for problem in "download", "scheduler", "grouants":
            sample = FIXTURES / "contest" / f"{problem}-sample.in"
            self.assertEqual(
                self.script(f"{command} judge {problem} < {sample}"), sample.with_suffix(".out").read_text()
            )

    def assert_installed(self):
        self.assert_solves("makespan")
        self.assertEqual(self.script("python -m makespan --version"), self.script(f"{MAKESPAN} --version"))
        self.assertEqual(
            self.script("python -c 'import makespan; print(makespan.split([3, 3, 2, 2, 2], machines=2).makespan)'"),
            "6\n",
        )

        modules = next(self.folder.glob("env/lib/*/site-packages"))
        for name in PYTEST:
            (modules / name).symlink_to(DEBIAN_MODULES / name)
        self.write("suite/test_suite.py", SUITE)
        for way in "makespan shard $i/3 -- python -m pytest", "python -m pytest --makespan-shard $i/3":
            self.script(f"cd suite; rm -rf ran makespan-reports; for i in 1 2 3; do {way}; done; makespan record")
            self.assertEqual(sorted((self.folder / "suite/ran").read_text().split()), list("0123456"))
        self.assertEqual(self.plan("split suite/makespan-timings.json --machines 2")["forecast"]["runs"], 2)

    def test_the_static_file_in_an_empty_root(self):
        shutil.copy(built("makespan-*-linux-*"), self.folder / "static")
        self.assert_solves(f"{'' if os.geteuid() == 0 else 'unshare -r '}chroot . /static")

    def test_the_wheel_in_a_bare_environment(self):
        self.script(f"/usr/bin/python3 -m venv env; pip install --quiet --no-index {built('*manylinux*.whl')}")
        self.assert_installed()
        loaded = self.script("python -c 'import makespan; print(open(\"/proc/self/maps\").read())' | grep libgmp")
        self.assertTrue(all("/makespan.libs/" in line for line in loaded.splitlines()), loaded)

    def install_from_source(self, source, flags=""):
        self.script(
            f"/usr/bin/python3 -m venv env; PYTHONPATH={DEBIAN_MODULES} CFLAGS='-O0 -g0 {flags}' "
            f"pip install --quiet --no-index --no-build-isolation --no-cache-dir {source}"
        )

    def test_a_git_url(self):
        self.install_from_source(f"git+file://{ROOT}")
        self.assert_installed()

    def test_the_source_archive_where_yajl_is_missing(self):
        self.write("hidden/yajl/yajl_parse.h", "#error not installed\n")
        self.install_from_source(built("*.tar.gz"), f"-I{self.folder}/hidden")
        self.assertEqual(
            self.script("python -c 'import makespan; print(makespan.split([2, 1], machines=2).makespan)'"), "2\n"
        )
        result = self.shell("env/bin/makespan --version")
        self.assertEqual(result.returncode, 3)
        self.assertIn("apt install libyajl-dev libexpat1-dev", result.stderr)

    def test_the_debian_package(self):
        self.script(f"dpkg-deb -x {built('*.deb')} package")
        self.assert_solves("package/usr/bin/makespan")

    def test_each_file_has_its_checksum(self):
        sums = {name: digest for digest, name in map(str.split, (DIST / "SHA256SUMS").read_text().splitlines())}
        files = [path for path in DIST.iterdir() if path.name != "SHA256SUMS"]
        self.assertEqual(sums, {path.name: hashlib.sha256(path.read_bytes()).hexdigest() for path in files})

    def test_the_wheel_holds_the_notices(self):
        with zipfile.ZipFile(built("*.whl")) as wheel:
            (name,) = [name for name in wheel.namelist() if name.endswith("NOTICES")]
            notices = wheel.read(name).decode()
        self.assertEqual(notices, (DIST / "NOTICES").read_text())
        self.assertRegex(notices, r"(?s)= gmp .*= yajl .*= expat .*= musl .*GNU LESSER GENERAL PUBLIC LICENSE")

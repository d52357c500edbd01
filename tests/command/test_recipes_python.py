"""Installs the Python package from its source archive into a new environment, and runs its tests."""

import shutil

from support import MAKESPAN, ROOT, Case

# The system's own has Debian's setuptools and wheel.
PYTHON = shutil.which("/usr/bin/python3") or "python3"
SOURCES = "pyproject.toml,setup.py,MANIFEST.in,LICENSE,cli,docs,include,lib,packaging,python"


class Python(Case):
    def test_the_installed_package(self):
        self.succeeded(self.shell(
            f"""set -e; mkdir source; cp -r {ROOT}/{{{SOURCES}}} source
            (cd source; {PYTHON} -c 'from setuptools.build_meta import build_sdist; build_sdist("..")'); rm -r source
            {PYTHON} -m venv --system-site-packages --without-pip env
            env/bin/python -m pip install --quiet --no-index --no-build-isolation --no-cache-dir makespan-*.tar.gz
            env/bin/python -B -m unittest test_package test_sampler test_values""",
            CFLAGS="-O0 -g0", PYTHONPATH=f"{ROOT}/tests/command:{ROOT}/tests/python", MAKESPAN=MAKESPAN,
        ))

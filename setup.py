"""Builds the Python extension from the library's own sources. The rest is in pyproject.toml."""

import re
from glob import glob
from pathlib import Path

from setuptools import Extension, setup

setup(
    version=re.findall(r'define MAKESPAN_VERSION "(.*)"', Path("include/makespan.h").read_text())[0],
    ext_modules=[
        Extension(
            "makespan._core",
            sources=sorted(glob("python/*.c") + glob("lib/**/*.c", recursive=True)),
            depends=glob("python/*.h") + glob("include/*.h") + glob("lib/**/*.h", recursive=True),
            include_dirs=["include", "lib"],
            define_macros=[("_DEFAULT_SOURCE", "1")],
            extra_compile_args=["-std=c11", "-fvisibility=hidden"],
            libraries=["gmp"],
            py_limited_api=True,
        )
    ],
    options={"bdist_wheel": {"py_limited_api": "cp311"}, "build": {"build_base": "build/python"}},
)

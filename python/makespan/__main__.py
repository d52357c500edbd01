"""`python -m makespan` runs the command that was installed with this package."""

import os
import sys
import sysconfig
from pathlib import Path


def find_command() -> str:
    """pip puts it in the nearest bin folder above the package, or for an editable install, with Python's scripts."""
    folders = [parent / "bin" for parent in Path(__file__).parents[1:5]]
    for folder in *folders, Path(sysconfig.get_path("scripts")):
        if (folder / "makespan").is_file():
            return str(folder / "makespan")
    raise FileNotFoundError("the makespan command is not beside its Python package; install the package again")


if __name__ == "__main__":
    try:
        os.execv(find_command(), ["makespan", *sys.argv[1:]])
    except OSError as error:
        print(f"makespan: {error}", file=sys.stderr)
        sys.exit(3)

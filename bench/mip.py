"""Runs the MIP solver CBC (Debian's coinor-cbc) on a model, for the benchmarks of the searches."""

import re
import resource
import subprocess
import tempfile
from collections.abc import Iterable
from dataclasses import dataclass
from pathlib import Path


@dataclass
class Result:
    value: int | None  # of the best solution, if one was found
    proved: bool
    seconds: float  # of processor time


def total(terms: Iterable[tuple[int, str]]) -> str:
    """A sum of coefficients times variables, one to a line, since CBC limits a line's length."""
    return "\n".join(f" {coefficient:+} {variable}" for coefficient, variable in terms)


def minimize(
    objective: str, constraints: Iterable[str], binaries: Iterable[str], seconds: float, integers: Iterable[str] = ()
) -> Result:
    """The objective and the constraints are in the LP file format, and the best value must be whole.

    Variables are at least 0. CBC gets one thread, and looks at its time limit only now and then.
    """
    rows = (f"c{number}: {constraint}" for number, constraint in enumerate(constraints))
    lines = [
        "Minimize",
        f"value: {objective}",
        "Subject To",
        *rows,
        "Generals",
        *integers,
        "Binaries",
        *binaries,
        "End",
    ]
    with tempfile.TemporaryDirectory() as folder:
        model = Path(folder) / "model.lp"
        model.write_text("\n".join(lines) + "\n")
        before = resource.getrusage(resource.RUSAGE_CHILDREN).ru_utime
        command = ["cbc", str(model), "seconds", str(seconds), "solve"]
        log = subprocess.run(command, check=True, stdout=subprocess.PIPE, text=True).stdout
        spent = resource.getrusage(resource.RUSAGE_CHILDREN).ru_utime - before
    if "Total time" not in log or "ERROR" in log:
        raise RuntimeError(f"CBC could not solve the model:\n{log}")
    value = re.search(r"^Objective value:\s+(\S+)", log, re.MULTILINE)
    return Result(round(float(value[1])) if value else None, "Result - Optimal solution found" in log, spent)

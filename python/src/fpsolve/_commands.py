"""One function for each command."""

import json
import re
import sys
import tempfile
import warnings
from pathlib import Path
from typing import Any, Optional, Union

from . import _flags, _process
from ._errors import RunError, RunWarning, ToleranceError
from ._folder import StrPath, load
from ._result import Result, from_json

Case = Union[StrPath, Result, None]

_BAD_INPUT, _NO_AGREEMENT = 2, 3
_TOLERANCE_MISSED = "the tolerance was not reached"


def solve(case: Case = None, /, **flags: Any) -> Result:
    """Solves the equation through blow-up, with error estimates. The case is a TOML file or a result."""
    return _run("solve", case, flags)


def steady(case: Case = None, /, **flags: Any) -> Result:
    """Gives the steady state and the critical mass."""
    return _run("steady", case, flags)


def particles(case: Case = None, /, **flags: Any) -> Result:
    """Simulates the particle system."""
    return _run("particles", case, flags)


def compare(case: Case = None, /, **flags: Any) -> Result:
    """Runs both methods and judges their difference. A ``verdict`` other than "agree" comes with a warning."""
    return _run("compare", case, flags)


def optimize(case: Case = None, /, **flags: Any) -> Result:
    """Minimises a formula, a built-in function or a program's answers with a swarm."""
    return _run("optimize", case, flags)


def marginals(case: Case = None, /, **flags: Any) -> Result:
    """Solves the optimiser's mean-field limit."""
    return _run("marginals", case, flags)


def sweep(case: Case = None, /, **flags: Any) -> Result:
    """Runs a grid of parameters, as in ``sweep(vary={"mass": [4, 8, 12]})``."""
    return _run("sweep", case, flags, has_tables=False)


def reproduce(experiment: Case = None, /, **flags: Any) -> Result:
    """Reruns an experiment of the paper, or lists them."""
    return _run("reproduce", experiment, flags, has_tables=False)


def plot(result: Union[StrPath, Result], /, **flags: Any) -> list[Path]:
    """Draws a stored result again, as in ``plot("run", plot="pdf")``, and returns the files."""
    return [Path(file) for file in _run("plot", result, flags, has_tables=False).files]


def _run(command: str, operand: Case, keywords: dict[str, Any], has_tables: bool = True) -> Result:
    with tempfile.TemporaryDirectory(prefix="fpsolve-") as name:
        scratch = Path(name).resolve()
        flags = _flags.spell(keywords, scratch)
        operands = [] if operand is None else _flags.items("the case", operand)
        out = Path(",".join(flags["out"])) if "out" in flags else None
        # Densities come only in a folder, so a run without one gets its own for a moment.
        borrows = has_tables and out is None and "plot" not in flags and not any(map(_names_output, operands))
        if borrows:
            flags["out"] = [str(scratch / "out")]
        listed = [{"name": name, "items": items} for name, items in {**flags, "json": ["true"]}.items()]
        outcome = _process.run({"command": command, "flags": listed, "operands": operands}, scratch)
        error = _relay(outcome.stderr.replace(str(scratch / "_")[:-1], ""))
        if outcome.code == _BAD_INPUT and error:
            raise ValueError(error)
        result = _result_of(outcome.stdout, scratch / "out" if borrows else out)
    if result is not None and borrows:
        result.folder = None
    if outcome.code == _NO_AGREEMENT:
        warnings.warn(error, RunWarning, stacklevel=3)
    elif outcome.code:
        missed = result is not None and result.get("converged") is False and _TOLERANCE_MISSED in error
        raise (ToleranceError if missed else RunError)(error or f"fpsolve ended with code {outcome.code}", result)
    assert result is not None
    return result


def _names_output(case: str) -> bool:
    """Reports whether a case file says where its result goes, which a flag would override."""
    text = Path(case).read_bytes().replace(b"\0", b"") if Path(case).is_file() else b""  # it may be UTF-16
    return re.search(rb"(?m)^\W*(out|plot)\W*=", text.replace(b"\r", b"\n")) is not None


def _relay(stderr: str) -> str:
    """Passes on the command's warnings and other remarks, and returns its error."""
    errors = []
    for line in stderr.splitlines():
        if line.startswith("fpsolve: warning: "):
            warnings.warn(line.removeprefix("fpsolve: warning: "), RunWarning, stacklevel=4)
        elif line.startswith("fpsolve: error: "):
            errors.append(line.removeprefix("fpsolve: error: "))
        else:
            print(line, file=sys.stderr)
    return "; ".join(errors)


def _result_of(stdout: bytes, out: Optional[Path]) -> Optional[Result]:
    try:
        summary = json.loads(stdout)
    except ValueError:  # it failed before it had a result
        return None
    # An unfinished result does not replace a finished one, and a write may have failed.
    for folder in [] if out is None else [out, out / "partial"]:
        if (folder / "summary.json").is_file() and (folder / "summary.json").read_bytes() == stdout:
            return load(folder)
    return Result(from_json(summary))

"""Nonlinear Fokker–Planck equations through blow-up, with error bars.

Each command of fpsolve is a function, and its flags are keywords::

    r = fpsolve.solve(mass=12, x=numpy.linspace(-1, 1, 200))
    r.blowup.time, r.series["V"], r.profiles[-1].f

``python -m fpsolve solve --help`` lists a command's flags. Write ``_`` for ``-``, and ``lambda_`` for ``--lambda``.
"""

from ._commands import compare, marginals, optimize, particles, plot, reproduce, solve, steady, sweep
from ._errors import RunError, RunWarning, ToleranceError
from ._folder import load
from ._result import Record, Result, Table

__all__ = [
    "solve", "steady", "particles", "compare", "optimize", "marginals", "sweep", "reproduce", "plot", "load",
    "Result", "Record", "Table", "RunError", "ToleranceError", "RunWarning",
]

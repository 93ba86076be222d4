"""What can go wrong, besides the ValueError of bad input."""

from typing import Optional

from ._result import Result


class RunError(RuntimeError):
    """The computation or a write failed. ``result`` has what was computed, or is None."""

    def __init__(self, message: str, result: Optional[Result] = None) -> None:
        super().__init__(message)
        self.result = result


class ToleranceError(RunError):
    """``tol`` was out of reach. ``result`` comes with its real error estimates."""

    result: Result


class RunWarning(UserWarning):
    """A warning of the command."""

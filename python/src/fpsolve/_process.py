"""Runs the command."""

import contextlib
import json
import os
import subprocess
from pathlib import Path
from typing import Any, NamedTuple

from ._errors import RunError


class Outcome(NamedTuple):
    code: int
    stdout: bytes
    stderr: str


def executable() -> Path:
    path = Path(__file__).parent / "bin" / ("fpsolve.exe" if os.name == "nt" else "fpsolve")
    if not path.is_file():
        raise RunError(f"{path} is missing; pip install ./python builds it")
    return path


def run(request: dict[str, Any], scratch: Path) -> Outcome:
    """Runs a request to its end. The command stops when its standard input ends, and so also when Python does."""
    stdout, stderr = scratch / "stdout", scratch / "stderr"
    with stdout.open("wb") as out, stderr.open("wb") as err:
        child = subprocess.Popen([str(executable()), "--driven"], stdin=subprocess.PIPE, stdout=out, stderr=err)
    try:
        _send(child, json.dumps(request))
        child.wait()
    finally:
        _stop(child)
    return Outcome(child.returncode, stdout.read_bytes(), stderr.read_text(encoding="utf-8", errors="replace"))


def _send(child: "subprocess.Popen[bytes]", line: str) -> None:
    assert child.stdin
    with contextlib.suppress(OSError):  # it has ended, and its exit code says why
        child.stdin.write(line.encode() + b"\n")
        child.stdin.flush()


def _stop(child: "subprocess.Popen[bytes]") -> None:
    """Lets an interrupted command write its partial result, unless a second interruption comes."""
    assert child.stdin
    try:
        if child.poll() is None:
            _send(child, "")  # a forked process may keep the pipe from closing
        with contextlib.suppress(OSError):
            child.stdin.close()
        child.wait()
    finally:
        child.kill()
        child.wait()

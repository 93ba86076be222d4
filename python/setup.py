"""Builds the fpsolve command with Go, and puts it in the package."""

import os
import shutil
import subprocess
from pathlib import Path

from setuptools import Distribution, setup
from setuptools.command.build_py import build_py

REPOSITORY = Path(__file__).resolve().parent.parent


class BuildWithCommand(build_py):
    def run(self) -> None:
        super().run()
        if shutil.which("go") is None:
            raise SystemExit("fpsolve is built with Go 1.26 or later, and go is not on the PATH")
        if not (REPOSITORY / "go.mod").exists():
            raise SystemExit("fpsolve is built in a whole clone, by pip install ./python with pip 21.3 or later")
        root = "src" if getattr(self, "editable_mode", False) else self.build_lib
        target = Path(root, "fpsolve", "bin").resolve()
        target.mkdir(parents=True, exist_ok=True)
        subprocess.run(["go", "build", "-buildvcs=false", "-ldflags=-s -w", "-o", target, "./cmd/fpsolve"],
                       cwd=REPOSITORY, env={**os.environ, "CGO_ENABLED": "0"}, check=True)
        shutil.copy(REPOSITORY / "NOTICES", target)


class ForOnePlatform(Distribution):
    def has_ext_modules(self) -> bool:
        return True


setup(cmdclass={"build_py": BuildWithCommand}, distclass=ForOnePlatform)

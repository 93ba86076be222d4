"""python -m fpsolve is the command itself."""

import os
import subprocess
import sys

from ._process import executable

if os.name == "nt":  # where exec returns to the shell at once
    sys.exit(subprocess.call([str(executable()), *sys.argv[1:]]))
os.execv(executable(), ["fpsolve", *sys.argv[1:]])

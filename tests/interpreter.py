"""Prints the Python to make .venv from: this one, or the system's if this one is a slow build.

pyenv builds without optimisation by default, and Numba and the tests then take far longer.
"""

import os
import shutil
import subprocess
import sys
import sysconfig


def can_stand_in(python):
    check = f"import ensurepip, sys; assert sys.version_info[:2] == {sys.version_info[:2]}"
    return subprocess.run([python, "-c", check], capture_output=True).returncode == 0


if __name__ == "__main__":
    is_optimised = "--enable-optimizations" in (sysconfig.get_config_var("CONFIG_ARGS") or "")
    system = shutil.which("python3", path=os.defpath)
    print(system if not is_optimised and system and can_stand_in(system) else "python3")

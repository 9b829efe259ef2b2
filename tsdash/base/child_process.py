"""Runs one of the package's functions in a Python process of its own, on one thread.

`multiprocessing` would run the caller's script again in that process.
"""

import os
import subprocess
import sys
from pathlib import Path

import psutil

_THREADS = ("NUMBA_NUM_THREADS", "OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS", "MKL_NUM_THREADS")


def start_child(module: str, function: str) -> subprocess.Popen[bytes]:
    """Start it, with pipes to its input and from its output. Its input ends with this process.

    Raises `OSError` if it cannot be started, as where Python is embedded in another program.
    """
    if not Path(sys.executable or "").name.lower().startswith("python"):
        raise OSError("There is no Python to start.")
    path = os.pathsep.join([str(Path(__file__).parents[2]), *filter(None, sys.path)])
    return subprocess.Popen(
        [sys.executable, "-P", "-c", f"from {module} import {function}; {function}()"],
        stdin=subprocess.PIPE,
        stdout=subprocess.PIPE,
        stderr=subprocess.DEVNULL,
        env=os.environ | dict.fromkeys(_THREADS, "1") | {"PYTHONPATH": path},
    )


def give_way(niceness: int = 19) -> None:
    """Lower this process's priority, by default as far as it goes."""
    own = psutil.Process()
    own.nice(psutil.IDLE_PRIORITY_CLASS if psutil.WINDOWS else max(niceness, own.nice()))

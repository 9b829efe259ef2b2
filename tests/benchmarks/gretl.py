"""gretl as a peer, through `gretlcli`. It times itself, so starting it does not count."""

import shutil
import subprocess
import tempfile
from pathlib import Path

import numpy as np

IS_INSTALLED = bool(shutil.which("gretlcli"))
_GRID = """
matrix found = zeros(6, 6)
loop p=0..5
  loop q=0..5
    catch arima p 0 q ; y --quiet
    found[p+1, q+1] = $error ? NA : $lnl
  endloop
endloop
"""
_GARCH = """
garch 1 1 ; y const --quiet
matrix found = $stderr | $lnl
"""


def _timed(work, values, rounds):
    script = f"""
set verbose off
open y.csv --quiet
setobs 1 1 --special-time-series
scalar fastest = 1e9
loop {rounds}
  set stopwatch
  {work}
  fastest = xmin(fastest, $stopwatch)
endloop
printf "@%24.15g", fastest ~ vec(found')'
"""
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        np.savetxt(folder / "y.csv", values, "%.17g", header="y", comments="")
        (folder / "run.inp").write_text(script)
        done = subprocess.run(
            ["gretlcli", "-b", "run.inp"], cwd=folder, capture_output=True, text=True, check=True
        )
    seconds, *found = map(float, done.stdout.partition("@")[2].partition("\n")[0].split())
    return seconds, np.array(found)


def grid(values, rounds):
    """Its fastest time, and the log-likelihoods."""
    seconds, found = _timed(_GRID, values, rounds)
    return seconds, np.nan_to_num(found.reshape(6, 6), nan=-np.inf)


def garch(values, rounds):
    return _timed(_GARCH, values, rounds)

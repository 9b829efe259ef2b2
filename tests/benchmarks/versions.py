"""The versions of tsdash that a benchmark of the page measures in one run."""

import os
from pathlib import Path

from tests.serving import SERVE


def commands():
    """The command that serves each, by its title.

    TSDASH_BASELINE names another clone to measure beside this one, in which `make kernels` has run.
    """
    found = {"this tree": SERVE}
    if baseline := os.environ.get("TSDASH_BASELINE"):
        found["baseline"] = [str(Path(baseline, ".venv", "bin", "python").absolute()), *SERVE[1:]]
    return found

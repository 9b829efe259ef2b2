"""Compiles every kernel, or loads it from the cache on disk. `python -m tsdash.warmup` runs it."""

import threading
from functools import partial
from typing import Any

import numpy as np

from tsdash.api.models import fit
from tsdash.arima.family import ArimaFamily
from tsdash.base.child_process import give_way
from tsdash.fitting import FAMILIES, family_of, parse_model
from tsdash.model.family import Family, SystemFamily
from tsdash.numerics.minimise import search_awaits_compiling
from tsdash.numerics.second_core import compile_elsewhere, end_with_parent

_VALUES = np.random.default_rng(0).standard_normal(60)


def compile_family(family: Family[Any]) -> None:
    values = _VALUES.reshape(-1, 2) if isinstance(family, SystemFamily) else _VALUES
    family.warm_up(partial(fit, values))


def compile_rarer_cases() -> None:
    ArimaFamily().warm_up_rarer_cases(partial(fit, _VALUES))


def compile_kernels() -> None:
    for family in FAMILIES:
        compile_family(family)
    compile_rarer_cases()


def compile_in_background() -> threading.Thread | None:
    """On a first start, have other processes compile, so that a server stays free to answer.

    The thread ends when the ARIMA search is on the disk.
    """
    if not search_awaits_compiling():
        return None
    compile_elsewhere(compile_likely_kernels.__name__)
    return compile_elsewhere(compile_search.__name__)


def compile_search() -> None:
    """In a process of its own: compile the ARIMA search."""
    end_with_parent()
    give_way(8)  # to the page that is loading, but not to the other kernels
    fit(_VALUES, "AR(1)")


def compile_likely_kernels() -> None:
    """In a process of its own: all but the ARIMA and GARCH searches, the most used first."""
    end_with_parent()
    give_way()
    ArimaFamily().warm_up_around_search(partial(fit, _VALUES))
    for model in ("ETS(A,N,N)", "THETA"):
        compile_family(family_of(parse_model(model)))
    compile_rarer_cases()
    compile_family(family_of(parse_model("SV")))


if __name__ == "__main__":
    compile_kernels()

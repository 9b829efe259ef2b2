"""Compiles every kernel, or loads it from the cache on disk. `python -m tsdash.warmup` runs it."""

from functools import partial
from typing import Any

import numpy as np

from tsdash.api.models import fit
from tsdash.arima.family import ArimaFamily
from tsdash.fitting import FAMILIES, family_of, parse_model
from tsdash.model.family import Family, SystemFamily
from tsdash.numerics.second_core import end_with_parent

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


def compile_for_parent() -> None:
    """Compile, the most used first, while the parent compiles the ARIMA and GARCH searches."""
    end_with_parent()
    ArimaFamily().warm_up_around_search(partial(fit, _VALUES))
    for model in ("ETS(A,N,N)", "THETA"):
        compile_family(family_of(parse_model(model)))
    compile_rarer_cases()
    compile_family(family_of(parse_model("SV")))


if __name__ == "__main__":
    compile_kernels()

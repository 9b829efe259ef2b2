"""Compiles every kernel, or loads it from the cache on disk. `python -m tsdash.warmup` runs it."""

from functools import partial
from typing import Any

import numpy as np

from tsdash.api.models import fit
from tsdash.fitting import FAMILIES
from tsdash.model.family import Family, SystemFamily

_VALUES = np.random.default_rng(0).standard_normal(60)


def compile_family(family: Family[Any]) -> None:
    values = _VALUES.reshape(-1, 2) if isinstance(family, SystemFamily) else _VALUES
    family.warm_up(partial(fit, values))


def compile_kernels() -> None:
    for family in FAMILIES:
        compile_family(family)


if __name__ == "__main__":
    compile_kernels()

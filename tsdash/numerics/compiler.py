"""The one way a function becomes a compiled kernel."""

import functools
import hashlib
import re
from collections.abc import Callable
from pathlib import Path
from typing import Any, TypeVar, cast

import numba
import numpy as np
from numba.extending import overload, register_jitable
from numpy.typing import NDArray

from tsdash.numerics.kernel_cache import cache_for

Floats = NDArray[np.float64]
Function = TypeVar("Function", bound=Callable[..., Any])


def _digest_of_kernel_sources() -> str:
    digest = hashlib.sha256()
    for path in sorted(Path(__file__).parents[1].rglob("*.py")):
        source = path.read_bytes()
        if re.search(rb"@(kernel|inlined|fused|simd_overload)", source):
            digest.update(source)
    return digest.hexdigest()[:10]


_DIGEST = _digest_of_kernel_sources()


def kernel(function: Function) -> Function:
    """Compile on first use, cache on disk, and release the GIL while running."""
    # Numba only notices a change in a kernel's own file, not in one that it calls. The name is
    # part of the cache key, so this retires every cached kernel when any of them changes.
    function.__qualname__ += f"_{_DIGEST}"
    compiled = numba.njit(function, nogil=True, error_model="numpy")
    compiled._cache = cache_for(function)  # as cache=True does, with Numba's own

    @functools.wraps(function)
    def call(*arguments: Any) -> Any:
        return compiled(*arguments)

    # Called from another kernel it needs no bridge to Python, which SIMD vectors cannot cross.
    overload(call, strict=False, jit_options={"error_model": "numpy"})(lambda *_: function)
    return cast(Function, call)


def inlined(function: Function) -> Function:
    """Mark a small scalar function to be inlined into kernels. Python can still call it."""
    return cast(Function, register_jitable(forceinline=True, error_model="numpy")(function))


def fused(function: Function) -> Function:
    """Like `inlined`, but allowing fused multiply-add, which is twice as fast."""
    options = {"forceinline": True, "error_model": "numpy", "fastmath": {"contract"}}
    return cast(Function, register_jitable(**options)(function))

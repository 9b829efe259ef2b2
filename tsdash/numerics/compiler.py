"""The one way a function becomes a compiled kernel."""

import functools
import hashlib
import re
from collections.abc import Callable
from pathlib import Path
from typing import Any, TypeVar, cast

import numba
import numpy as np
from numpy.typing import NDArray

from tsdash.numerics.kernel_cache import cache_for
from tsdash.numerics.linking import make_callable
from tsdash.numerics.pipeline import Pipeline

Floats = NDArray[np.float64]
Function = TypeVar("Function", bound=Callable[..., Any])


def _digest_of_kernel_sources() -> str:
    digest = hashlib.sha256()
    for path in sorted(Path(__file__).parents[1].rglob("*.py")):
        source = path.read_bytes()
        if re.search(rb"@(kernel|inlined|simd_overload)|\nfrom numba", source):
            digest.update(source)
    return digest.hexdigest()[:10]


_DIGEST = _digest_of_kernel_sources()


def kernel(function: Function) -> Function:
    """Compile on first use, cache on disk, and release the GIL while running."""
    return _compiled(function, pipeline_class=Pipeline)


def kernel_with_long_loops(function: Function) -> Function:
    """A `kernel` whose loops are worth unrolling and vectorising, as Numba does by itself."""
    return _compiled(function)


def _compiled(function: Function, **options: Any) -> Function:
    # Numba only notices a change in a kernel's own file, not in one that it calls. The name is
    # part of the cache key, so this retires every cached kernel when any of them changes.
    function.__qualname__ += f"_{_DIGEST}"
    compiled = numba.njit(
        function, nogil=True, error_model="numpy", no_cfunc_wrapper=True, **options
    )
    compiled._cache = cache_for(function)  # as cache=True does, with Numba's own

    @functools.wraps(function)
    def call(*arguments: Any) -> Any:
        return compiled(*arguments)

    # Called from another kernel it needs no bridge to Python, which SIMD vectors cannot cross.
    make_callable(call, lambda *_: function)
    return cast(Function, call)


def inlined(function: Function) -> Function:
    """Mark a small scalar function to be inlined into kernels. Python can still call it."""
    make_callable(function, lambda *_: function, forceinline=True)
    return function

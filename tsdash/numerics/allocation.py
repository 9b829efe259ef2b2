"""New arrays in kernels. Numba compiles NumPy's functions anew for every shape and type."""

from collections.abc import Callable
from typing import Any

import numpy as np
from numba import types
from numba.core import cgutils
from numba.extending import lower_builtin, type_callable
from numba.np import arrayobj


def empty(shape: Any, dtype: Any = float) -> Any:
    """`np.empty`, for a kernel."""
    return np.empty(shape, dtype)


def zeros(shape: Any, dtype: Any = float) -> Any:
    """`np.zeros`, for a kernel."""
    return np.zeros(shape, dtype)


def _define(function: Callable[..., Any]) -> None:
    @type_callable(function)
    def result_type(context: Any) -> Any:
        def typer(shape: Any, dtype: Any = None) -> Any:
            # Either an array's dtype, or a type by its name.
            element = getattr(dtype, "dtype", None) or getattr(dtype, "instance_type", None)
            return types.Array(element or types.float64, getattr(shape, "count", 1), "C")

        return typer

    @lower_builtin(function, types.VarArg(types.Any))
    def allocate(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        shape = arrayobj._parse_shape(context, builder, signature.args[0], arguments[0])
        array = arrayobj._empty_nd_impl(context, builder, signature.return_type, shape)
        if function is zeros:
            cgutils.memset(builder, array.data, builder.mul(array.itemsize, array.nitems), 0)
        return array._getvalue()


_define(empty)
_define(zeros)

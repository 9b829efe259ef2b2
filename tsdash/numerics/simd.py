"""A SIMD number type for kernels: a vector of eight floats (lanes), computed on at once.

A likelihood recursion is sequential in time, so a compiler cannot vectorise it; but the k + 1
evaluations of a finite-difference gradient are independent. A kernel written with + - * /, the
functions below and those of `simd_math` runs unchanged on floats and on vectors, which LLVM maps to
whatever registers the processor has. Kernels allocate with `zeros(n, other.dtype)` to serve
both.
"""

import operator
from collections.abc import Callable
from typing import Any

from llvmlite import ir
from numba import types
from numba.core import cgutils
from numba.core.typeconv import Conversion
from numba.extending import (
    intrinsic,
    lower_builtin,
    lower_cast,
    models,
    register_model,
    type_callable,
)

from tsdash.numerics.allocation import empty, zeros
from tsdash.numerics.compiler import kernel
from tsdash.numerics.linking import make_callable

WIDTH = 8
Number = Any  # a float or a SIMD vector
Numbers = Any  # an array of either

_VECTOR = ir.VectorType(ir.DoubleType(), WIDTH)
# Packed, because Numba's arrays are not aligned as strictly as a bare vector requires.
_STORED = ir.LiteralStructType([_VECTOR], packed=True)
_PLAIN = (types.Float, types.Integer)


class _SimdType(types.Type):
    def __init__(self) -> None:
        super().__init__(name="Simd")

    def unify(self, typingctx: Any, other: Any) -> Any:
        return self if isinstance(other, _PLAIN) else None

    def can_convert_from(self, typingctx: Any, other: Any) -> Any:
        return Conversion.safe if isinstance(other, _PLAIN) else None


SIMD = _SimdType()


@register_model(_SimdType)
class _SimdModel(models.PrimitiveModel):
    def __init__(self, manager: Any, simd_type: Any) -> None:
        super().__init__(manager, simd_type, _STORED)


def _pack(builder: Any, vector: Any) -> Any:
    return builder.insert_value(_STORED(ir.Undefined), vector, 0)


def _unpack(builder: Any, packed: Any) -> Any:
    return builder.extract_value(packed, 0)


@lower_cast(types.Float, _SimdType)
@lower_cast(types.Integer, _SimdType)
def _broadcast(context: Any, builder: Any, source: Any, target: Any, value: Any) -> Any:
    value = context.cast(builder, value, source, types.float64)
    first = builder.insert_element(_VECTOR(ir.Undefined), value, ir.IntType(32)(0))
    lanes = ir.VectorType(ir.IntType(32), WIDTH)(None)
    return _pack(builder, builder.shuffle_vector(first, first, lanes))


def _define_operator(function: Callable[..., Any], instruction: str) -> None:
    @type_callable(function)
    def result_type(context: Any) -> Any:
        def typer(left: Any, right: Any) -> Any:
            numeric = all(isinstance(side, (_SimdType, *_PLAIN)) for side in (left, right))
            return SIMD if numeric and SIMD in (left, right) else None

        return typer

    def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        left, right = (
            _unpack(builder, context.cast(builder, value, kind, SIMD))
            for value, kind in zip(arguments, signature.args, strict=True)
        )
        return _pack(builder, getattr(builder, instruction)(left, right, flags=["contract"]))

    for pair in ((_SimdType, _SimdType), (_SimdType, types.Number), (types.Number, _SimdType)):
        lower_builtin(function, *pair)(generate)


for _name, _instruction in {"add": "fadd", "sub": "fsub", "mul": "fmul", "truediv": "fdiv"}.items():
    _define_operator(getattr(operator, _name), _instruction)
    _define_operator(getattr(operator, f"i{_name}"), _instruction)


@intrinsic
def lane(typingctx: Any, packed: Any, index: Any) -> Any:
    """The float in one lane of a vector."""

    def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        return builder.extract_element(_unpack(builder, arguments[0]), arguments[1])

    return types.float64(SIMD, types.intp), generate


@intrinsic
def with_lane(typingctx: Any, packed: Any, index: Any, value: Any) -> Any:
    """A copy of a vector with one lane replaced."""

    def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        vector = _unpack(builder, arguments[0])
        return _pack(builder, builder.insert_element(vector, arguments[2], arguments[1]))

    return SIMD(SIMD, types.intp, types.float64), generate


@intrinsic
def broadcast(typingctx: Any, value: Any) -> Any:
    """A vector with the same float in every lane."""

    def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        return context.cast(builder, arguments[0], types.float64, SIMD)

    return SIMD(types.float64), generate


def _llvm(name: str) -> Any:
    """Wrap an LLVM intrinsic of one argument so that it applies to every lane."""

    @intrinsic
    def apply(typingctx: Any, packed: Any) -> Any:
        def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
            function = cgutils.get_or_insert_function(
                builder.module, ir.FunctionType(_VECTOR, [_VECTOR]), f"llvm.{name}.v{WIDTH}f64"
            )
            return _pack(builder, builder.call(function, [_unpack(builder, arguments[0])]))

        return SIMD(SIMD), generate

    return apply


rounded, magnitude, square_root = map(_llvm, ("rint", "fabs", "sqrt"))


@intrinsic
def shifted_bits(typingctx: Any, packed: Any, places: Any) -> Any:
    """Each lane's bits moved left, or right if `places` is negative, and read as a float again."""
    if not isinstance(places, types.IntegerLiteral):
        return None

    def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        integers = ir.VectorType(ir.IntType(64), WIDTH)
        shift = builder.shl if places.literal_value > 0 else builder.lshr
        bits = builder.bitcast(_unpack(builder, arguments[0]), integers)
        moved = shift(bits, integers([abs(places.literal_value)] * WIDTH))
        if places.literal_value < 0:  # as the low bits of 2^52, and not as a subnormal number
            moved = builder.or_(moved, integers([0x4330000000000000] * WIDTH))
        return _pack(builder, builder.bitcast(moved, _VECTOR))

    return SIMD(SIMD, places), generate


def if_below(left: Number, right: Number, then: Number, otherwise: Number) -> Number:
    """`then if left < right else otherwise`, decided for each lane."""
    return then if left < right else otherwise


@type_callable(if_below)
def _type_of_choice(context: Any) -> Any:
    return lambda a, b, then, otherwise: SIMD if SIMD in (a, b, then, otherwise) else types.float64


@lower_builtin(if_below, types.VarArg(types.Any))
def _choose(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
    result = signature.return_type
    values = [
        context.cast(builder, value, kind, result)
        for value, kind in zip(arguments, signature.args, strict=True)
    ]
    a, b, x, y = (_unpack(builder, value) if result == SIMD else value for value in values)
    chosen = builder.select(builder.fcmp_ordered("<", a, b), x, y)
    return _pack(builder, chosen) if result == SIMD else chosen


def simd_max(value: Number) -> float:
    """The maximum over a vector's lanes, or a float itself; NaN if any lane is NaN.

    Kernels branch on it, since all lanes must take the same branch.
    """
    return float(value)


@intrinsic
def _highest_lane(typingctx: Any, packed: Any) -> Any:
    def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        function = cgutils.get_or_insert_function(
            builder.module,
            ir.FunctionType(ir.DoubleType(), [_VECTOR]),
            f"llvm.vector.reduce.fmaximum.v{WIDTH}f64",
        )
        return builder.call(function, [_unpack(builder, arguments[0])])

    return types.float64(SIMD), generate


make_callable(
    simd_max,
    lambda kind: (lambda x: _highest_lane(x)) if kind == SIMD else simd_max,
    forceinline=True,
)


def is_below(value: Number, limit: float) -> bool:
    """Whether every lane is under a limit set for the sake of accuracy.

    A float is allowed ten times as much: searches run on vectors, and a point that one finds right
    at the limit must not be put beyond it by the different rounding of floats.
    """
    return bool(value < 10 * limit)


make_callable(
    is_below,
    lambda kind, _: (lambda x, limit: simd_max(x) < limit) if kind == SIMD else is_below,
    forceinline=True,
)


@kernel
def perturbed_points(point: Numbers, first: int, step: float) -> Numbers:
    """Points for finite differences: lane j is `point` with `step` added at `first + j`."""
    points = empty(point.size, SIMD)
    for i in range(point.size):
        points[i] = point[i]
        if 0 <= i - first < WIDTH:
            points[i] = with_lane(points[i], i - first, point[i] + step)
    return points


@kernel
def pack_rows(points: Numbers, first: int) -> Numbers:
    """Pack row `first + j` of `points` into lane j; the last row fills any lanes left over."""
    packed = zeros(points.shape[1], SIMD)
    for i in range(points.shape[1]):
        for j in range(WIDTH):
            packed[i] = with_lane(packed[i], j, points[min(first + j, len(points) - 1), i])
    return packed

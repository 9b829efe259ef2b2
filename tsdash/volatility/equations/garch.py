"""ARCH, GARCH, IGARCH and GJR. The level is h; the news is e^2, and e^2 again if e < 0."""

from tsdash.numerics.compiler import inlined
from tsdash.numerics.lanes import Number, if_below


@inlined
def news(shock: Number) -> tuple[Number, Number]:
    square = shock * shock
    return square, if_below(shock, 0.0, square, 0.0)


@inlined
def expected_news(level: Number, negative_share: float) -> tuple[Number, Number]:
    return level, negative_share * level

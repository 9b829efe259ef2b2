"""The ARMA recursion given the first p values, with the shocks before them at zero."""

from tsdash.numerics.allocation import empty, zeros
from tsdash.numerics.compiler import Floats, kernel
from tsdash.numerics.simd import Numbers


@kernel
def conditional_errors(ar: Numbers, ma: Numbers, columns: Floats) -> Numbers:
    """Each column's residuals e_t = x_t - sum_i ar_i x_(t-i) + sum_j ma_j e_(t-j), for t > p."""
    length, width = columns.shape
    errors = empty((length - ar.size, width), ar.dtype)
    for t in range(length - ar.size):
        for c in range(width):
            error = columns[t + ar.size, c]
            for i in range(ar.size):
                error -= ar[i] * columns[t + ar.size - 1 - i, c]
            for j in range(min(ma.size, t)):
                error += ma[j] * errors[t - 1 - j, c]
            errors[t, c] = error
    return errors


@kernel
def conditional_products(ar: Numbers, ma: Numbers, columns: Floats) -> Numbers:
    """The cross-products sum_t e_t e_t' of the columns' conditional residuals (lower triangle)."""
    errors = conditional_errors(ar, ma, columns)
    length, width = errors.shape
    products = zeros((width, width), ar.dtype)
    for t in range(length):
        for c in range(width):
            for other in range(c + 1):
                products[c, other] += errors[t, c] * errors[t, other]
    return products

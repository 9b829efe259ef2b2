"""Numerical machinery shared by all models; it knows nothing of time series."""

from tsdash.numerics import simd_math as simd_math

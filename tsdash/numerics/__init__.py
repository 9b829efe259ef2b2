"""Numerical machinery shared by all models; it knows nothing of time series."""

from tsdash.numerics import lane_math  # noqa: F401 (every kernel may rely on it)

"""Numerical machinery shared by all models; it knows nothing of time series."""

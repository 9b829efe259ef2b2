"""Advice on the differencing and the orders of a series."""

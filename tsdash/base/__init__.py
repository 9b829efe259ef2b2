"""Errors, limits, and the wording of numbers: what every other folder may use."""

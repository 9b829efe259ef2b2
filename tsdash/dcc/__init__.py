"""Dynamic conditional correlations between several series of returns."""

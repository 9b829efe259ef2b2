"""Choosing among models: grids, Auto, shortlists and backtests of risk."""

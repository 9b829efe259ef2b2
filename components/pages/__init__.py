"""The views of the Workbench and the Volatility page: from an `Analysis` to components."""

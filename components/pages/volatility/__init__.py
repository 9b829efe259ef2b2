"""The Volatility page."""

"""Models of a changing variance, and realized volatility."""

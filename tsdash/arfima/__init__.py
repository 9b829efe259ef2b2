"""Long memory: ARMA models of a fractional difference."""

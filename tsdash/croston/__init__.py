"""Croston's method for intermittent demand, with Syntetos and Boylan's correction."""

"""Stochastic volatility: y_t = sqrt(h_t) v_t, ln h_t = mu + phi (ln h_(t-1) - mu) + sigma w_t.

Both estimators work on x_t = ln y_t^2 = ln h_t + ln v_t^2, which is linear in ln h.
"""

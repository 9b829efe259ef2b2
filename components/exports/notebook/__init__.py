"""The engine's results in a notebook, for `tsdash/base/display.py`. No Dash is imported here."""

"""The estimation methods for an ARMA model, one a file.

To add one, write a file like `burg.py`, and name it in `table.py`.
"""

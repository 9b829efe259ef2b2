"""The estimators of an ARMA model, one a file.

To add one, write a file like `burg.py`, and name it in `method.METHODS`.
"""

"""The estimators of an ARMA model, one a file. `tsdash.method` names them."""

"""The functions of `tsdash.__all__`."""

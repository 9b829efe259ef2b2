"""The stages between a file's bytes and its `Table`.

`containers` gives the `cells` of a text or a sheet; `tables` picks one table among them; `body`
parts it from its header; `layouts` turns it into named columns, with `time_index` for their dates;
and `values` reads their numbers.
"""

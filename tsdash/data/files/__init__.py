"""The stages between a file's bytes and its `Table`.

`containers` and `delimited` give `cells`; `body` finds the table among them; `layouts` turns it
into named series, with `time_index` and `numbers` to read its columns.
"""

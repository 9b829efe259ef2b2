"""The stages between a file's bytes and its `Table`.

`containers` and `text` give `cells`; `body` finds the table among them; `layouts` turns it into
named series, with `times` and `numbers` to read its columns.
"""

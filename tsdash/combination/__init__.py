"""The combined forecast of `tsdash.forecast`: several models, their weights and one fan."""

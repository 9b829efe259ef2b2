"""The VAR page: the five steps for several series at once."""

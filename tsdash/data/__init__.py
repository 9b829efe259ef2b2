"""Files and arrays in, clean series on a calendar out; the bundled examples."""

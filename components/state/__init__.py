"""The state of an analysis, and its link."""

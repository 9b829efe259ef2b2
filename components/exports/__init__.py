"""The exports of an analysis: the report, tables and scripts."""

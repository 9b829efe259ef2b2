"""What can be taken away from an analysis: the report, tables and scripts."""

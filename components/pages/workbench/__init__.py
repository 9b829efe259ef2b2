"""The Workbench: one series through the five steps."""

"""Assignments: each student's own series from a hidden process, their answers, and the marks."""

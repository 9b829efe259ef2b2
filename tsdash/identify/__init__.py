"""Transforms, correlograms, and what they suggest."""

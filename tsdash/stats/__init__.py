"""Correlograms, tests, criteria and distributions: arrays in, numbers out."""

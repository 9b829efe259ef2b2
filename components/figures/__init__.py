"""Plotly figures. They draw what they are given and compute no statistics."""

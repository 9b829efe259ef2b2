"""The page's figures as static SVG for the report, since plotly.js is 1.5 MB even compressed.

It draws the part of Plotly's schema that `components/figures` uses.
"""

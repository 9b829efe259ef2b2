"""The settings of an analysis, each declared once for the link, the page and the commands."""

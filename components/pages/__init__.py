"""A folder for each page, with its record in `page.py`, its views and its own callbacks."""

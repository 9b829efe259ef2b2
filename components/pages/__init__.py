"""A folder for each page, with its `Page` in `page.py`, its views and its own callbacks."""

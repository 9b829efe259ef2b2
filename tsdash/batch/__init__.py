"""Auto, its checks and a forecast, for each of many series."""

"""Bounds on what may be asked, the same for the page, the API and the command line."""

MAX_FILE_BYTES = 50_000_000
MIN_OBSERVATIONS = 5
MAX_OBSERVATIONS = 200_000
MAX_ORDER = 40
MAX_SEASONAL_ORDER = 3
MAX_GARCH_ORDER = 12
MAX_GRID_ORDER = 10
MAX_DIFFERENCES = 2
MAX_PERIOD = 366
MAX_LAGS = 1_000
MAX_HORIZON = 1_000
# A model is fitted by way of every model nested in it; this bounds their number.
MAX_NESTED_MODELS = 400
# With gaps, one evaluation of the likelihood costs (length x longest lag squared).
MAX_WORK_WITH_GAPS = 30_000_000

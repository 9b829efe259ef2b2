"""Bounds on what may be asked, the same for the page, the API and the command line."""

MAX_FILE_BYTES = 50_000_000
MAX_UNPACKED_BYTES = 300_000_000  # of a workbook
MAX_WORKBOOK_SECONDS, MAX_WORKBOOK_MEMORY = 180, 2_000_000_000  # to read one
MAX_ROWS = 2_000_000
MAX_CELLS = 50_000_000
MAX_SERIES = 20_000  # in one file
MIN_OBSERVATIONS = 5
MAX_OBSERVATIONS = 200_000
MAX_ARFIMA_OBSERVATIONS = 10_000  # its likelihood costs the square of the length
MAX_ORDER = 40
MAX_SEASONAL_ORDER = 3
MAX_GARCH_ORDER = 12
MAX_GRID_ORDER = 10
MAX_DIFFERENCES = 2
MAX_PERIOD = 366
MAX_TREND = 3
MAX_REGRESSORS = 200
MAX_GARCH_REGRESSORS = 24
MANY_TERMS = 16  # with more regression terms, fits and searches take quicker ways
MAX_FOURIER_PAIRS = 30
MAX_SEASONS = 4
MAX_EVENTS = 50
MAX_EVENT_SEARCH = 20_000  # values
MAX_SPECIAL_DAYS = 300
MAX_METHOD_LAGS = 200
MIN_DRAWS, MAX_DRAWS = 200, 1_000_000
MAX_VAR_SERIES = 20
MAX_VAR_DRAWS = 10_000
MAX_VAR_CELLS = 20_000_000  # in the design of a VAR, or among its resampled responses
MAX_ORIGINS = 200
MAX_SEED = 2**32 - 1
MAX_LAGS = 1_000
MAX_HORIZON = 1_000
MAX_PATH_VALUES = 20_000_000  # paths times steps
# A model is fitted by way of every model nested in it; this bounds their number.
MAX_NESTED_MODELS = 400
MAX_NESTED_GARCH_MODELS = 1_000
# With gaps, one evaluation of the likelihood costs (length x longest lag squared).
MAX_WORK_WITH_GAPS = 30_000_000
# Beyond this period, a search with seasonal terms costs (nested models x lag x (length + lag)).
LONG_PERIOD = 60
MAX_WORK_WITH_LONG_PERIOD = 10_000_000

"""The table of pages, in the order of the navigation."""

from .assignments.page import ASSIGNMENTS_PAGE
from .batch.page import BATCH
from .forecast.page import COMBINED_FORECAST
from .lab.page import LAB
from .var.page import VAR
from .volatility.page import VOLATILITY
from .workbench.page import WORKBENCH

PAGES = {
    page.name: page
    for page in (WORKBENCH, COMBINED_FORECAST, VOLATILITY, VAR, LAB, BATCH, ASSIGNMENTS_PAGE)
}

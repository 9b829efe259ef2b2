"""The whole analysis as one frozen value, which the link's query holds.

Links are kept for good: a parameter may be added, but never renamed or given another meaning.
"""

from dataclasses import dataclass, field, replace
from typing import Any
from urllib.parse import parse_qs, urlencode

from tsdash.data.dialect import AUTOMATIC, OPTIONS, Dialect
from tsdash.fitting import method_for
from tsdash.model.method import ML
from tsdash.model.spec import Spec
from tsdash.settings.table import COMBINED, SETTINGS, Settings
from tsdash.settings.values import Names
from tsdash.stats.differencing import Differencing

from .lab import LAB_PARAMETERS, Lab
from .page import BATCH, HOME
from .var import VAR_PARAMETERS, Var

MAX_SHORTLIST = 8
# A link to Batch with one of these, and no method, means ARIMA: only that takes them.
_FOR_ARIMA = {"transform", "criterion"}
MEASURES = {
    "column": "The column itself",
    "realized": "Realized volatility",
    "returns": "Period returns",
}


@dataclass(frozen=True, kw_only=True)
class State(Settings):
    """The declared settings, the series that they apply to, and the open page, step and panel."""

    data: str
    dialect: Dialect = AUTOMATIC  # how the file is read
    column: str | None = None
    measure: str = ""  # one of MEASURES, to be modelled in place of the column
    page: str = HOME
    step: str = "identify"
    view: str = ""  # one of the step's panels under "More"
    lab: Lab = field(default_factory=Lab)
    var: Var = field(default_factory=Var)
    tour: str = ""
    stop: int = 0  # of the tour, from 1
    shortlist: tuple[str, ...] = ()  # see `shortlist_entries.py`

    def query(self) -> str:
        return "?" + urlencode(self.parameters(), doseq=True, safe="(),;")

    def parameters(self) -> list[tuple[str, object]]:
        """The link's parameters as (name, value) pairs. Most are left out at their defaults."""
        pairs: list[tuple[str, object]] = [("data", self.data), *self.dialect.given.items()]
        pairs += [("measure", self.measure)] if self.measure else []
        pairs += [
            (n, getattr(self, n)) for n, x in _NAVIGATION_DEFAULTS.items() if getattr(self, n) != x
        ]
        pairs += [
            (n, self.as_text(n)) for n, x in SETTINGS.items() if getattr(self, n) != x.default
        ]
        if self.page == BATCH and self.forecaster == COMBINED and _FOR_ARIMA & dict(pairs).keys():
            pairs.append(("forecaster", COMBINED))
        differencing = self.differencing
        pairs += [
            (name, getattr(differencing, name)) for name in "dD" if getattr(differencing, name)
        ]
        pairs.append(("period", differencing.period))
        pairs += [("model", self.model)] if self.model else []
        pairs += self.lab.parameters(self.view if self.page == "lab" else None)
        pairs += self.var.parameters()
        pairs += [("tour", self.tour), ("stop", self.stop)] if self.tour else []
        pairs += [("keep", entry) for entry in self.shortlist]
        return pairs

    def with_model(self, model: Spec | None) -> "State":
        """The state with this model and its differencing; "ml" replaces an unsuitable method."""
        differencing = model.differencing if model else self.differencing
        method = self.method if not model or method_for(model, self.estimator()) else ML.name
        without_model = replace(self, model=None).with_differencing(differencing)
        return replace(without_model, model=model, method=method)

    def with_differencing(self, differencing: Differencing) -> "State":
        """The state with this differencing, which its model takes too.

        The constant is reset if the number of differences changes: a mean is not a drift.
        """
        model = self.model and replace(self.model, differencing=differencing)
        same = differencing.count == self.differencing.count
        constant = self.constant if same else None
        return replace(self, differencing=differencing, model=model, constant=constant)


_NAVIGATION_DEFAULTS: dict[str, object] = {"column": None, "step": "", "page": HOME, "view": ""}
# In the order in which they are read: each may reset those after it, and none those before.
_OF_THE_SERIES = ("data", "dialect", "column", "measure", "series", "treat")
PARAMETERS = (
    *(*_OF_THE_SERIES, "period", "d", "D", "model", "step", "page", "view"),
    *(*SETTINGS, *LAB_PARAMETERS),
    *(name for name in VAR_PARAMETERS if name not in _OF_THE_SERIES),
    *("tour", "stop", "keep"),
)
_REPEATED = {"series", *(name for name in SETTINGS if isinstance(SETTINGS[name].value, Names))}


def settings_in(query: str) -> list[tuple[str, object]]:
    """The known parameters of a query, in the order in which to apply them."""
    given: dict[str, list[Any]] = parse_qs(query.removeprefix("?"), errors="replace")
    options = {name: given[name][0] for name in OPTIONS if name in given}
    given["dialect"] = [options] if options else []  # at once, so that the file is read once
    if given.get("page") == [BATCH] and _FOR_ARIMA & given.keys():
        given.setdefault("forecaster", ["arima"])
    settings: list[tuple[str, object]] = []
    for name in filter(given.__contains__, PARAMETERS):
        if name in _REPEATED:
            settings.append((name, given[name]))
        else:
            count = MAX_SHORTLIST if name == "keep" else 1
            settings += [(name, value) for value in given[name][:count]]
    return settings

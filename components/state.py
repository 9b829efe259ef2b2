"""The whole analysis as one frozen value, which the URL's query holds.

Links are kept for good: a parameter may be added, but never renamed or given another meaning.
"""

from dataclasses import dataclass, field, replace
from typing import Any
from urllib.parse import parse_qs, urlencode

from tsdash.data.dialect import AUTOMATIC, OPTIONS, Dialect
from tsdash.identify.transform import Transform
from tsdash.method import DRAWS, METHODS, Method
from tsdash.regressors import Terms
from tsdash.sample import Preparation, default_constant
from tsdash.spec import Differencing, Spec, StochasticVolatility

from .lab_state import LAB_PARAMETERS, Lab
from .settings import PLAIN_SETTINGS
from .var_state import VAR_PARAMETERS, Var

MAX_SHORTLIST = 8


@dataclass(frozen=True)
class State:
    """None means the default for the series. A model always has the state's differencing."""

    data: str
    dialect: Dialect = AUTOMATIC  # how the file is read
    column: str | None = None
    step: str = "identify"
    page: str = "workbench"
    measure: str = ""  # a series made from the column, to stand in its place
    view: str = ""  # one of the step's panels under "More"
    start: str | None = None
    end: str | None = None
    transform: Transform = field(default_factory=Transform)
    window: int = 0
    trend: int = 0
    dummies: int = 0
    fourier: int = 0
    cycle: float | None = None
    regressor: tuple[str, ...] = ()
    differencing: Differencing = field(default_factory=Differencing)
    model: Spec | None = None
    constant: str | None = None
    method: str = "ml"
    m: int | None = None
    draws: int = DRAWS
    auto: int = 0  # 1 while Auto has yet to choose the model
    lags: int | None = None
    bands: str = "two"
    criterion: str = "aicc"
    convention: str = "standard"
    max_p: int = 5
    max_q: int = 5
    stderr: str = "hessian"
    hypothesis: str | None = None
    horizon: int | None = None
    intervals: str = "gaussian"
    future: str | None = None
    origins: int | None = None
    known: int = 0  # 1 if a backtest may use the regressors' real future
    returns: int = 0  # 1 to forecast returns as they are
    level: str = "99"
    interval: str = "5min"
    sort: str = "status"  # of a batch, by this column; falling, after a minus
    first: int = 0  # the first row shown
    projector: int = 0
    lab: Lab = field(default_factory=Lab)
    var: Var = field(default_factory=Var)
    tour: str = ""
    stop: int = 0  # of the tour, from 1
    shortlist: tuple[str, ...] = ()  # see `entries`

    @property
    def section(self) -> str:
        """The step, or the page that has none."""
        return {"workbench": self.step, "var": f"var-{self.step}"}.get(self.page, self.page)

    @property
    def constant_kind(self) -> str:
        return self.constant or default_constant(self.differencing)

    @property
    def preparation(self) -> Preparation:
        cycle = self.cycle if self.fourier else None
        terms = Terms(self.trend, bool(self.dummies), self.fourier, cycle, self.regressor)
        return Preparation(self.transform, self.window, terms)

    def estimator(self, name: str = "") -> Method:
        """By default, the chosen one."""
        name = name or self.method
        is_sv = bool(self.model and isinstance(self.model.variance, StochasticVolatility))
        draws = self.draws if is_sv and name in ("ml", "mcmc") else DRAWS
        return Method(name, self.m if METHODS[name].takes_m else None, draws)

    def query(self) -> str:
        return "?" + urlencode(self.parameters(), doseq=True, safe="(),;")

    def parameters(self) -> list[tuple[str, object]]:
        """Those of its link."""
        blank = State(self.data, step="")
        pairs: list[tuple[str, object]] = [("data", self.data), *self.dialect.given.items()]
        pairs += [("measure", self.measure)] if self.measure else []
        pairs += [
            (name, getattr(self, name))
            for name in PLAIN_SETTINGS
            if getattr(self, name) != getattr(blank, name)
        ]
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
        """A method that cannot fit it gives way to maximum likelihood."""
        differencing = model.differencing if model else self.differencing
        method = self.method if not model or self.estimator().suits(model) else "ml"
        return replace(self.with_differencing(differencing), model=model, method=method)

    def with_differencing(self, differencing: Differencing) -> "State":
        """The model follows. A mean and a drift are different things, so the constant resets."""
        model = self.model and replace(self.model, differencing=differencing)
        same = differencing.count == self.differencing.count
        constant = self.constant if same else None
        return replace(self, differencing=differencing, model=model, constant=constant)


# In the order they are read: each may reset those after it, and none those before.
_FIRST = ("data", "dialect", "column", "measure", "period", "d", "D", "model")
PARAMETERS = tuple(
    dict.fromkeys(
        (*_FIRST, *PLAIN_SETTINGS, *LAB_PARAMETERS, *VAR_PARAMETERS, "tour", "stop", "keep")
    )
)


def settings_in(query: str) -> list[tuple[str, object]]:
    """The known parameters of a query, in the order in which to apply them."""
    given: dict[str, list[Any]] = parse_qs(query.removeprefix("?"), errors="replace")
    options = {name: given[name][0] for name in OPTIONS if name in given}
    given["dialect"] = [options] if options else []  # at once, so that the file is read once
    settings: list[tuple[str, object]] = []
    for name in filter(given.__contains__, PARAMETERS):
        if name in ("regressor", "series"):
            settings.append((name, given[name]))
        else:
            count = MAX_SHORTLIST if name == "keep" else 1
            settings += [(name, value) for value in given[name][:count]]
    return settings

"""Whether large residuals cluster because the variance changes, or because of a few events."""

from weakref import WeakKeyDictionary

from tsdash.arima.fit import as_arima_fit
from tsdash.arima.grids import grid_base
from tsdash.arima.working_model import fit_of, working_fit
from tsdash.identification.events import finding_events
from tsdash.model.events import Event
from tsdash.model.fit import Fit
from tsdash.numerics.jobs import finish
from tsdash.stats.correlogram import correlogram
from tsdash.stats.hypotheses import SIGNIFICANCE
from tsdash.stats.portmanteau import ljung_box
from tsdash.stats.robust import clustering_pvalue

_FEW = 5
_BEYOND_DOUBT = 1e-6
_known: WeakKeyDictionary[Fit, tuple[Event, ...]] = WeakKeyDictionary()


def squares_pvalue(fit: Fit, lags: int = 10) -> float:
    """The p-value of McLeod and Li's test on the residuals."""
    squares = (fit.residuals / fit.volatility).to_numpy() ** 2
    return float(ljung_box(correlogram(squares, lags))["pvalue"].iloc[-1])


def events_behind_clustering(fit: Fit) -> tuple[Event, ...]:
    """The few events without which McLeod-Li no longer rejects; none if there are no such."""
    if fit not in _known:
        _known[fit] = _search(fit)
    return _known[fit]


def _search(fit: Fit) -> tuple[Event, ...]:
    spec = grid_base(fit.spec)
    if not spec or clustering_pvalue(fit.residuals.to_numpy()) < _BEYOND_DOUBT:
        return ()
    if fit.sample.regressors.are_many and spec.size > 3:  # slow to fit again
        base = working_fit(fit.sample)
    elif fit.method == "ml" and fit.constant.kind != "sample":
        base = as_arima_fit(fit)
    else:
        base = fit_of(fit.sample, spec, fit.constant.kind.replace("sample", "estimate"))
    found = finish(finding_events(base))
    events = found.sample.preparation.terms.events[len(fit.sample.preparation.terms.events) :]
    return events if len(events) <= _FEW and squares_pvalue(found) >= SIGNIFICANCE / 5 else ()

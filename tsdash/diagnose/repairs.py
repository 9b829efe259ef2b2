"""What to try when a residual check fails."""

from tsdash.base.errors import InputError
from tsdash.base.words import listed
from tsdash.fitting import family_of
from tsdash.identification.clustering import events_behind_clustering
from tsdash.model.checks import CLUSTERING, SHAPE, ResidualChecks
from tsdash.model.events import Event
from tsdash.model.fit import Fit
from tsdash.model.repair import Repair, logs_for_clustering


def repair(fit: Fit, checks: ResidualChecks, fault: str) -> Repair | None:
    """Events that explain a fault, or else the family's advice; None if there is no repair."""
    if events := _events_behind(fit, checks, fault):
        given = fit.sample.preparation.terms.events
        text = f"Add {listed(events) if len(events) < 3 else f'{len(events)} events'}"
        return Repair(text, {"events": list(map(str, (*given, *events)))})
    try:
        return family_of(fit.spec).repair(fit, checks, fault)
    except InputError:  # an order at its limit
        return None


def _events_behind(fit: Fit, checks: ResidualChecks, fault: str) -> tuple[Event, ...]:
    """Logs come first where they may help, since growing swings also look like outliers."""
    if fault not in (CLUSTERING, SHAPE) or logs_for_clustering(fit):
        return ()
    return events_behind_clustering(fit) if fault == CLUSTERING or len(checks.outliers) else ()

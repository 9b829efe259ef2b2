"""What to try when a residual check fails."""

from tsdash.base.errors import InputError
from tsdash.fitting import family_of
from tsdash.model.checks import ResidualChecks
from tsdash.model.fit import Fit
from tsdash.model.repair import Repair


def repair(fit: Fit, checks: ResidualChecks, fault: str) -> Repair | None:
    """The family's advice on one fault; None if the model has no room for a repair."""
    try:
        return family_of(fit.spec).repair(fit, checks, fault)
    except InputError:  # an order at its limit
        return None

"""The grids of GARCH-type models: over the orders, or over the equation and the errors."""

from dataclasses import replace

from tsdash.arima.grids import requested_mean
from tsdash.base import limits
from tsdash.base.errors import whole_number
from tsdash.model.family import GridModels, GridRequest, Position
from tsdash.model.spec import Spec
from tsdash.stats.differencing import Differencing
from tsdash.stats.distributions import ERRORS
from tsdash.volatility.garch.spec import KINDS, Garch, GarchSpec, with_garch


def garch_specs(base: GarchSpec, max_p: int, max_q: int) -> dict[Position, GarchSpec]:
    """The models of a grid over the orders of the variance equation, around `base`."""
    garch = base.garch
    qs = range(KINDS[garch.kind].least_q, max_q + 1)
    return {
        (p, q): with_garch(base, replace(garch, p=p, q=q)) for p in range(1, max_p + 1) for q in qs
    }


def family_specs(base: GarchSpec) -> dict[Position, GarchSpec]:
    """Every variance equation with every distribution of the errors, at the orders of `base`."""
    garch = base.garch
    return {
        (kind, errors): with_garch(base, replace(garch, q=garch.q or 1, kind=kind, errors=errors))
        for kind in KINDS
        for errors in ERRORS
    }


def garch_base(spec: Spec | None, differencing: Differencing) -> GarchSpec:
    """The model to build a grid around: `spec` if it is GARCH-type, or else GARCH(1,1)."""
    return spec if isinstance(spec, GarchSpec) else GarchSpec(differencing=differencing)


def orders_grid(kind: str, asked: GridRequest) -> GridModels:
    """The grid of every number of lagged shocks and variances, for one variance equation."""
    mean = requested_mean(asked)
    max_p = whole_number("max_p", asked.max_p, 1, limits.MAX_GRID_ORDER)
    max_q = whole_number("max_q", asked.max_q, KINDS[kind].least_q, limits.MAX_GRID_ORDER)
    base = with_garch(mean, Garch(1, 1, kind, asked.errors))
    return GridModels(garch_specs(base, max_p, max_q), "pq")


def kinds_grid(asked: GridRequest) -> GridModels:
    """The grid of every variance equation at orders (1,1), by every error distribution."""
    base = with_garch(requested_mean(asked), Garch(1, 1))
    return GridModels(family_specs(base), ("family", "errors"))

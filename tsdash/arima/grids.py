"""The grids of ARIMA models: over p and q, or over P and Q."""

from dataclasses import replace

from tsdash.arima.spec import ArimaSpec
from tsdash.base import limits
from tsdash.base.errors import InputError, whole_number
from tsdash.model.family import GridModels, GridRequest, Position
from tsdash.model.spec import Spec


def arima_specs(
    base: ArimaSpec, max_p: int, max_q: int, axes: str = "pq"
) -> dict[Position, ArimaSpec]:
    """The models of a grid over p and q, or over P and Q for `axes` "PQ", around `base`."""
    ar, ma = axes[0], axes[1]
    plain = base.mean.with_lags(ar, ()).with_lags(ma, ())
    return {
        (p, q): replace(plain, **{ar: p, ma: q})  # type: ignore[arg-type]
        for p in range(max_p + 1)
        for q in range(max_q + 1)
    }


def grid_base(spec: Spec | None) -> ArimaSpec | None:
    """`spec` if it is a plain ARIMA model, around which a grid can be built; otherwise None."""
    return spec if type(spec) is ArimaSpec else None


def grid_reaches(spec: Spec, wanted: Spec, max_p: int) -> bool:
    """Whether the grid of p and q around `spec` has `wanted`, or a model much like it."""
    base, target = grid_base(spec), grid_base(wanted)
    if not (base and target):
        return False
    is_long = max(target.p, target.q) > max(max_p, base.p + 1, base.q + 1)
    return not is_long and len({(x.P, x.Q, x.differencing) for x in (base, target)}) == 1


def requested_mean(asked: GridRequest) -> ArimaSpec:
    """The ARIMA model with the orders and the differencing of a grid request."""
    return ArimaSpec(asked.p, asked.q, asked.P, asked.Q, differencing=asked.differencing)


def regular_grid(asked: GridRequest) -> GridModels:
    """The grid of every p and q, at the given P and Q."""
    _refuse_unused("arima", "p, q", asked.p or asked.q or asked.errors != "normal")
    base = requested_mean(asked)
    max_p = whole_number("max_p", asked.max_p, 0, limits.MAX_GRID_ORDER)
    max_q = whole_number("max_q", asked.max_q, 0, limits.MAX_GRID_ORDER)
    return GridModels(arima_specs(base, max_p, max_q), "pq")


def seasonal_grid(asked: GridRequest) -> GridModels:
    """The grid of every P and Q, at the given p and q."""
    _refuse_unused("seasonal", "P, Q", asked.P or asked.Q or asked.errors != "normal")
    base = requested_mean(asked)
    max_P = whole_number("max_P", asked.max_P, 0, limits.MAX_SEASONAL_ORDER)
    max_Q = whole_number("max_Q", asked.max_Q, 0, limits.MAX_SEASONAL_ORDER)
    return GridModels(arima_specs(base, max_P, max_Q, "PQ"), "PQ")


def _refuse_unused(grid: str, orders: str, are_given: object) -> None:
    if are_given:
        raise InputError(
            f"A grid of the family {grid} takes no {orders} or errors: leave them out."
        )

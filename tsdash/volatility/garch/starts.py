"""Where the search for a GARCH-type model's maximum begins."""

from collections.abc import Iterator, Sequence

from tsdash.numerics.compiler import Floats
from tsdash.volatility.garch.coordinates import T_BOUNDS, parameters_at, point_of
from tsdash.volatility.garch.layout import GED, ParameterLayout, names

Named = dict[str, float]

_TYPICAL_SUMS = ((0.08, 0.9), (0.2, 0.55), (0.9, 0.05), (0.02, 0.975))  # of alpha and beta
_TYPICAL_IN_LOGS = ((0.14, 0.97), (0.3, 0.6), (0.5, 0.05), (0.05, 0.995))
_NUDGE = 0.01


def starts(layout: ParameterLayout, ranked: Sequence[Named]) -> Iterator[Floats]:
    """Yield starting points, the most promising first.

    `ranked` are the nested models' maxima, from the highest down.
    """
    for values in _candidates(layout, ranked):
        yield embedded(layout, _nudged(layout, values))
    if layout.is_integrated:  # all but a constant variance, which the others approach too slowly
        base = ranked[0] if ranked else {}
        mean = {name: x for name, x in base.items() if not name.startswith(("alpha", "beta"))}
        yield embedded(layout, mean | {"omega": 1e-6, "alpha1": 1e-5, "beta1": 1.0})


def embedded(layout: ParameterLayout, values: Named) -> Floats:
    """The optimiser's point for named parameters; any left out is set to have no effect."""
    normal = 2.0 if layout.errors == GED else T_BOUNDS[0]
    return point_of(layout, [values.get(name, normal * (name == "nu")) for name in names(layout)])


def named(layout: ParameterLayout, point: Floats) -> Named:
    """The parameters at one of the optimiser's points, by name."""
    return dict(zip(names(layout), parameters_at(layout, point).tolist(), strict=True))


def _candidates(layout: ParameterLayout, ranked: Sequence[Named]) -> Iterator[Named]:
    base: Named = {}
    for values in reversed(ranked):  # each parameter from the best model that has it
        base |= values
    if "omega" in base and (not layout.variances or "beta1" in base):
        yield base
    typical: Sequence[tuple[float, float]] = _TYPICAL_IN_LOGS if layout.is_log else _TYPICAL_SUMS
    if not layout.is_log:
        base = {name: value for name, value in base.items() if not name.startswith("gamma")}
    p, q = layout.shocks, layout.variances
    if p == 1 and not q:  # one coefficient: a small and a large value cover it
        typical = typical[::2]
    memories = [(alpha, [beta / max(q, 1)] * q) for alpha, beta in typical]
    memories += [(0.1, [0.85 * (j == lag) for j in range(q)]) for lag in range(1, q)]
    for alpha, betas in memories:
        lags = {f"alpha{i + 1}": alpha / p for i in range(p)}
        lags |= {f"beta{j + 1}": beta for j, beta in enumerate(betas)}
        omega = alpha / 10 if layout.is_integrated else 1 - alpha - sum(betas)
        yield base | lags | {"omega": 0.0 if layout.is_log else omega}
    if len(ranked) > 1 or (q and ranked and "beta1" not in ranked[0]):
        yield from ranked
    if layout.p and layout.q:  # nearly cancelling factors, as for ARMA
        arma = {name: 0.0 for name in base if name.startswith(("ar", "ma"))}
        yield from (ranked[0] | arma | {"ar1": root, "ma1": root} for root in (0.9, -0.9))


def _nudged(layout: ParameterLayout, values: Named) -> Named:
    """Move the parameters off their bounds, where a zero gradient would trap the search."""
    values = {"nu": 1.4 if layout.errors == GED else 1 / 8} | values
    if layout.errors != GED:
        values["nu"] = min(max(values["nu"], _NUDGE), 0.45)
    if layout.is_log:
        return values
    lags = [name for name in names(layout) if name.startswith(("alpha", "beta"))]
    values |= {name: max(values.get(name, 0), _NUDGE) for name in lags}
    for lag in range(1, layout.shocks + 1):
        values[f"gamma{lag}"] = max(values.get(f"gamma{lag}", 0), _NUDGE - values[f"alpha{lag}"])
    total = sum(values[name] for name in lags) if layout.is_integrated else 1
    return (
        values
        | {name: values[name] / total for name in lags}
        | {"omega": max(values["omega"], 1e-4)}
    )

"""A GARCH-type model in the form that the kernels take, and the models nested in it."""

from functools import lru_cache
from typing import NamedTuple

from tsdash.stats.distributions import ERRORS
from tsdash.volatility.garch.spec import IN_MEAN, KINDS, GarchSpec
from tsdash.volatility.garch.variances import EQUATIONS

NORMAL, STUDENT, GED, SKEWED = range(len(ERRORS))
NOTHING, VARIANCE, SD = range(len(IN_MEAN))


class ParameterLayout(NamedTuple):
    """The structure of a GARCH-type model in integers, which lays out its parameter vector.

    Parameters stand in the order of `names`. The AR and MA ones are the c of 1 - c_1 B - ..., and a
    t has 1 / nu in place of nu.
    """

    means: int  # 1 if the mean is estimated
    p: int
    q: int
    P: int
    Q: int
    period: int
    in_mean: int
    shocks: int
    variances: int
    errors: int
    kind: int  # this and the rest are a `Kind`, in numbers
    equation: int
    has_gammas: int
    is_log: int
    is_integrated: int

    @property
    def has_kinks(self) -> bool:
        """Whether the likelihood depends on |e|, and so is not smooth in the mean's parameters."""
        return bool(self.is_log) or self.errors == GED

    @classmethod
    def of(cls, spec: GarchSpec, estimates_mean: bool) -> "ParameterLayout":
        garch = spec.garch
        return cls(
            int(estimates_mean),
            *spec.orders,
            int(spec.differencing.period),
            list(IN_MEAN).index(garch.in_mean),
            int(garch.p),
            int(garch.q),
            list(ERRORS).index(garch.errors),
            **_in_numbers(garch.kind),
        )


def _in_numbers(name: str) -> dict[str, int]:
    kind = KINDS[name]
    return {
        "kind": list(KINDS).index(name),
        "equation": list(EQUATIONS).index(kind.equation),
        "has_gammas": int(kind.has_gammas),
        "is_log": int(kind.is_log),
        "is_integrated": int(kind.is_integrated),
    }


@lru_cache(4096)
def names(layout: ParameterLayout) -> tuple[str, ...]:
    """The names of the parameters, in their order in the vector."""

    def numbered(**counts: int) -> list[str]:
        return [f"{name}{lag + 1}" for name, count in counts.items() for lag in range(count)]

    return (
        *["mean"] * layout.means,
        *numbered(ar=layout.p, ma=layout.q, sar=layout.P, sma=layout.Q),
        *["delta"] * (layout.in_mean != NOTHING),
        "omega",
        *numbered(
            alpha=layout.shocks, gamma=layout.shocks * layout.has_gammas, beta=layout.variances
        ),
        *["nu"] * (layout.errors != NORMAL),
        *["skew"] * (layout.errors == SKEWED),
    )


@lru_cache(4096)
def nested(layout: ParameterLayout) -> tuple[ParameterLayout, ...]:
    """The models that one more restriction on this one gives."""
    least = {"p": 0, "q": 0, "P": 0, "Q": 0, "shocks": 1, "variances": layout.is_integrated}
    steps = [
        {name: getattr(layout, name) - 1} for name in least if getattr(layout, name) > least[name]
    ]
    if layout.in_mean != NOTHING:
        steps.append({"in_mean": NOTHING})
    smaller = list(KINDS.values())[layout.kind].contains
    if smaller and layout.variances >= KINDS[smaller].least_q:
        steps.append(_in_numbers(smaller))
    if layout.errors != NORMAL:
        steps.append({"errors": STUDENT if layout.errors == SKEWED else NORMAL})
    return tuple(layout._replace(**step) for step in steps)


@lru_cache(256)
def all_nested(layout: ParameterLayout, most: int | None = None) -> tuple[ParameterLayout, ...]:
    """Every nested model, the smaller first and `layout` last. It stops early beyond `most`."""
    found: dict[ParameterLayout, None] = {}

    def visit(model: ParameterLayout) -> None:
        if model not in found and (most is None or len(found) <= most):
            for smaller in nested(model):
                visit(smaller)
            found[model] = None

    visit(layout)
    return tuple(found)

"""The variance equations, one a file. `recursion` runs them all in the form

    level_t = omega + sum_i (alpha_i size_(t-i) + gamma_i sign_(t-i)) + sum_j beta_j level_(t-j),

where the level is h or ln h. To add one, write a file with the members of `VarianceEquation`, and
name it in `spec.KINDS`.
"""

import importlib
import pkgutil
from collections.abc import Callable
from typing import Any, Protocol, cast

from tsdash.numerics.compiler import Floats, inlined
from tsdash.numerics.simd import Number
from tsdash.stats.distributions import Distribution
from tsdash.volatility.fit import ImpliedValue
from tsdash.volatility.garch.spec import KINDS


class VarianceEquation(Protocol):
    """The members of a variance equation's module. Both news functions must be `@inlined`."""

    SIZE: str  # as text, with {0} for the lag
    SIGN: str
    SIGN_NOTE: str  # explains any symbol in SIGN

    def news(self, shock: Number, level: Number) -> tuple[Number, Number]:
        """The size and sign terms of a shock, which comes standardised if the level is ln h."""

    def expected_news(self, level: Number, negative_share: float) -> tuple[Number, Number]:
        """The expectations of the size and sign terms; `negative_share` is E z^2 1(z < 0)."""

    def moments(
        self, omega: float, weights: Floats, distribution: Distribution, terms: int = ...
    ) -> tuple[ImpliedValue, ImpliedValue]:
        """The long-run variance and the kurtosis. The rows of `weights` are alpha, gamma, beta."""


EQUATIONS = {
    file.name: cast(VarianceEquation, importlib.import_module(f"{__name__}.{file.name}"))
    for file in pkgutil.iter_modules(__path__)
}


def equation_of(kind: str) -> VarianceEquation:
    """The module with the variance equation of a kind in `spec.KINDS`."""
    return EQUATIONS[KINDS[kind].equation]


def variance_ar(kind: str, weights: Floats, distribution: Distribution) -> Floats:
    """The AR coefficients of h, or ln h, once the news is replaced by its expectation."""
    alpha, gamma, beta = weights
    size, sign = equation_of(kind).expected_news(1.0, distribution.negative_share)
    return alpha * size + gamma * sign + beta


def _by_number(member: str, number: int = 0) -> Callable[..., tuple[Number, Number]]:
    """Dispatch to one member of an equation by its number, as a chain of ifs for kernels."""
    own = getattr(list(EQUATIONS.values())[number], member)

    def last(equation: int, first: Any, second: Any) -> Any:
        return own(first, second)

    if number == len(EQUATIONS) - 1:
        return inlined(last)
    later = _by_number(member, number + 1)

    def choose(equation: int, first: Any, second: Any) -> Any:
        return own(first, second) if equation == number else later(equation, first, second)

    return inlined(choose)


news, expected_news = _by_number("news"), _by_number("expected_news")

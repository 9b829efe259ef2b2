"""The distributions of standardised shocks. Each has mean 0 and variance 1."""

import math
from abc import ABC, abstractmethod
from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np
from scipy import special

from tsdash.base.caching import cached_property
from tsdash.base.errors import InputError
from tsdash.numerics.compiler import Floats

_STEP = 1 / 64
_DOUBLY_EXPONENTIAL = np.arange(-4, 5, _STEP)

# The distributions that a model's errors can have, by their names in model text.
ERRORS = {"normal": "normal", "t": "Student's t", "ged": "GED", "skewt": "skewed t"}


class Distribution(ABC):
    """A distribution with mean 0 and variance 1."""

    title: str

    @abstractmethod
    def pdf(self, z: Floats) -> Floats: ...

    @abstractmethod
    def cdf(self, z: Floats) -> Floats: ...

    @abstractmethod
    def ppf(self, shares: Floats) -> Floats: ...

    @property
    def is_symmetric(self) -> bool:
        return True

    @property
    def has_kurtosis(self) -> bool:
        return True

    @property
    def tail_rate(self) -> float:
        """The exponential rate of the tails: E exp(c |z|) is finite for every c below it."""
        return 0.0

    def scores(self, z: Floats) -> Floats:
        """The normal scores Phi^-1(F(z)), which are standard normal if z has this cdf F."""
        return special.ndtri(np.clip(self.cdf(z), 1e-16, 1 - 1e-16))

    def nodes(self, split: float = 0.0) -> tuple[Floats, Floats]:
        """Quadrature points and weights for expectations of a function with a kink at `split`.

        The points crowd towards it and thin out doubly exponentially, so that heavy tails cost
        nothing.
        """
        distances = np.exp(np.pi / 2 * np.sinh(_DOUBLY_EXPONENTIAL))
        widths = distances * np.pi / 2 * np.cosh(_DOUBLY_EXPONENTIAL) * _STEP
        z = np.append(split - distances, split + distances)
        with np.errstate(over="ignore"):
            weights = np.tile(widths, 2) * self.pdf(z)
        return z[weights > 0], weights[weights > 0]

    def moment(self, power: int, below: float = math.inf) -> float:
        """The partial moment E z^power 1(z < below)."""
        z, weights = self.nodes(below if math.isfinite(below) else 0.0)
        return float(weights @ (z**power * (z < below)))

    @cached_property
    def negative_share(self) -> float:
        """The share of the variance that comes from negative values, E z^2 1(z < 0)."""
        return 0.5 if self.is_symmetric else self.moment(2, below=0.0)

    def tail(self, share: float) -> tuple[float, float]:
        """The quantile at probability `share`, and the mean of z below that quantile."""
        quantile = float(self.ppf(np.array([share]))[0])
        return quantile, self.moment(1, below=quantile) / share


@dataclass(frozen=True)
class Normal(Distribution):
    title = "normal"

    def pdf(self, z: Floats) -> Floats:
        return np.exp(-(z**2) / 2) / math.sqrt(math.tau)

    def cdf(self, z: Floats) -> Floats:
        return special.ndtr(z)

    def ppf(self, shares: Floats) -> Floats:
        return special.ndtri(shares)

    def scores(self, z: Floats) -> Floats:
        return z

    @property
    def tail_rate(self) -> float:
        return math.inf


@dataclass(frozen=True)
class StudentT(Distribution):
    """Student's t with unit variance, or Hansen's skewed t if `skew` is not zero.

    b z + a is a unit-variance t, stretched by 1 - skew below zero and by 1 + skew above. With c
    that t's density at zero, a = 4 skew c (nu - 2) / (nu - 1) and b^2 = 1 + 3 skew^2 - a^2.
    """

    nu: float
    skew: float = 0.0

    @property
    def title(self) -> str:  # type: ignore[override]
        return "skewed t" if self.skew else "Student's t"

    @cached_property
    def _constants(self) -> tuple[float, float, float]:
        nu = self.nu
        c = special.poch(nu / 2, 0.5) / math.sqrt(math.pi * (nu - 2))
        a = 4 * self.skew * c * (nu - 2) / (nu - 1)
        return a, math.sqrt(1 + 3 * self.skew**2 - a**2), c

    def _unstretched(self, z: Floats) -> tuple[Floats, Floats]:
        a, b, _ = self._constants
        stretch = 1 + self.skew * np.where(b * z + a < 0, -1, 1)
        return (b * z + a) / stretch, stretch

    def pdf(self, z: Floats) -> Floats:
        _, b, c = self._constants
        logs = np.log1p(self._unstretched(z)[0] ** 2 / (self.nu - 2))
        return b * c * np.exp(-(self.nu + 1) / 2 * logs)

    def cdf(self, z: Floats) -> Floats:
        x, stretch = self._unstretched(z)
        tail = stretch * special.stdtr(self.nu, -np.abs(x) * math.sqrt(self.nu / (self.nu - 2)))
        return np.where(x < 0, tail, 1 - tail)

    def ppf(self, shares: Floats) -> Floats:
        a, b, _ = self._constants
        side = np.where(shares < (1 - self.skew) / 2, -1, 1)
        stretch, tail = 1 + side * self.skew, np.where(side < 0, shares, 1 - shares)
        x = -side * special.stdtrit(self.nu, tail / stretch) * math.sqrt(1 - 2 / self.nu)
        return (x * stretch - a) / b

    @property
    def is_symmetric(self) -> bool:
        return not self.skew

    @property
    def has_kurtosis(self) -> bool:
        return self.nu > 4


@dataclass(frozen=True)
class Ged(Distribution):
    """The generalised error distribution with unit variance.

    Its density is nu exp(-|z / w|^nu) / (2 w Gamma(1 / nu)), w^2 = Gamma(1 / nu) / Gamma(3 / nu).
    """

    nu: float
    title = "GED"

    @property
    def _width(self) -> float:
        return math.exp((math.lgamma(1 / self.nu) - math.lgamma(3 / self.nu)) / 2)

    def pdf(self, z: Floats) -> Floats:
        height = self.nu / (2 * self._width * math.gamma(1 / self.nu))
        return height * np.exp(-(np.abs(z / self._width) ** self.nu))

    def cdf(self, z: Floats) -> Floats:
        tail = special.gammaincc(1 / self.nu, np.abs(z / self._width) ** self.nu) / 2
        return np.where(z < 0, tail, 1 - tail)

    def ppf(self, shares: Floats) -> Floats:
        powers = special.gammainccinv(1 / self.nu, 2 * np.minimum(shares, 1 - shares))
        return np.sign(shares - 0.5) * self._width * powers ** (1 / self.nu)

    @property
    def tail_rate(self) -> float:
        return math.inf if self.nu > 1 else 0.0


@dataclass(frozen=True)
class NormalMixture(Distribution):
    """A normal whose log variance is itself normal, with standard deviation `spread`."""

    spread: float
    title = "normal mixture"

    @cached_property
    def _parts(self) -> tuple[Floats, Floats]:
        points, weights = special.roots_hermitenorm(40)
        return np.exp((self.spread * points - self.spread**2 / 2) / 2), weights / weights.sum()

    def pdf(self, z: Floats) -> Floats:
        sds, weights = self._parts
        return Normal().pdf(z[..., None] / sds) @ (weights / sds)

    def cdf(self, z: Floats) -> Floats:
        sds, weights = self._parts
        return special.ndtr(z[..., None] / sds) @ weights

    def ppf(self, shares: Floats) -> Floats:
        z = -np.sinh(np.linspace(14, 0, 4000)) / 1000
        scores = special.ndtri(np.maximum(self.cdf(z), 1e-300))
        return -np.sign(shares - 0.5) * np.interp(-np.abs(special.ndtri(shares)), scores, z)


def distribution_named(errors: str, params: Mapping[str, float]) -> Distribution:
    """The distribution called `errors` in `ERRORS`, with its nu and skew from `params`."""
    if errors == "normal":
        return Normal()
    nu, skew, least = params["nu"], params.get("skew", 0.0), 0.1 if errors == "ged" else 2
    if not (nu > least and abs(skew) < 1):
        raise InputError(
            f"There is no such law: keep nu above {least} and skew between -1 and 1.", "params"
        )
    return Ged(nu) if errors == "ged" else StudentT(nu, skew)

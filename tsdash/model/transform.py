"""The log, Box-Cox and returns transforms, and their inverses for forecasts."""

from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd
from scipy import special

from tsdash.base.errors import InputError, quoted
from tsdash.data.series import place
from tsdash.numerics.compiler import Floats
from tsdash.stats.guerrero import suggested_power

LARGEST_POWER = 2.0
SUGGESTED, LOG_RETURN, PERCENT_CHANGE = "box-cox", "log-return", "percent-change"
AUTOMATIC = "auto"
_TITLES = {
    AUTOMATIC: "the transform that fits best",
    SUGGESTED: "Box-Cox with the suggested lambda",
    LOG_RETURN: "log returns",
    PERCENT_CHANGE: "percent changes",
}


@dataclass(frozen=True)
class Transform:
    """The Box-Cox transform z = (y^power - 1) / power: ln y at power 0, and y with no power.

    Values are handled as deviations from the transform of a reference value r in the midst of the
    data, z - z(r) = r^power z(y / r), so that neither units nor a large offset cost any digits.

    A `name` stands for a transform with no fixed power: Box-Cox with a lambda that each sample
    chooses, ln(y_t / y_(t-1)), 100 (y_t / y_(t-1) - 1), or one that is yet to be chosen.
    """

    power: float | None = None
    name: str = ""

    @classmethod
    def parse(cls, value: Any) -> "Transform":
        if value is None or (isinstance(value, str) and value.lower() in ("", "none")):
            return cls()
        if str(value).lower() in _TITLES:
            return cls(name=str(value).lower())
        try:
            power = 0.0 if str(value).lower() == "log" else float(str(value))
        except ValueError:
            power = np.nan
        if not abs(power) <= LARGEST_POWER:
            raise InputError(
                f"{quoted(value)} is not a transform: use none, log, {', '.join(_TITLES)} "
                f"or a Box-Cox lambda from {-LARGEST_POWER:g} to {LARGEST_POWER:g}.",
                "transform",
            )
        return cls(power)

    def __str__(self) -> str:
        """The text that `parse` reads back."""
        if self.power is None:
            return self.name or "none"
        return repr(self.power).removesuffix(".0") if self.power else "log"

    @property
    def title(self) -> str:
        if self.power is None:
            return _TITLES.get(self.name, "no transform")
        return f"Box-Cox {self}" if self.power else "log"

    @property
    def takes_changes(self) -> bool:
        """Whether it turns prices into log returns or percent changes."""
        return self.name in (LOG_RETURN, PERCENT_CHANGE)

    def check(self, series: pd.Series) -> None:
        """Raise `InputError` if a value lies outside the transform's domain."""
        if self == Transform():
            return
        takes_zero = self.name == SUGGESTED or (self.power or 0) > 0
        outside = (series < 0 if takes_zero else series <= 0).to_numpy()
        if outside.any():
            at = int(np.argmax(outside))
            needs = "values of zero or more" if takes_zero else "values above zero"
            other = "" if (series < 0).any() else " or a Box-Cox lambda above 0"
            raise InputError(
                f"The transform ({self.title}) needs {needs}, but {place(series.index, at)} "
                f"is {series.iloc[at]:g}: use no transform{other}.",
                "transform",
            )

    def chosen_for(self, series: pd.Series, period: int) -> "Transform":
        """This transform, with a suggested lambda replaced by Guerrero's for the series."""
        if self.name != SUGGESTED:
            return self
        return Transform(suggested_power(series.to_numpy(), period))

    def changes(self, series: pd.Series) -> pd.Series:
        """The series' returns, one value shorter, if it `takes_changes`; otherwise the series."""
        if not self.takes_changes:
            return series
        growth = (series.diff() / series.shift()).iloc[1:]
        return np.log1p(growth) if self.name == LOG_RETURN else 100 * growth

    def accumulate(self, changes: Floats, latest: float) -> Floats:
        """Compound each row of returns from the price `latest`. A fall of 100 % ends at zero."""
        if self.name == LOG_RETURN:
            return latest * np.exp(changes.cumsum(axis=-1))
        return latest * np.maximum(1 + changes / 100, 0).cumprod(axis=-1)

    def of(self, value: float) -> float:
        """The Box-Cox transform of one value."""
        return value if self.power is None else float(special.boxcox(value, self.power))

    def deviations(self, values: Floats, reference: float) -> Floats:
        """z(values) - z(reference), computed without cancellation."""
        if self.power is None:
            return values - reference
        return reference**self.power * special.boxcox(values / reference, self.power)

    def invert(self, deviations: Floats, reference: float) -> Floats:
        """The inverse of `deviations`. Out of range it gives 0, or infinity if power < 0."""
        if self.power is None:
            return deviations + reference
        relative = deviations / reference**self.power
        values = reference * special.inv_boxcox(relative, self.power)
        return np.where(self.power * relative > -1, values, 0.0 if self.power > 0 else np.inf)

    def mean(self, centre: Floats, spread: Floats, reference: float) -> Floats:
        """The back-transformed mean E y, when z is normal with mean m and sd s.

        For the log it is exp(m + s^2 / 2), and for a positive power a Gauss-Hermite sum. For a
        negative power the integral diverges, so it is the second-order approximation
        median (1 + s^2 (1 - power) / (2 median^(2 power))).
        """
        if self.power is None:
            return self.invert(centre, reference)
        if self.power == 0:
            return self.invert(centre + spread**2 / 2, reference)
        if self.power < 0:
            median = self.invert(centre, reference)
            with np.errstate(divide="ignore", over="ignore"):
                return median * (1 + (1 - self.power) / 2 * (spread / median**self.power) ** 2)
        nodes, weights = special.roots_hermitenorm(100)
        values = self.invert(centre[:, None] + spread[:, None] * nodes, reference)
        return values @ (weights / weights.sum())

"""The joint verdict of the ADF, Phillips-Perron and KPSS tests."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import partial

from tsdash.numerics.compiler import Floats
from tsdash.stats.differencing import Differencing
from tsdash.stats.hypotheses import SIGNIFICANCE
from tsdash.stats.unit_roots import UnitRootResult, adf, kpss, phillips_perron

TESTS = ("ADF", "Phillips-Perron", "KPSS")


def unit_root_tests(differencing: Differencing) -> dict[str, Callable[..., UnitRootResult]]:
    """The three tests by name, for a series that has had this differencing.

    A seasonal difference leaves correlation a season back, which ADF's lags are made to cover.
    """
    covering = partial(adf, season=differencing.period if differencing.D else 0)
    return dict(zip(TESTS, (covering, phillips_perron, kpss), strict=True))


@dataclass(frozen=True)
class Stationarity:
    """The results of ADF, Phillips-Perron and KPSS, each without and with a trend."""

    outcomes: dict[
        tuple[str, bool], UnitRootResult
    ]  # by the test's name and whether it allows a trend

    @classmethod
    def of(cls, values: Floats, differencing: Differencing) -> "Stationarity":
        """Run the tests on values to which `differencing` has already been applied."""
        tests = unit_root_tests(differencing).items()
        return cls(
            {(name, trend): test(values, trend) for trend in (False, True) for name, test in tests}
        )

    def rejects(self, name: str, trend: bool = False) -> bool:
        return self.outcomes[name, trend].pvalue < SIGNIFICANCE

    @property
    def is_trend_stationary(self) -> bool:
        return self.rejects("KPSS") and self.rejects("ADF", True) and not self.rejects("KPSS", True)

    @property
    def finds_unit_root(self) -> bool | None:
        """What ADF and KPSS agree on, around a constant; None if they do not agree."""
        return self.rejects("KPSS") if self.rejects("KPSS") != self.rejects("ADF") else None

    @property
    def sentence(self) -> str:
        """What the tests say by themselves."""
        if self.is_trend_stationary:
            return "Around a line, ADF rejects a unit root and KPSS finds no sign of one."
        return {
            (True, False): "ADF rejects a unit root, and KPSS finds no sign of one.",
            (False, True): "ADF cannot reject a unit root, and KPSS rejects stationarity.",
            (True, True): "The tests disagree: ADF rejects a unit root, yet KPSS rejects "
            "stationarity. A shift in level, a trend or a root close to 1 can cause that.",
            (False, False): "The tests cannot tell: ADF does not reject a unit root, nor KPSS "
            "stationarity.",
        }[self.rejects("ADF"), self.rejects("KPSS")]

"""The identification as it bears on a series that a person has already differenced."""

from dataclasses import dataclass, replace

from tsdash.arima.spec import ArimaSpec
from tsdash.identification.description import Description
from tsdash.identification.verdict import Candidate, Identification, Identifier
from tsdash.numerics.jobs import Work
from tsdash.stats.differencing import Differencing


@dataclass(frozen=True)
class Reading:
    """The next step from the `current` differencing, and the models to fit."""

    current: Differencing
    verdict: Identification  # on the undifferenced series
    kept: Identification  # the same, unless `current` has differences beyond it, which it keeps

    @property
    def best(self) -> Candidate:
        return self.kept.ranked[0]

    @property
    def spec(self) -> ArimaSpec:
        return self.best.spec

    @property
    def next_differencing(self) -> Differencing | None:
        """The next difference to take, if any: the seasonal one first."""
        if self.kept.D > self.current.D:
            return replace(self.current, D=self.current.D + 1)
        return replace(self.current, d=self.current.d + 1) if self.kept.d > self.current.d else None

    @property
    def is_overdifferenced(self) -> bool:
        """Whether the current differencing goes beyond the verdict, and beyond its close rival."""
        allowed = [
            self.verdict.best.fit.spec,
            *([self.verdict.rival.spec] if self.verdict.rival else []),
        ]
        return all(self.kept.differencing != spec.differencing for spec in allowed)

    def settings_for(self, candidate: Candidate) -> dict[str, object]:
        """The keywords of `tsdash.fit` that fit a candidate."""
        form = candidate.form
        settings: dict[str, object] = {"model": str(candidate.spec)}
        settings |= (
            {"trend": 1} if form.has_trend else {"constant": "estimate"} if form.has_slope else {}
        )
        return settings | ({"fourier": self.kept.fourier} if self.kept.fourier else {})

    def sentence(self, picture: Description) -> str:
        """What the correlograms show and what to do next, in a sentence or three."""
        kept, more = self.kept, self.next_differencing
        if self.verdict.fits.exact_pattern:
            return str(self.verdict.fits.exact_pattern)
        if more and more.D > self.current.D:
            parts = [picture.of_season(), "The fits call for a seasonal difference."]
        elif more:
            parts = [picture.of_trend(), "The fits call for a difference."]
            if kept.rival and kept.rival.form.d == self.current.d:
                parts[1] = (
                    "The evidence leans to a difference, but the data cannot tell that from "
                    f"{kept.rival.title}: try both."
                )
        elif kept.fourier:
            parts = [picture.of_season(), "So long a season is best described by Fourier terms."]
        elif kept.form.has_trend:
            advice = "The fits favour a return to a line, so add a trend and not a difference."
            parts = [picture.of_trend(), advice, self._doubt()]
        else:
            parts = [picture.of_orders(kept.best.fit.spec), self._advice(picture)]
        return " ".join(filter(None, parts))

    def _advice(self, picture: Description) -> str:
        verdict, kept = self.verdict, self.kept
        if self.is_overdifferenced:
            return (
                f"{picture.of_first_spike()} The series has had a difference too many: the "
                f"evidence is for {as_text(verdict.differencing)}."
            ).strip()
        favourite = f"The fits favour {kept.arima[0].title}." * (kept.ranked[0] == kept.arima[0])
        return " ".join(filter(None, [favourite, kept.variance_finding, self._doubt()]))

    def _doubt(self) -> str:
        verdict = self.verdict
        if not verdict.rival:
            return ""
        if self.kept is verdict:
            return f"The data cannot rule out d = {verdict.rival.form.d}."
        return f"The evidence leans to d = {verdict.d}, but the data cannot tell."


def as_text(differencing: Differencing) -> str:
    """The differencing as "d = 1, D = 0"; without D if there is no season."""
    return f"d = {differencing.d}" + f", D = {differencing.D}" * (differencing.period > 1)


def reading(identifier: Identifier, current: Differencing) -> Work[Reading]:
    """Identify the series, and again if the current differences go beyond the verdict."""
    kept = verdict = yield from identifier.identifying()
    D = current.D if current.D > verdict.D else None
    if D:
        kept = yield from identifier.identifying(None, D)
    if current.d > kept.d:
        kept = yield from identifier.identifying(current.d, D)
    return Reading(current, verdict, kept)

"""What a pair of correlograms shows, in words. Each statement is checked against the bars."""

import numpy as np

from tsdash.arima.spec import ArimaSpec
from tsdash.base.words import listed
from tsdash.numerics.compiler import Floats
from tsdash.stats.correlogram import Correlogram
from tsdash.stats.heuristics import decays_slowly, season_persists

_CLEAR = 1.3  # times the band; chance alone takes a bar that far once in a hundred
_MOST_NAMED = 4


class Description:
    """Statements about the ACF and the PACF as they are drawn, with their bands."""

    def __init__(self, found: Correlogram, bands: tuple[Floats, Floats], period: int) -> None:
        self._found, self._period = found, period
        self._heights = {
            name: np.nan_to_num(np.abs(values) / band)
            for name, values, band in zip(
                ("ACF", "PACF"), (found.acf, found.pacf), bands, strict=True
            )
        }

    def of_trend(self) -> str:
        """A sentence on the signs of a trend or a unit root in the ACF; empty if there are none."""
        outside = (self._heights["ACF"] > 1) & (self._found.acf > 0)
        run = int(np.argmin(np.append(outside, False)))
        if decays_slowly(self._found) and run >= 5:
            return "The ACF decays very slowly."
        return f"The ACF stays above the band up to lag {run}." if run > 2 else ""

    def of_season(self) -> str:
        """A sentence on the signs of a season in the ACF; empty if there are none."""
        acf, period = self._found.acf, self._period
        peaks = [
            lag
            for lag in (period, 2 * period)
            if self._is_spike("ACF", lag)
            and acf[lag - 1] >= acf[max(lag - 2, 0) : lag + 1].max() > 0
        ]
        if len(peaks) == 2 and season_persists(self._found, period):
            return f"The ACF peaks at lags {listed(peaks)} and hardly fades."
        return f"The ACF peaks at {_lags(peaks)}." if peaks else ""

    def of_orders(self, spec: ArimaSpec) -> str:
        """The features that the model's orders account for; failing those, the plain facts."""
        regular, seasonal = self._regular(spec), self._seasonal(spec)
        if regular and seasonal:
            return f"{regular}; at multiples of {self._period} {seasonal}."
        if regular or (seasonal and not spec.p + spec.q):
            return f"{regular}." if regular else f"At multiples of {self._period} {seasonal}."
        every = np.concatenate(list(self._heights.values()))
        count = int((every > 1).sum())
        if not count:
            return "No bar leaves the band" + ("." if spec.size else ", as in white noise.")
        if not spec.size and every.max() <= _CLEAR and count <= len(every) / 8:
            leave = "leave" if count > 1 else "leaves"
            return f"Only {count} of {len(every)} bars {leave} the band, as in white noise."
        acf, pacf = (_lags(self._spikes(name)) for name in self._heights)
        signs = np.sign(self._found.acf[self._heights["ACF"] > 1])
        if self._found.acf[0] > 0.5 and np.count_nonzero(np.diff(signs)) > 1:
            return f"The ACF swings like a wave, and the PACF leaves the band at {pacf}."
        return f"The ACF leaves the band at {acf}, and the PACF at {pacf}."

    def of_first_spike(self) -> str:
        """A sentence on a first autocorrelation like that of differenced white noise, or none."""
        first = self._found.acf[0]
        return f"The first autocorrelation is {first:.2f}.".replace("-", "−") * bool(first < -0.4)

    def _regular(self, spec: ArimaSpec) -> str:
        if spec.p and spec.q:
            do_decay = all(self._decays(name) for name in self._heights)
            return "The ACF and the PACF both decay" * (do_decay and not spec.P + spec.Q)
        name, other = ("PACF", "ACF") if spec.p else ("ACF", "PACF")
        order, lags = spec.p + spec.q, self._found.lags
        if not self._is_spike(name, order) or order == len(lags):
            return ""
        has_season = bool(spec.P + spec.Q)
        # A seasonal term has echoes on both sides of its lag.
        later = (lags > order) & ((lags < self._period - order) | (not has_season))
        small = lags[later & (self._heights[name] > 1)].tolist()
        is_cut = later.any() and self._heights[name][later].max() <= _CLEAR
        if not is_cut or len(small) > 2 or order + 1 in small:
            return ""
        exception = (
            f", but for {'small spikes' if small[1:] else 'a small spike'} at {_lags(small)}"
            * bool(small)
        )
        if has_season:
            return f"In the first lags the {name} cuts off after lag {order}{exception}"
        decay = f"{',' * bool(small)} while the {other} decays" * self._decays(other)
        return f"The {name} cuts off after lag {order}{exception}{decay}"

    def _seasonal(self, spec: ArimaSpec) -> str:
        if not spec.P + spec.Q:
            return ""
        name, period = "PACF" if spec.P else "ACF", self._period
        last, lags = max(spec.P, spec.Q) * period, self._found.lags
        multiples = [lag for lag in self._spikes(name) if not lag % period]
        if multiples and multiples[-1] == last and last + period <= len(lags):
            return f"the {name} cuts off after lag {last}"
        return f"the {name} leaves the band at {_lags(multiples)}" * bool(multiples)

    def _decays(self, name: str) -> bool:
        """Whether it starts with several spikes, and its later bars are much lower."""
        heights = self._heights[name]
        late = heights[len(heights) // 2 :]
        return bool(
            len(heights) > 7
            and (heights[:4] > 1).sum() > 1
            and late.max() < heights[:2].max() / 1.5
        )

    def _spikes(self, name: str) -> list[int]:
        return self._found.lags[self._heights[name] > 1].tolist()

    def _is_spike(self, name: str, lag: int) -> bool:
        return lag in self._spikes(name)


def _lags(lags: list[int]) -> str:
    if len(lags) > _MOST_NAMED:
        return f"lags {', '.join(map(str, lags[:3]))} and {len(lags) - 3} more"
    return f"lag{'s' * (len(lags) > 1)} {listed(lags)}" if lags else "no lag"

"""What each tour says at the stops of `state/tour_stops.py`."""

import math
from collections.abc import Callable

import numpy as np
import pandas as pd

from tsdash.arima.spec import ArimaSpec
from tsdash.base import words
from tsdash.data.calendar import label
from tsdash.select.recommend import winner
from tsdash.stats.correlogram import Correlogram, correlogram, correlogram_of_squares

from ...analysis.analysis import Analysis
from ..workbench.compare import arima_grid

_LAGS = 24


def _acf_pacf(at: Analysis) -> Correlogram:
    return correlogram(at.sample.adjusted, _LAGS)


def _test(at: Analysis, name: str = "ljung_box") -> str:
    return words.p_is(at.fit().diagnose().loc[name, "pvalue"])


def _span(series: pd.Series) -> str:
    return f"from {label(series.index[0])} to {label(series.index[-1])}"


def _lake_data(at: Analysis) -> str:
    return (
        f"These are {len(at.series)} yearly levels, {_span(at.series)}. High years come in runs, "
        f"but the level keeps returning towards {at.series.mean():.1f} feet, so we take it as "
        "stationary."
    )


def _lake_correlograms(at: Analysis) -> str:
    found = _acf_pacf(at)
    return (
        f"The ACF fades gradually from {found.acf[0]:.2f}. The PACF has spikes of "
        f"{found.pacf[0]:.2f} and {found.pacf[1]:.2f}, and then {found.pacf[2]:.2f}, inside the "
        f"band of ±{found.band:.2f}. If it cuts off, this is an AR(2); if it only decays fast, an "
        "ARMA(1,1)."
    )


def _lake_ar(at: Analysis) -> str:
    params = at.fit().params
    return (
        f"AR(2) has coefficients {params['ar1']:.2f} and {params['ar2']:.2f}. Its residuals pass "
        f"as white noise (Ljung-Box {_test(at)}), so nothing speaks against it. That does not make "
        "it the only good model."
    )


def _lake_tie(at: Analysis) -> str:
    mixed, pure = at.fit(), at.fit(ArimaSpec(p=2, differencing=at.state.differencing))
    return (
        f"ARMA(1,1) has an AICC of {mixed.aicc:.2f}, and AR(2) of {pure.aicc:.2f}, with as many "
        f"parameters. A gap of {abs(mixed.aicc - pure.aicc):.2f} is a near-tie: these data cannot "
        "tell the two apart."
    )


def _lake_forecast(at: Analysis) -> str:
    mixed, pure = (
        at.forecast(),
        at.with_settings(model=ArimaSpec(p=2, differencing=at.state.differencing)).forecast(),
    )
    gap, width = (
        (mixed["mean"] - pure["mean"]).abs().max(),
        (mixed["upper_95"] - mixed["lower_95"]).min(),
    )
    return (
        f"It hardly matters. Their forecasts differ by at most {gap:.2f} feet, in a fan that is at "
        f"least {width:.1f} feet wide. Click the two models in the shortlist to see."
    )


def _airline_data(at: Analysis) -> str:
    years = at.series.groupby(at.series.index.year)
    swings, means = years.max() - years.min(), years.mean()
    return (
        f"Traffic grows {means.iloc[-1] / means.iloc[0]:.1f}-fold, and the yearly swing grows with "
        f"it, from {swings.iloc[0]:.0f} to {swings.iloc[-1]:.0f} thousand. Logs will make the "
        "swings alike."
    )


def _airline_logs(at: Analysis) -> str:
    acf, period = _acf_pacf(at).acf, at.state.differencing.period
    return (
        f"The swings are now even. The ACF starts at {acf[0]:.2f} and is still "
        f"{acf[period - 1]:.2f} after {period} months: that is the trend, and a difference will "
        "remove it."
    )


def _airline_difference(at: Analysis) -> str:
    acf, period = _acf_pacf(at).acf, at.state.differencing.period
    return (
        f"The trend is gone, but the season stands out: the ACF is {acf[period - 1]:.2f} at lag "
        f"{period} and {acf[2 * period - 1]:.2f} at lag {2 * period}. It hardly fades, so "
        f"difference at lag {period} too."
    )


def _airline_reading(at: Analysis) -> str:
    acf, period = _acf_pacf(at).acf, at.state.differencing.period
    return (
        f"Two clear spikes are left in the ACF: {acf[0]:.2f} at the first lag and "
        f"{acf[period - 1]:.2f} at lag {period}. Each calls for one MA term, a regular and a "
        "seasonal one."
    )


def _airline_fit(at: Analysis) -> str:
    params = at.fit().params
    return (
        f"The coefficients are {params['ma1']:.2f} and {params['sma1']:.2f}, and the residuals "
        f"pass as white noise (Ljung-Box {_test(at)}). A month ahead, the typical error is "
        f"{100 * math.sqrt(at.fit().sigma2):.1f} %."
    )


def _airline_forecast(at: Analysis) -> str:
    fan = at.forecast()
    reach = 100 * (fan["upper_95"] / fan["median"] - 1)
    return (
        f"Back in passengers, the season grows again. The fan reaches {reach.iloc[0]:.0f} % above "
        f"the median at first, and {reach.iloc[-1]:.0f} % after {len(fan)} months."
    )


def _inflation_levels(at: Analysis) -> str:
    acf = _acf_pacf(at).acf
    return (
        f"Monthly inflation, {_span(at.series)}. The ACF is {acf[0]:.2f} at the first lag and "
        f"still {acf[19]:.2f} far out: the level wanders for years. So we model its changes."
    )


def _inflation_changes(at: Analysis) -> str:
    found = _acf_pacf(at)
    return (
        f"The changes have one large spike, {found.acf[0]:.2f}, and then {found.acf[1]:.2f} and "
        f"{found.acf[2]:.2f} against a band of ±{found.band:.2f}. The PACF decays. That is an MA "
        "model, but of which order?"
    )


def _inflation_pick(at: Analysis) -> str:
    criterion, fits = at.state.criterion, arima_grid(at).fits
    best = winner(fits, criterion)
    penalty = (getattr(best, criterion) + 2 * best.loglik) / best.nparams
    gains = 2 * np.diff([fit.loglik for fit in fits])
    return (
        f"{criterion.upper()} charges {penalty:.1f} for each term. One after another, the MA terms "
        f"lower the misfit by {words.listed(f'{gain:.1f}' for gain in gains)}, so "
        f"{criterion.upper()} stops at q = {best.spec.options['q']}."
    )


def _inflation_fit(at: Analysis) -> str:
    fit = at.fit()
    last = fit.coefficients().loc[[*fit.spec.smaller_models()][-1]]
    return (
        f"The disputed term is {last['estimate']:.2f}, with t = {last['t']:.1f}: small, and only "
        "just clear of zero. AIC keeps such terms, as it aims at forecasts; BIC drops them, as it "
        "aims at the true order."
    )


def _overshorts_data(at: Analysis) -> str:
    return (
        f"On {len(at.series)} days, the fuel missing from a tank: the change in its measured "
        "level, against the sales. A reading that is too high today makes tomorrow's figure too "
        "low, so highs and lows alternate."
    )


def _overshorts_correlograms(at: Analysis) -> str:
    found = _acf_pacf(at)
    return (
        f"The ACF is {found.acf[0]:.2f} at the first lag and {found.acf[1]:.2f} at the next, "
        f"against a band of ±{found.band:.2f}, while the PACF decays. Each reading enters just two "
        "days, so the ACF cuts off: an MA(1)."
    )


def _overshorts_theory(at: Analysis) -> str:
    fit = at.fit()
    return (
        f"The fitted ma1 is {fit.params['ma1']:.2f}. It implies an ACF of "
        f"{fit.correlations(1)['acf'].iloc[0]:.2f} at the first lag and exactly nothing after: the "
        "diamonds. The bars around them are sampling noise."
    )


def _overshorts_forecast(at: Analysis) -> str:
    means = at.forecast()["mean"]
    return (
        f"An MA(1) remembers one day. Tomorrow's forecast is {means.iloc[0]:.1f} gallons, and "
        f"every later one is the mean, {means.iloc[-1]:.1f}. If the true mean is below zero, the "
        "tank leaks."
    )


def _bmw_returns(at: Analysis) -> str:
    found = _acf_pacf(at)
    return (
        f"In {found.nobs:,} daily returns no autocorrelation is larger than "
        f"{np.abs(found.acf).max():.2f}: the direction is all but unpredictable. Yet the plot has "
        "calm stretches and wild ones."
    )


def _bmw_squares(at: Analysis) -> str:
    squares = correlogram_of_squares(at.sample.adjusted, _LAGS)
    return (
        f"The squares are another matter: {(squares.acf > squares.band).sum()} of the first "
        f"{_LAGS} lags are above the band, starting at {squares.acf[0]:.2f}. Independent returns "
        "would have uncorrelated squares, so these are not independent."
    )


def _bmw_ar(at: Analysis) -> str:
    return (
        f"An AR(1) with {at.fit().params['ar1']:.2f} takes out the slight correlation, but the "
        f"squared residuals still fail (McLeod-Li {_test(at, 'mcleod_li')}), and the Q-Q plot "
        "shows heavy tails. No ARMA term can mend either."
    )


def _bmw_garch(at: Analysis) -> str:
    fit, plain = at.fit(), at.fit(ArimaSpec(p=1, differencing=at.state.differencing))
    persistence = fit.params["alpha1"] + fit.params["beta1"]
    return (
        f"GARCH lets the variance follow recent shocks, with a persistence of {persistence:.3f}; "
        f"errors from a t with {fit.params['nu']:.1f} degrees of freedom take the tails. AIC falls "
        f"by {plain.aic - fit.aic:,.0f}."
    )


def _bmw_forecast(at: Analysis) -> str:
    path = 100 * at.forecast()["volatility"]
    return (
        "The forecast of the return is flat, but that of its size is not: daily volatility goes "
        f"from {path.iloc[0]:.2f} % to {path.iloc[-1]:.2f} % in {len(path)} days. That is what can "
        "be forecast in returns."
    )


def _lynx_data(at: Analysis) -> str:
    return (
        f"Lynx trapped each year, {_span(at.series)}. The count swings between "
        f"{at.series.min():,.0f} and {at.series.max():,.0f}, with sharp peaks and flat troughs. "
        "Logs make the two alike."
    )


def _lynx_correlograms(at: Analysis) -> str:
    found = _acf_pacf(at)
    trough = int(found.acf.argmin())
    peak = trough + int(found.acf[trough : 3 * trough].argmax()) + 1
    return (
        f"The ACF is a damped wave that peaks again at lag {peak}. The PACF starts with "
        f"{found.pacf[0]:.2f} and {found.pacf[1]:.2f}; a positive spike and then a negative one "
        "are the mark of an AR(2) that cycles."
    )


def _lynx_fit(at: Analysis) -> str:
    root = at.fit().inverse_roots()["AR"][0]
    return (
        "The inverse roots are a complex pair. Their angle makes a cycle of "
        f"{math.tau / abs(np.angle(root)):.1f} years, and their modulus, {abs(root):.2f}, is the "
        f"share of a swing that lasts another year. Ljung-Box gives {_test(at)}, so there is more "
        "to the lynx than this one cycle."
    )


def _lynx_forecast(at: Analysis) -> str:
    fan = at.forecast()
    return (
        f"The forecast swings, and settles at {fan['median'].iloc[-1]:,.0f}. The lynx will go on "
        "cycling; it is the timing that gets lost, since each shock shifts it. A true season would "
        "keep its place."
    )


TEXTS: dict[str, tuple[Callable[[Analysis], str], ...]] = {
    "lake": (_lake_data, _lake_correlograms, _lake_ar, _lake_tie, _lake_forecast),
    "airline": (
        _airline_data,
        _airline_logs,
        _airline_difference,
        _airline_reading,
        _airline_fit,
        _airline_forecast,
    ),
    "inflation": (
        _inflation_levels,
        _inflation_changes,
        _inflation_pick,
        _inflation_pick,
        _inflation_fit,
    ),
    "overshorts": (
        _overshorts_data,
        _overshorts_correlograms,
        _overshorts_theory,
        _overshorts_forecast,
    ),
    "bmw": (_bmw_returns, _bmw_squares, _bmw_ar, _bmw_garch, _bmw_forecast),
    "lynx": (_lynx_data, _lynx_correlograms, _lynx_fit, _lynx_forecast),
}

"""The settings that depend on no other, each with the function that checks it."""

from collections.abc import Callable, Iterable
from dataclasses import replace
from typing import Any

from tsdash import limits
from tsdash.batch.tables import COLUMNS
from tsdash.data.dialect import BOUNDS, OPTIONS, Dialect
from tsdash.errors import InputError, one_of, whole_number
from tsdash.forecast import INTERVALS
from tsdash.identify.bands import BANDS
from tsdash.identify.transform import Transform
from tsdash.method import METHODS
from tsdash.numerics.covariance import LIKELIHOOD_KINDS
from tsdash.regressors import Terms
from tsdash.sample import CONSTANTS
from tsdash.select.conventions import CONVENTIONS
from tsdash.select.criteria import CRITERIA
from tsdash.volatility.realized import interval_seconds

Check = Callable[[Any], Any]

# The panels of each step or page under "More", by their names in a link.
PANEL_TITLES = {
    "data": {},
    "identify": {
        "table": "Lag table",
        "scatter": "Lag plots",
        "eacf": "Extended ACF",
        "periodogram": "Periodogram",
        "unit-roots": "Unit roots",
        "squares": "Squares",
        "suggestions": "Suggestions",
        "theory": "Model against sample",
    },
    "compare": {
        "seasonal": "Seasonal grid",
        "families": "Variance families",
        "criteria": "Criteria",
        "overfit": "Overfit",
        "nested": "Nested tests",
        "auto": "Auto",
    },
    "diagnose": {
        "tests": "All tests",
        "inference": "Intervals and Wald tests",
        "estimators": "Estimators",
        "innovations": "MA(m) table",
        "variance": "Volatility",
        "mcmc": "MCMC",
    },
    "forecast": {"holdout": "Hold out", "backtest": "Backtest", "risk": "Value at Risk"},
    "volatility": {"realized": "Realized", "shapes": "Distributions", "covariance": "Covariance"},
    "lab": {"quiz": "Name that model", "experiments": "Experiments", "tours": "Guided examples"},
    "batch": {},
    "var-data": {},
    "var-identify": {},
    "var-compare": {},
    "var-diagnose": {
        "residuals": "Residuals",
        "responses": "Impulse responses",
        "long-run": "Long-run effects",
        "decomposition": "Variance decomposition",
    },
    "var-forecast": {"backtest": "Backtest"},
}
PAGES = {
    "workbench": "Workbench",
    "volatility": "Volatility",
    "var": "VAR",
    "lab": "Lab",
    "batch": "Batch",
}
STEPS = ("data", "identify", "compare", "diagnose", "forecast")
MEASURES = {
    "column": "The column itself",
    "realized": "Realized volatility",
    "returns": "Period returns",
}
RISK_LEVELS = ("95", "97.5", "99")
HOLD = "last"  # as the future values: each regressor stays at its last one
_LONGEST_TEXT = 4000
_DEPENDENTS = {"sheet": OPTIONS, **dict.fromkeys(("separator", "header", "layout"), ("time", "id"))}


def integer(name: str, value: object, low: int, high: int) -> int:
    text = str(value)
    is_digits = text.isascii() and text.isdigit() and len(text) < 11
    return whole_number(name, int(text) if is_digits else value, low, high)


def _whole(name: str, low: int, high: int) -> Check:
    return lambda value: integer(name, value, low, high)


def _choice(name: str, choices: Iterable[str]) -> Check:
    return lambda value: one_of(name, value, tuple(choices))


def _blank_or(check: Check, blank: object = None) -> Check:
    return lambda value: blank if value is None or not str(value).strip() else check(value)


def _text(value: object) -> str:
    if len(str(value)) > _LONGEST_TEXT:
        raise InputError(f"The text is over {_LONGEST_TEXT:,} characters long: shorten it.")
    return str(value).strip()


def _cycle(value: Any) -> float | None:
    try:
        value = float(value)
    except (TypeError, ValueError):
        value = str(value)
    return Terms(cycle=value).cycle


def _interval(value: object) -> str:
    interval_seconds(value)
    return str(value).strip().lower()


def _names(value: object) -> tuple[str, ...]:
    names = value if isinstance(value, list | tuple) else [value]
    return tuple(dict.fromkeys(map(str, names)))


def dialect_after(dialect: Dialect, options: dict[str, object]) -> Dialect:
    """A blank leaves an option to the reader. What depended on a changed one is left to it too."""
    values: dict[str, Any] = {
        later: None for name in options for later in _DEPENDENTS.get(name, ())
    }
    for name, value in options.items():
        one_of("An option", name, OPTIONS)
        check = _whole(name, *BOUNDS[name]) if name in BOUNDS else _text
        values[name] = _blank_or(check)(value)
    return replace(dialect, **values)


PLAIN_SETTINGS: dict[str, Check] = {
    "column": str,
    "step": _choice("step", STEPS),
    "page": _choice("page", PAGES),
    "view": _blank_or(_text, ""),
    "start": _blank_or(_text),
    "end": _blank_or(_text),
    "transform": Transform.parse,
    "window": _blank_or(_whole("window", 0, limits.MAX_LAGS), 0),
    "trend": _whole("trend", 0, limits.MAX_TREND),
    "dummies": _whole("dummies", 0, 1),
    "fourier": _blank_or(_whole("fourier", 0, limits.MAX_REGRESSORS // 2), 0),
    "cycle": _blank_or(_cycle),
    "regressor": _blank_or(_names, ()),
    "constant": _blank_or(_choice("constant", CONSTANTS)),
    "method": _choice("method", METHODS),
    "m": _blank_or(_whole("m", 1, limits.MAX_METHOD_LAGS)),
    "draws": _whole("draws", limits.MIN_DRAWS, limits.MAX_DRAWS),
    "auto": _whole("auto", 0, 1),
    "lags": _blank_or(_whole("lags", 1, limits.MAX_LAGS)),
    "bands": _choice("bands", BANDS),
    "criterion": _choice("criterion", CRITERIA),
    "convention": _choice("convention", CONVENTIONS),
    "max_p": _whole("max_p", 0, limits.MAX_GRID_ORDER),
    "max_q": _whole("max_q", 0, limits.MAX_GRID_ORDER),
    "stderr": _choice("stderr", LIKELIHOOD_KINDS),
    "hypothesis": _blank_or(_text),
    "horizon": _whole("horizon", 1, limits.MAX_HORIZON),
    "intervals": _choice("intervals", INTERVALS),
    "future": _blank_or(_text),
    "origins": _blank_or(_whole("origins", 1, limits.MAX_ORIGINS)),
    "known": _whole("known", 0, 1),
    "returns": _whole("returns", 0, 1),
    "level": _choice("level", RISK_LEVELS),
    "interval": _interval,
    "sort": _choice("sort", [f"{sign}{name}" for name in COLUMNS for sign in ("", "-")]),
    "first": _whole("first", 0, limits.MAX_SERIES),
    "projector": _whole("projector", 0, 1),
}

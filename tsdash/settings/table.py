"""The table of settings, in the order in which a link gives them.

From a row follow the link parameter, the saved analysis and the control; and, if it has a stage,
the flag, the keyword in exported scripts and the shortlist entry. Links are kept for good: add
rows, but never rename one or change its meaning.
"""

from dataclasses import dataclass, field, replace
from functools import partial
from typing import Any, Self

from tsdash.base import limits
from tsdash.base.caching import cached_property
from tsdash.base.errors import real_number
from tsdash.base.words import capitalised
from tsdash.batch.tables import COLUMNS
from tsdash.data.places import parse_place
from tsdash.fitting import method_for, method_named, methods
from tsdash.model.calendar_effects import parse_special_days
from tsdash.model.conventions import CONVENTIONS, STANDARD
from tsdash.model.events import AUTO, parse_events
from tsdash.model.method import DRAWS, ML, Method
from tsdash.model.prediction import INTERVALS
from tsdash.model.preparation import Preparation
from tsdash.model.regressors import Terms, parse_enters
from tsdash.model.sample import CONSTANTS, default_constant
from tsdash.model.spec import Spec
from tsdash.model.transfer import parse_transfers
from tsdash.model.transform import Transform
from tsdash.numerics.covariance import LIKELIHOOD_KINDS, STANDARD_ERRORS
from tsdash.settings.declaration import Control, Place, Stage, declared, setting
from tsdash.settings.values import (
    Choice,
    Decimal,
    Entries,
    Names,
    SeasonsText,
    Several,
    Switch,
    Text,
    TransformText,
    Whole,
)
from tsdash.stats.bands import BANDS
from tsdash.stats.criteria import CRITERIA
from tsdash.stats.differencing import Differencing
from tsdash.volatility.realized import interval_seconds

RISK_LEVELS = ("95", "97.5", "99")
HOLD = "last"  # as the future values: each regressor stays at its last one
DECISIONS = ("transform", "seasons", "country", "events")
_LARGEST_AMOUNT = 1e100
COMBINED = "combined"
_TYPING_PAUSE = {"debounce": 600}  # in ms, where the digits on the way make a wrong number
_AMOUNT_LOOKS: dict[str, object] = {"w": 92, "hideControls": True, **_TYPING_PAUSE}
_TIME_LOOKS = {"w": 92, "placeholder": "auto"}


def _amount(name: str) -> Decimal:
    return Decimal(-_LARGEST_AMOUNT, _LARGEST_AMOUNT, partial(real_number, name))


def _floor(given: object) -> float | str:
    word = str(given).strip().lower()
    return word if word in (AUTO, "none") else _amount("floor").read("floor", word)


def _method_titles() -> dict[str, str]:
    return {name: capitalised(x.title) for name, x in methods().items()}


def _interval(given: object) -> str:
    interval_seconds(given)
    return str(given).strip().lower()


def _events(given: object) -> tuple[str, ...]:
    events, finds_more = parse_events(given)
    return (*map(str, events), *[AUTO] * finds_more)


def _transfers(given: object) -> tuple[str, ...]:
    transfers, finds_more = parse_transfers(given)
    return (*(str(each).removeprefix(": ") for each in transfers), *[AUTO] * finds_more)


def _enters(given: object) -> tuple[str, ...]:
    return tuple(f"{name}: {place}" for name, place in parse_enters(given))


def _special_days(given: object) -> tuple[str, ...]:
    return tuple(map(str, parse_special_days(given)))


def _counter(start: int) -> dict[str, Any]:
    """The looks of a number that is blank until it is set; its arrows begin at `start`."""
    return {"w": 76, "placeholder": "auto", "startValue": start}


@dataclass(frozen=True)
class Settings:
    """None means the default for the series. A model always has the same `differencing`."""

    differencing: Differencing = field(default_factory=Differencing)
    model: Spec | None = None

    start: str | None = setting(
        None,
        Text(),
        "The first date to use, such as 1990 or 1990-06.",
        Control("From", Place.TERMS, is_half=True),
        stage=Stage.RANGE,
        is_clearable=True,
    )
    end: str | None = setting(
        None,
        Text(),
        "The last date to use, such as 1990 or 1990-06.",
        Control("To", Place.TERMS, is_half=True),
        stage=Stage.RANGE,
        is_clearable=True,
    )
    transform: Transform = setting(
        Transform(),
        TransformText(),
        "Take logs when the swings grow with the level; forecasts are converted back.",
        stage=Stage.PREPARE,
    )
    window: int = setting(
        0,
        Whole(0, limits.MAX_LAGS),
        "Subtracts a centred average of this many values: for exploring, not forecasting.",
        Control(
            "Remove a moving average of",
            Place.TERMS,
            position=101,
            spoken="Moving average",
            shown_with="workbench",
            looks={"placeholder": "none", "startValue": 3, **_TYPING_PAUSE},
        ),
        stage=Stage.PREPARE,
        is_clearable=True,
    )
    trend: int = setting(
        0,
        Whole(0, limits.MAX_TREND, ("None", "Linear", "Quadratic", "Cubic")),
        "A polynomial in time, of this degree, estimated together with the model.",
        Control("Trend", Place.TERMS, is_menu=True, is_half=True),
        stage=Stage.PREPARE,
    )
    dummies: int = setting(
        0,
        Switch(),
        "A fixed level for each season, in place of a seasonal difference.",
        Control("Dummies", Place.TERMS, spoken="Seasonal dummies", is_half=True),
        stage=Stage.PREPARE,
    )
    fourier: int = setting(
        0,
        Whole(0, limits.MAX_FOURIER_PAIRS),
        "A smooth season from a few pairs of sines and cosines; it suits long periods.",
        Control("Fourier pairs", Place.TERMS, is_half=True, looks={"placeholder": "none"}),
        stage=Stage.PREPARE,
        is_clearable=True,
    )
    cycle: float | None = setting(
        None,
        Decimal(2, limits.MAX_OBSERVATIONS, lambda given: Terms(cycle=given).cycle),
        "The length of the Fourier terms' cycle in steps, such as 365.25; by default the period.",
        Control(
            "Cycle",
            Place.TERMS,
            shown_with="cycle",
            is_half=True,
            looks={"placeholder": "period", **_TYPING_PAUSE},
        ),
        stage=Stage.PREPARE,
        is_clearable=True,
        applies=lambda settings: settings.fourier,
    )
    regressor: tuple[str, ...] = setting(
        (),
        Names(),
        "Other columns that explain the series; their later rows are their future values.",
        Control("Regressors", Place.TERMS, shown_with="column"),
        stage=Stage.PREPARE,
        keyword="columns",
        is_clearable=True,
    )
    transfer: tuple[str, ...] = setting(
        (),
        Entries(_transfers, "a regressor and how it acts, such as lead: delay 3 decay; or auto"),
        "A regressor may act after a delay, over further lags, and then decay.",
        Control(
            "Transfer function",
            Place.TERMS,
            shown_with="transfer",
            looks={"placeholder": "delay 3 lags 1 decay"},
        ),
        stage=Stage.PREPARE,
        is_clearable=True,
        applies=lambda settings: settings.regressor,
    )
    enters: tuple[str, ...] = setting(
        (),
        Entries(_enters, "a regressor or an event, and variance or both, such as vix: variance"),
        "In a GARCH-type model, a regressor or an event may enter the variance equation.",
        stage=Stage.PREPARE,
        is_clearable=True,
        applies=lambda settings: settings.model and settings.model.has_news_impact,
    )
    seasons: tuple[float, ...] | str = setting(
        (),
        SeasonsText(),
        "Several seasons at once, each with as many Fourier pairs as AICC asks for.",
        Control(
            "Seasons",
            Place.TERMS,
            102,
            shown_with="workbench",
            is_half=True,
            looks={"placeholder": "7, 365.25"},
        ),
        stage=Stage.PREPARE,
        is_clearable=True,
    )
    country: str = setting(
        "",
        Text(parse_place, "a code such as US or DE-BY"),
        "Adds a place's holidays; for months and quarters, trading days and Easter.",
        Control(
            "Country",
            Place.TERMS,
            102,
            shown_with="workbench",
            is_half=True,
            looks={"placeholder": "US, DE-BY"},
        ),
        stage=Stage.PREPARE,
        is_clearable=True,
    )
    special_days: tuple[str, ...] = setting(
        (),
        Entries(_special_days, "a date and a name, such as 2024-11-29 Black Friday"),
        "Dates of your own, past and future; those of one name share an effect.",
        Control(
            "Special days",
            Place.TERMS,
            position=102,
            shown_with="workbench",
            is_multiline=True,
            looks={"placeholder": "2024-11-29 Black Friday", "w": "100%", "debounce": 1200},
        ),
        stage=Stage.PREPARE,
        is_clearable=True,
    )
    events: tuple[str, ...] = setting(
        (),
        Entries(_events, "AO, LS or TC and a date, such as LS 1899; or auto"),
        "Outliers (AO), level shifts (LS) and temporary changes (TC), estimated with the model.",
        Control(
            "Events",
            Place.TERMS,
            position=99,
            shown_with="workbench",
            looks={"placeholder": "LS 1899, auto"},
        ),
        stage=Stage.PREPARE,
        is_clearable=True,
    )
    constant: str | None = setting(
        None,
        Choice({kind: kind.title() for kind in CONSTANTS}),
        "The mean, or the drift after one difference; “sample” fixes it at the average.",
        Control("Mean or drift", Place.METHOD),
        stage=Stage.ESTIMATE,
        is_clearable=True,
        applies=lambda settings: settings.constant != default_constant(settings.differencing),
    )
    method: str = setting(
        ML.name,
        Choice(_method_titles),
        "Maximum likelihood is the most accurate; the others are quick textbook estimators.",
        Control("Method", Place.METHOD, is_menu=True),
        stage=Stage.ESTIMATE,
    )
    m: int | None = setting(
        None,
        Whole(1, limits.MAX_METHOD_LAGS),
        "How many lags the method draws on; each has its own default.",
        Control("m", Place.TOOLBAR, position=4, shown_with="m", looks=_counter(17)),
        stage=Stage.ESTIMATE,
        is_clearable=True,
        applies=lambda settings: settings.applied_method.takes_m,
    )
    draws: int = setting(
        DRAWS,
        Whole(limits.MIN_DRAWS, limits.MAX_DRAWS),
        "The length of the MCMC chain; more are slower and more exact.",
        Control("Draws", Place.METHOD, shown_with="draws", looks={"step": 10_000, "debounce": 900}),
        stage=Stage.ESTIMATE,
        applies=lambda settings: settings.applied_method.takes_draws,
    )
    auto: int = setting(0, Switch())  # 1 while Auto has yet to choose the model
    lags: int | None = setting(
        None,
        Whole(1, limits.MAX_LAGS),
        "How many lags to draw and to test.",
        Control("Lags", Place.TOOLBAR, position=6, looks=_counter(20)),
        stage=Stage.CHECK,
        is_clearable=True,
    )
    bands: str = setting(
        "two",
        Choice(BANDS),
        "What noise stays within; Bartlett's band widens to allow for the shorter lags.",
        Control("Bands", Place.TOOLBAR, position=3, is_menu=True, looks={"w": 100}),
    )
    criterion: str = setting(
        "aicc",
        Choice({name: name.upper() for name in CRITERIA}),
        "The score that ranks the models and picks the recommended one.",
        Control("Criterion", Place.TOOLBAR, position=1),
        stage=Stage.GRID,
    )
    convention: str = setting(
        STANDARD,
        Choice({name: each.title for name, each in CONVENTIONS.items()}),
        "Textbooks define the criteria differently; this matches their numbers.",
        Control("Convention", Place.PANEL_BAR),
    )
    max_p: int = setting(
        5,
        Whole(0, limits.MAX_GRID_ORDER),
        "The highest p in the grid.",
        Control("p up to", Place.TOOLBAR, 2, "Highest p", shown_with="size", looks={"w": 52}),
        stage=Stage.GRID,
    )
    max_q: int = setting(
        5,
        Whole(0, limits.MAX_GRID_ORDER),
        "The highest q in the grid.",
        Control("q up to", Place.TOOLBAR, 2, "Highest q", shown_with="size", looks={"w": 52}),
        stage=Stage.GRID,
    )
    stderr: str = setting(
        "hessian",
        Choice({kind: STANDARD_ERRORS[kind] for kind in LIKELIHOOD_KINDS}),
        "The sandwich allows for shocks that are not normal or of changing size.",
        Control("s.e.", Place.TOOLBAR, 5, "Standard errors", is_menu=True, looks={"w": 132}),
        stage=Stage.CHECK,
    )
    hypothesis: str | None = setting(
        None,
        Text(),
        "Sums of coefficients to test, such as ar1 + ar2 = 1.",
        Control(
            "Hypothesis",
            Place.PANEL_BAR,
            looks={"placeholder": "such as ar1 + ar2 = 1; ma1 = 0", "w": 260},
        ),
        is_clearable=True,
    )
    horizon: int | None = setting(
        None,
        Whole(1, limits.MAX_HORIZON),
        "How many steps ahead to forecast.",
        Control("Horizon", Place.TOOLBAR, position=10, looks={"w": 76}),
        stage=Stage.FORECAST,
    )
    intervals: str = setting(
        "gaussian",
        Choice(dict(zip(INTERVALS, ("Standard", "Bootstrap", "Calibrated"), strict=True))),
        "The bootstrap allows for estimation error; calibrated also for a wrong model or a break.",
        Control("Intervals", Place.TOOLBAR, position=7),
        stage=Stage.FORECAST,
    )
    future: str | None = setting(
        None,
        Text(),
        f"A line for each step with a number for each regressor, or the word “{HOLD}”.",
        Control(
            "Future values",
            Place.PANEL_BAR,
            is_multiline=True,
            looks={"placeholder": "a line for each step ahead"},
        ),
        is_clearable=True,
    )
    origins: int | None = setting(
        None,
        Whole(1, limits.MAX_ORIGINS),
        "How many past dates to forecast from, one step apart.",
        Control("Origins", Place.TOOLBAR, position=9, looks=_counter(40)),
        stage=Stage.BACKTEST,
        is_clearable=True,
    )
    known: int = setting(
        0,
        Switch(titles=("Unknown", "Known")),
        "Unknown holds them where they were at the origin; known looks ahead.",
        Control("Future regressors", Place.PANEL_BAR),
        stage=Stage.BACKTEST,
        keyword="known_regressors",
    )
    returns: int = setting(
        0,
        Switch(titles=("Prices", "Returns")),
        "Forecast the returns that the model describes, or else the prices.",
        Control("Show", Place.PANEL_BAR, position=1),
        stage=Stage.FORECAST,
        applies=lambda settings: settings.transform.takes_changes,
    )
    level: str = setting(
        "99",
        Choice({level: f"{level} %" for level in RISK_LEVELS}),
        "The share of days on which the loss should stay within the Value at Risk.",
        Control("Level", Place.TOOLBAR, position=8),
    )
    interval: str = setting(
        "5min",
        Text(_interval),
        "Shorter intervals measure better, until noise in the prices takes over.",
        Control("Sample every", Place.SERIES, shown_with="interval", is_menu=True),
    )
    floor: float | str = setting(
        AUTO,
        Text(_floor, "a number, none or auto"),
        "No forecast goes under it; by default zero, if no value was ever negative.",
        Control("Floor", Place.TOOLBAR, 11, looks={"w": 72, "placeholder": "auto"}),
        is_clearable=True,
    )
    cap: float | None = setting(
        None,
        _amount("cap"),
        "No forecast goes over it, such as a capacity or 100 %.",
        Control("Cap", Place.TOOLBAR, 12, looks=_AMOUNT_LOOKS | {"placeholder": "none"}),
        is_clearable=True,
    )
    threshold: float | None = setting(
        None,
        _amount("threshold"),
        "The level whose chance of being passed is shown; by default the recent high.",
        Control("Threshold", Place.TOOLBAR, 13, looks=_AMOUNT_LOOKS | {"placeholder": "auto"}),
        is_clearable=True,
    )
    total_from: str | None = setting(
        None,
        Text(),
        "The first time in the total, such as 2025 or 2025-06.",
        Control("Total from", Place.TOOLBAR, 14, shown_with="total", looks=_TIME_LOOKS),
        is_clearable=True,
    )
    total_to: str | None = setting(
        None,
        Text(),
        "The last time in the total, such as 2025 or 2025-06.",
        Control("to", Place.TOOLBAR, 15, "Total to", shown_with="total", looks=_TIME_LOOKS),
        is_clearable=True,
    )
    before: str | None = setting(None, Text(), is_clearable=True)  # the data that were replaced
    forecaster: str = setting(
        COMBINED,
        Choice({COMBINED: "Combined", "arima": "Auto's ARIMA"}),
        "The combined forecast is more accurate, and its fan is calibrated; one ARIMA is quicker.",
        Control("Method", Place.TOOLBAR, 0, "Method for all"),
    )
    # The column that a batch is sorted by; after a minus, in falling order.
    sort: str = setting("status", Choice({s + name: name for name in COLUMNS for s in ("", "-")}))
    first: int = setting(0, Whole(0, limits.MAX_SERIES))  # the first row of a batch that is shown
    projector: int = setting(
        0, Switch(), "Large type and thick lines, with the controls folded away."
    )
    off: tuple[str, ...] = setting((), Several(DECISIONS))  # what Auto is not to decide
    # The settings that Auto filled in, which it chooses anew; "model" while the fit is Auto's own.
    # It stands last, since a change to any of those settings takes it off the list.
    decided: tuple[str, ...] = setting((), Several(("model", *DECISIONS, "trend", "fourier")))

    def in_effect(self, *stages: Stage) -> dict[str, Any]:
        """The values at these stages that differ from their defaults and apply, by name."""
        return {
            name: value
            for name, each in SETTINGS.items()
            if each.stage in stages
            and (value := getattr(self, name)) != each.default
            and (each.applies is None or each.applies(self))
        }

    def keywords(self, *stages: Stage) -> dict[str, Any]:
        """`in_effect`, with the names and the values that Python takes."""
        return {
            SETTINGS[name].keyword or name: SETTINGS[name].value.as_keyword(value)
            for name, value in self.in_effect(*stages).items()
        }

    def as_text(self, name: str) -> Any:
        """A setting's value as a link holds it."""
        return SETTINGS[name].value.as_text(getattr(self, name))

    def undecided(self) -> Self:
        """The settings with all that Auto filled in put back to its default, but for the model."""
        defaults = {name: SETTINGS[name].default for name in self.decided if name != "model"}
        return replace(self, decided=(), **defaults)

    @cached_property
    def preparation(self) -> Preparation:
        return Preparation.of(**self.keywords(Stage.PREPARE))

    @property
    def constant_kind(self) -> str:
        return self.constant or default_constant(self.differencing)

    @property
    def applied_method(self) -> Method:
        """The chosen method without its options, "ml" being the default of the model's family."""
        chosen = methods()[self.method]
        return (self.model and method_for(self.model, chosen)) or chosen

    def estimator(self) -> Method:
        """The chosen method, with those of its options that apply."""
        options = self.keywords(Stage.ESTIMATE)
        options.pop("constant", None)
        return method_named(options.pop("method", self.method), **options)


SETTINGS = declared(Settings)

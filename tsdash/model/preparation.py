"""What is done to a series before it is modelled, and which of that is left to the data."""

from dataclasses import dataclass, field, replace
from typing import Any, NamedTuple

from tsdash.base import limits
from tsdash.base.errors import InputError, whole_number
from tsdash.data.places import parse_place
from tsdash.model.calendar_effects import Calendar, parse_special_days
from tsdash.model.events import parse_events
from tsdash.model.regressors import Terms, parse_enters, season_titles
from tsdash.model.seasons import parse_seasons
from tsdash.model.transfer import parse_transfers
from tsdash.model.transform import AUTOMATIC, Transform

# The keywords of `tsdash.fit` that only a model of one series takes.
UNIVARIATE_OPTIONS = ("events", "seasons", "country", "special_days", "transfer", "enters")


class Decision(NamedTuple):
    """A choice that was made from the data."""

    about: str  # "transform", "seasons", "calendar", "events", "regressors" or "transfer"
    sentence: str


@dataclass(frozen=True)
class Preparation:
    """What is done to a series before it is differenced, in this order.

    One that leaves choices to the data goes through `identification.settling` before `prepare`.
    """

    transform: Transform = field(default_factory=Transform)
    window: int = 0  # of a centred moving average to remove
    terms: Terms = field(default_factory=Terms)

    # What is left to the data, beside an automatic transform.
    seasons: tuple[float, ...] | str = ()  # their lengths, or "auto"
    calendar: Calendar = field(default_factory=Calendar)
    finds_events: bool = False
    finds_transfers: bool = False

    # In a backtest, a term that the earlier data cannot support is dropped and not refused.
    is_refit: bool = False
    # Once it is settled: what was asked for, and what was decided.
    asked: "Preparation | None" = field(default=None, compare=False)
    decisions: tuple[Decision, ...] = field(default=(), compare=False)

    def __post_init__(self) -> None:
        if whole_number("window", self.window, 0, limits.MAX_LAGS) == 1:
            raise InputError(
                "An average of one value is the series itself: use 2 or more.", "window"
            )

    @classmethod
    def of(
        cls,
        transform: Any = None,
        window: int = 0,
        events: Any = None,
        seasons: Any = None,
        country: str | None = None,
        special_days: Any = None,
        transfer: Any = None,
        enters: Any = None,
        **terms: Any,
    ) -> "Preparation":
        """Build one from the keywords of `tsdash.fit`; `terms` are the fields of `Terms`."""
        given, finds_events = parse_events(events)
        transfers, finds_transfers = parse_transfers(transfer)
        first = next(iter(terms.get("columns", ())), "")
        if (transfers or finds_transfers) and not first:
            raise InputError("A transfer function needs a regressor: give one.", "transfer")
        transfers = tuple(each._replace(column=each.column or first) for each in transfers)
        regression = Terms(events=given, transfers=transfers, enters=parse_enters(enters), **terms)
        calendar = Calendar(parse_place(country), parse_special_days(special_days))
        return cls(
            Transform.parse(transform),
            window,
            regression,
            parse_seasons(seasons),
            calendar,
            finds_events,
            finds_transfers,
        )

    @property
    def is_settled(self) -> bool:
        """Whether it leaves nothing to the data."""
        is_open = self.seasons or self.calendar or self.finds_events or self.finds_transfers
        return not is_open and self.transform.name != AUTOMATIC

    def with_terms(self, **terms: Any) -> "Preparation":
        """The preparation with these fields of its `Terms` replaced."""
        return replace(self, terms=replace(self.terms, **terms))

    def with_decision(self, about: str, sentence: str) -> "Preparation":
        """The preparation with this decision, in place of any earlier one on the same matter."""
        decisions = dict(self.decisions) | {about: sentence}
        return replace(self, decisions=tuple(Decision(*entry) for entry in decisions.items()))

    @property
    def titles(self) -> list[str]:
        parts = [] if self.transform == Transform() else [self.transform.title]
        parts += [f"less its moving average of {self.window}"] if self.window else []
        seasons = self.seasons
        parts += ["its seasons"] if isinstance(seasons, str) else season_titles(seasons)
        parts += self.calendar.titles + self.terms.titles
        return parts + ["any events"] * self.finds_events

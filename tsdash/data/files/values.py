"""Reads the numbers of a table's columns, and notes what is doubtful about them."""

from dataclasses import dataclass, field

import numpy as np
import pandas as pd

from tsdash.base.errors import InputError
from tsdash.base.words import counted, listed
from tsdash.data.clock_changes import follows_local_clock
from tsdash.data.dialect import CHOICES, Dialect, Question
from tsdash.data.files.arranged import Arranged
from tsdash.data.files.labels import is_label
from tsdash.data.files.legend import Legend
from tsdash.data.files.missing_codes import SETTLED, far_from_the_rest, missing_codes
from tsdash.data.files.number_column import NumberColumn
from tsdash.data.findings import Findings

_MULTIPLES = {3: "K as thousands", 6: "M as millions", 9: "B as billions", 12: "T as trillions"}
_CLOCKED_COLUMNS = 5


@dataclass
class Values:
    """The series of a table, by name, and what stands against taking each."""

    raw: dict[str, pd.Series | InputError] = field(default_factory=dict)  # or why it is unreadable
    labels: set[str] = field(default_factory=set)  # row numbers, ids and parts of the date
    minor: set[str] = field(default_factory=set)  # constants, tenors like "10Y", lone numbers
    doubts: dict[str, list[Question]] = field(default_factory=dict)


def read_values(
    arranged: Arranged, separator: str, legend: Legend, dialect: Dialect, findings: Findings
) -> Values:
    columns = [NumberColumn(name, c.cells, c.rows) for name, c in arranged.columns.items()]
    found = Values(doubts={column.name: [] for column in columns})
    numbers = _numbers(columns, separator, dialect, findings, found)
    _read_dashes(
        [c for c in columns if c.name in numbers], numbers, legend, dialect, findings, found
    )
    coded = _read_codes(numbers, legend, dialect, findings, found)
    for column in columns:
        name, source = column.name, arranged.columns[column.name]
        series = pd.Series(numbers.get(name, np.nan), source.index, name=name)
        if source.head and is_label(source.head, series):
            found.labels.add(name)
        if column.has_letters or column.is_all_formulas or (name in numbers and _is_flat(series)):
            found.minor.add(name)
        if name in coded:
            series.attrs[SETTLED] = True
        if name in numbers:
            found.raw[name] = _trimmed(series) if arranged.is_reshaped else series
    order = sorted(columns, key=lambda column: column.has_letters)
    found.raw = {column.name: found.raw[column.name] for column in order}
    if findings.local_times is not None:
        _to_local_clock(found, findings)
    return found


def _numbers(
    columns: list[NumberColumn], separator: str, dialect: Dialect, findings: Findings, found: Values
) -> dict[str, np.ndarray]:
    """The numbers of each column that can be read; the others' errors go into `found`."""
    evident = {column.decimal for column in columns if column.decimal}
    numbers, blanked = {}, 0
    for column in sorted(columns, key=lambda column: column.has_letters):
        try:
            if column.has_marks:
                findings.decided.setdefault("decimal", "")
            decimal = dialect.decimal or column.decimal_among(evident, separator)
            if column.has_marks and not findings.decided["decimal"]:
                findings.decide("decimal", decimal, None if separator else "")
            numbers[column.name], strays = column.values(decimal, dialect.strays == "missing")
        except InputError as error:
            found.raw[column.name] = error.with_traceback(None)
            continue
        blanked += strays
    read = [column for column in columns if column.name in numbers]
    if units := {column.unit for column in read if column.unit}:
        findings.tell(f"{listed(sorted(units)[:4])} taken off the numbers")
    if flags := sorted({flag for column in read for flag in column.flags}):
        findings.tell(f"the footnote mark{'s' * (len(flags) > 1)} {listed(flags[:4])} left out")
    if powers := sorted({power for column in read for power in column.powers}):
        findings.tell(listed(_MULTIPLES[power] for power in powers))
    if blanked:
        findings.decide("strays", "missing", f"{counted(blanked, 'stray cell')} taken as missing")
    return numbers


def _read_dashes(
    columns: list[NumberColumn],
    numbers: dict[str, np.ndarray],
    legend: Legend,
    dialect: Dialect,
    findings: Findings,
    found: Values,
) -> None:
    meaning = dialect.dashes or legend.dashes
    for column in (column for column in columns if len(column.dashes)):
        values = numbers[column.name]
        note = "- as zero" + ", as its legend says" * (not dialect.dashes)
        findings.decide("dashes", meaning or "missing", note * (meaning == "zero"))
        if meaning == "zero":
            values[column.dashes] = 0.0
        elif not meaning and _might_be_zero(values, column.dashes):
            cause = f'"-" in {counted(len(column.dashes), "row")} could mean zero, or missing'
            found.doubts[column.name].append(Question(cause, "dashes", CHOICES["dashes"]))


def _might_be_zero(values: np.ndarray, dashes: np.ndarray) -> bool:
    """Whether the column never writes 0, though its values come near enough to it."""
    places = np.flatnonzero(~np.isnan(values))
    known = values[places]
    if not len(known) or (known == 0).any():
        return False
    is_within = ((dashes > places[0]) & (dashes < places[-1])).any()
    is_near = np.abs(known).min() <= max(2 * known.std(), not (known % 1).any())
    return bool(is_near and (is_within or not (known % 1).any()))


def _read_codes(
    numbers: dict[str, np.ndarray],
    legend: Legend,
    dialect: Dialect,
    findings: Findings,
    found: Values,
) -> set[str]:
    """Blank or query each column's code for a missing value. Returns the columns that keep one."""
    found_in = {name: missing_codes(values, legend.codes) for name, values in numbers.items()}
    if shared := {code for codes in found_in.values() for code in codes if code < 0}:
        found_in = {
            name: own or missing_codes(numbers[name], shared) for name, own in found_in.items()
        }
    coded = {name: codes for name, codes in found_in.items() if codes}
    for name, codes in coded.items():
        if dialect.codes == "missing":
            numbers[name][np.isin(numbers[name], codes)] = np.nan
        elif not dialect.codes:
            cause = f"{far_from_the_rest(codes)}, and could stand for a missing one"
            answers = {"numbers": "keep it as a number", "missing": "count it as missing"}
            found.doubts[name].append(Question(cause, "codes", answers))
    if coded:
        fate = "taken as missing" if dialect.codes == "missing" else "kept as a number"
        written = sorted({f"{code:g}" for codes in coded.values() for code in codes})[:4]
        findings.decide(
            "codes", dialect.codes or "numbers", f"{listed(written)} {fate}" * bool(dialect.codes)
        )
    return set(coded)


def _is_flat(series: pd.Series) -> bool:
    """Whether a column of some length holds a single number, or only counts its rows."""
    start = series.to_numpy()[:400]
    counts_rows = len(start) > 4 and start[0] in (0, 1) and (np.diff(start) == 1).all()
    return bool(counts_rows) or (len(series) > 4 and not series.min() < series.max())


def _trimmed(series: pd.Series) -> pd.Series:
    known = series.dropna()
    if known.empty:
        return series
    if series.index.has_duplicates and known.index.is_unique:  # years beside their months
        return known
    return series[(series.index >= known.index.min()) & (series.index <= known.index.max())]


def _to_local_clock(found: Values, findings: Findings) -> None:
    """Move the series from UTC to the file's local times, if that is the clock they keep to."""
    assert findings.local_times is not None
    utc, own = findings.local_times
    local = pd.Series(own, utc).groupby(level=0).first()
    series = {
        name: each
        for name, each in found.raw.items()
        if isinstance(each, pd.Series) and each.index.isin(local.index).all()
    }
    judged = [each for name, each in series.items() if name not in found.labels | found.minor]
    if series and follows_local_clock(judged[:_CLOCKED_COLUMNS], local):
        for name, each in series.items():
            found.raw[name] = each.set_axis(
                pd.DatetimeIndex(local[each.index], name=each.index.name)
            )
        findings.notes[:] = [note.replace("times in UTC", "local times") for note in findings.notes]

"""What the server holds: files, and caches keyed by what was asked and never by who asked."""

import logging
import threading
from collections.abc import Callable, Hashable
from dataclasses import dataclass
from functools import cached_property, lru_cache
from pathlib import Path
from typing import Any, NamedTuple

import pandas as pd

from tsdash.data.calendar import frequency
from tsdash.data.catalogue import EXAMPLES, Example
from tsdash.data.series import as_series
from tsdash.data.sessions import is_intraday
from tsdash.data.span import within
from tsdash.data.table import Table, parse_table
from tsdash.errors import InputError
from tsdash.fitter import Fitter
from tsdash.identify.reading import read_correlograms
from tsdash.numerics.work import Job, Work
from tsdash.sample import Preparation, Sample, prepare
from tsdash.spec import Differencing
from tsdash.volatility.realized import Realized, measure
from tsdash.warmup import compile_arima, compile_volatility

from .uploads import Uploads

WORKED_EXAMPLE = "?data=air_passengers&step=identify&transform=log&d=1&D=1"


@dataclass(frozen=True, eq=False)
class Source:
    title: str
    table: Table
    example: Example | None = None

    @cached_property
    def is_intraday(self) -> bool:
        return is_intraday(self.table.frame.index)


class Selection(NamedTuple):
    """A stretch of one column."""

    data: str
    column: str
    start: str | None
    end: str | None
    measure: str = ""
    interval: str = ""


class Workspace:
    def __init__(self, data_folder: Path) -> None:
        self._uploads = Uploads(data_folder)
        self.opening_query = WORKED_EXAMPLE
        self.arima_compiled, self.compiled = threading.Event(), threading.Event()
        self.source = lru_cache(32)(self._source)
        self.realized = lru_cache(16)(self._realized)
        self.sample = lru_cache(128)(self._sample)
        self.reading = lru_cache(128)(read_correlograms)
        self.fitter = lru_cache(128)(Fitter)
        self._job_slot: Callable[[Hashable], list[Job[Any]]] = lru_cache(64)(lambda key: [])

    def job(self, key: Hashable, start: Callable[[], Work[Any]]) -> Job[Any]:
        """The one job for everything that `key` says, however far it has come."""
        slot = self._job_slot(key)
        if not slot:
            slot.append(Job(start()))
        return slot[0]

    def series(self, selection: Selection) -> pd.Series:
        whole = self.source(selection.data).table.series(selection.column)
        if selection.measure:
            found = self.realized(selection.data, (selection.column,), selection.interval)
            is_volatility = selection.measure == "realized"
            name = f"{whole.name}, {'realized volatility' if is_volatility else 'return'}"
            whole = (found.volatility if is_volatility else found.returns).iloc[:, 0].rename(name)
        return within(whole, selection.start, selection.end)

    def others(self, selection: Selection, preparation: Preparation) -> pd.DataFrame | None:
        table = self.source(selection.data).table
        return table.others(preparation.terms.columns, selection.column)

    def compile_in_background(self) -> None:
        def work() -> None:
            try:
                compile_arima()
                self.arima_compiled.set()
                compile_volatility()
            except Exception:
                logging.getLogger("tsdash").exception("The engine could not be compiled")
            finally:
                self.arima_compiled.set()
                self.compiled.set()

        threading.Thread(target=work, name="compile", daemon=True).start()

    def add_file(self, name: str, content: bytes) -> str:
        """Store a file if it has a column to show, and return its id."""
        table = parse_table(content)
        table.series(table.first_readable)
        printable = "".join(character for character in name if character.isprintable())
        return self._uploads.save(printable.strip()[:120] or "upload.csv", content)

    def period(self, data: str, measure: str = "") -> int:
        try:
            calendar, period = frequency(self.source(data).table.frame.index)
            return (12 if calendar.endswith("daily") else 1) if measure else period
        except InputError:
            return 1  # the page reports the file when it comes to draw it

    def _source(self, data: str) -> Source:
        if example := EXAMPLES.get(data):
            return Source(example.title, example.table(), example)
        name, content = self._uploads.load(data)
        return Source(name, parse_table(content))

    def _realized(self, data: str, columns: tuple[str, ...], interval: str) -> Realized:
        table = self.source(data).table
        return measure(pd.concat([table.series(name) for name in columns], axis=1), interval)

    def _sample(
        self, selection: Selection, preparation: Preparation, differencing: Differencing
    ) -> Sample:
        series, others = as_series(self.series(selection)), self.others(selection, preparation)
        return prepare(series, preparation, differencing, others)

"""What the server holds: files, and caches keyed by what was asked and never by who asked."""

import logging
import math
import threading
from collections.abc import Callable, Hashable
from functools import lru_cache
from pathlib import Path
from typing import Any, NamedTuple

import pandas as pd

from tsdash.data.calendar import frequency
from tsdash.data.dialect import AUTOMATIC, Dialect
from tsdash.data.series import as_series
from tsdash.data.span import within
from tsdash.errors import InputError
from tsdash.fitter import Fitter
from tsdash.identify.reading import read_correlograms
from tsdash.numerics.work import Job, Result, Work
from tsdash.sample import Preparation, Sample, prepare
from tsdash.spec import Differencing
from tsdash.volatility.realized import Realized, measure
from tsdash.warmup import compile_arima, compile_volatility

from .simulated import example_named
from .source import Source
from .uploads import Uploads

WORKED_EXAMPLE = "?data=air_passengers&step=identify&transform=log&d=1&D=1"


class Selection(NamedTuple):
    """A stretch of one column."""

    data: str
    dialect: Dialect
    column: str
    start: str | None
    end: str | None
    measure: str = ""
    interval: str = ""


class Workspace:
    def __init__(self, data_folder: Path) -> None:
        self.uploads = Uploads(data_folder)
        self.opening_query = WORKED_EXAMPLE
        self.arima_compiled, self.compiled = threading.Event(), threading.Event()
        self._sources = lru_cache(32)(self._source)
        self._just_read: dict[str, Source] = {}
        self.realized = lru_cache(16)(self._realized)
        self.sample = lru_cache(128)(self._sample)
        self.reading = lru_cache(128)(read_correlograms)
        self.fitter = lru_cache(128)(Fitter)
        self._job_slot = lru_cache(64)(lambda key: list[Job[Any]]())

    def source(self, data: str, dialect: Dialect = AUTOMATIC) -> Source:
        return self._sources(data, dialect)

    def job(self, key: Hashable, start: Callable[[], Work[Any]]) -> Job[Any]:
        """The one job for everything that `key` says, however far it has come."""
        slot = self._job_slot(key)
        if not slot:
            slot.append(Job(start()))
        return slot[0]

    def kept(self, key: Hashable, make: Callable[[], Result]) -> Result:
        slot: list[Any] = self._job_slot(key)
        if not slot:
            slot.append(make())
        return slot[0]

    def series(self, selection: Selection) -> pd.Series:
        whole = self.source(*selection[:2]).table.series(selection.column)
        if selection.measure:
            found = self.realized(*selection[:2], (selection.column,), selection.interval)
            is_volatility = selection.measure == "realized"
            name = f"{whole.name}, {'realized volatility' if is_volatility else 'return'}"
            whole = (found.volatility if is_volatility else found.returns).iloc[:, 0].rename(name)
        return within(whole, selection.start, selection.end)

    def others(self, selection: Selection, preparation: Preparation) -> pd.DataFrame | None:
        table = self.source(*selection[:2]).table
        return table.others(preparation.terms.columns, selection.column)

    def compile_when_needed(self) -> None:
        """For a caller that can wait."""
        self.arima_compiled.set()
        self.compiled.set()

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

    def add_file(
        self, name: str, content: bytes, owner: str = "", dialect: Dialect = AUTOMATIC
    ) -> str:
        """Store a file if it has numbers to show or to ask about, and return its id."""
        printable = "".join(character for character in name if character.isprintable())
        source = Source.of_file(printable.strip()[:120] or "upload.csv", content, dialect)
        if source.fault and (source.fault.about == "limit" or not source.can_be_mended):
            raise source.fault
        upload_id = self.uploads.save(source.title, content, owner)
        self._just_read[upload_id] = source  # so that a large file is not read twice
        self.source(upload_id, dialect)
        return upload_id

    def delete(self, upload_id: str, owner: str) -> None:
        """From the disk, and from every cache."""
        self.uploads.delete(upload_id, owner)
        for cache in (
            self._sources,
            self.realized,
            self.sample,
            self.reading,
            self.fitter,
            self._job_slot,
        ):
            cache.cache_clear()

    def period(self, data: str, dialect: Dialect, column: str | None, measure: str = "") -> int:
        try:
            table = self.source(data, dialect).table
            calendar, period = frequency(table.series(column or table.first_readable).index)
            return (12 if calendar.endswith("daily") else 1) if measure else period
        except InputError:
            return 1  # the page reports the file when it comes to draw it

    def _source(self, data: str, dialect: Dialect) -> Source:
        if example := example_named(data):
            return Source.of_example(example, dialect)
        # What was accepted once goes on opening, whatever the limit on rows is now.
        return self._just_read.pop(data, None) or Source.of_file(
            *self.uploads.load(data), dialect, math.inf
        )

    def _realized(
        self, data: str, dialect: Dialect, columns: tuple[str, ...], interval: str
    ) -> Realized:
        return measure(self.source(data, dialect).table.together(columns), interval)

    def _sample(
        self, selection: Selection, preparation: Preparation, differencing: Differencing
    ) -> Sample:
        series, others = as_series(self.series(selection)), self.others(selection, preparation)
        return prepare(series, preparation, differencing, others)

"""The server's shared resources. The cache is keyed by the request, never by the visitor."""

import math
import threading
import time
from collections.abc import Mapping
from pathlib import Path
from typing import NamedTuple

import pandas as pd

from tsdash.base.errors import InputError
from tsdash.batch.idle_cores import IdleCores
from tsdash.data.calendar import frequency
from tsdash.data.date_range import within
from tsdash.data.dialect import AUTOMATIC, Dialect
from tsdash.data.weekday_pattern import with_weekdays_in_step
from tsdash.lab.assignments.draw import PERIOD
from tsdash.lab.assignments.store import Assignments
from tsdash.model.preparation import Preparation
from tsdash.numerics.cores import workers
from tsdash.volatility.realized import Realized, measure

from ..state.assigned import assigned_in, is_students, students_example
from ..state.page import Page
from ..state.simulated import example_named
from ..state.state import State
from .cache import Cache
from .compilation import Compilation
from .options import Options
from .scheduler import Scheduler
from .source import Source
from .uploads import Uploads

_MOST_IDLE_CORES = 7  # each takes about 200 MB
WORKED_EXAMPLE = "?data=air_passengers&step=identify&transform=log&d=1&D=1"


class Selection(NamedTuple):
    """Identifies a series: a column of a source, a date range and any realized measure."""

    data: str
    dialect: Dialect
    column: str
    start: str | None
    end: str | None
    measure: str = ""
    interval: str = ""


def stored_name(name: str) -> str:
    """A file's name as it is kept and shown."""
    return "".join(filter(str.isprintable, name)).strip()[:120] or "upload.csv"


class Workspace:
    """The pages, uploads, assignments, cache and scheduler that all visitors share."""

    def __init__(
        self, data_folder: Path, pages: Mapping[str, Page], options: Options | None = None
    ) -> None:
        self.pages = pages
        options = options or Options(data_folder)
        self.uploads = Uploads(data_folder, options.quota_mb * 1e6, options.expiry_days * 86_400)
        self.assignments = Assignments(data_folder)
        self.opening_query = WORKED_EXAMPLE
        self.compilation = Compilation()
        self.cache = Cache(options.cache_mb * 1e6, self)
        self.cached = self.cache.get
        cores = workers("places", None)
        self.scheduler = Scheduler(max(cores - 1, 1))
        self.idle_cores = IdleCores(min(cores - 1, _MOST_IDLE_CORES))

    def source(self, data: str, dialect: Dialect = AUTOMATIC) -> Source:
        """The parsed example, upload or student's series whose name or id is `data`."""
        self.uploads.note_use(data)  # it raises if another process has deleted it
        return self.cached((data, dialect), lambda: self._source(data, dialect))

    def realized(
        self, data: str, dialect: Dialect, columns: tuple[str, ...], interval: str
    ) -> Realized:
        """The realized measures of `columns`, sampled every `interval`."""
        table = self.source(data, dialect).table
        return self.cached(
            (data, dialect, columns, interval), lambda: measure(table.together(columns), interval)
        )

    def selection(self, state: State) -> Selection:
        column = state.column or self.source(state.data, state.dialect).table.first_readable
        made = (state.measure, state.interval) if state.measure else ()
        return Selection(state.data, state.dialect, column, state.start, state.end, *made)

    def series(self, selection: Selection) -> pd.Series:
        """The series as the models take it."""
        whole = self.source(*selection[:2]).table.series(selection.column)
        if selection.measure:
            found = self.realized(*selection[:2], (selection.column,), selection.interval)
            is_volatility = selection.measure == "realized"
            name = f"{whole.name}, {'realized volatility' if is_volatility else 'return'}"
            whole = (found.volatility if is_volatility else found.returns).iloc[:, 0].rename(name)
        part = within(whole, selection.start, selection.end)
        return self.cached((selection, "in step"), lambda: with_weekdays_in_step(part))

    def regressors(self, selection: Selection, preparation: Preparation) -> pd.DataFrame | None:
        table = self.source(*selection[:2]).table
        return table.regressors(preparation.terms.columns, selection.column)

    def sweep_in_background(self) -> None:
        """Start a thread that removes expired uploads every hour."""
        uploads = self.uploads

        def work() -> None:
            while True:
                uploads.sweep()
                time.sleep(3600)

        threading.Thread(target=work, name="sweep", daemon=True).start()

    def add_file(
        self, name: str, content: bytes, owner: str = "", dialect: Dialect = AUTOMATIC
    ) -> str:
        """Store a file and return its id; raise if no parsing option could yield a series."""
        source = Source.of_file(stored_name(name), content, dialect)
        if source.fault and (source.fault.about == "limit" or not source.can_be_mended):
            raise source.fault
        upload_id = self.uploads.save(source.title, content, owner)
        self.cached((upload_id, dialect), lambda: source)  # so that a large file is not read twice
        return upload_id

    def delete(self, upload_id: str, owner: str) -> None:
        """Delete an upload from the disk, and its results from the cache."""
        self.uploads.delete(upload_id, owner)
        self.cache.forget(lambda key: upload_id in repr(key))

    def period(self, data: str, dialect: Dialect, column: str | None, measure: str = "") -> int:
        """The default seasonal period of a column or of its `measure`; 1 if it is unreadable."""
        if is_students(data):
            return PERIOD
        try:
            table = self.source(data, dialect).table
            calendar, period = frequency(table.series(column or table.first_readable).index)
            return (12 if calendar.endswith("daily") else 1) if measure else period
        except InputError:
            return 1  # the page reports the file when it comes to draw it

    def _source(self, data: str, dialect: Dialect) -> Source:
        if example := example_named(data):
            return Source.of_example(example, dialect)
        if assigned := assigned_in(data):
            example = students_example(self.assignments.open(assigned.id), assigned.student)
            return Source.of_example(example, dialect)
        # The limit on rows applies on upload only, so that a stored file always opens.
        return Source.of_file(*self.uploads.load(data), dialect, math.inf)

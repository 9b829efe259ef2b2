"""A data source: an example or an upload, parsed into a table if possible."""

import zlib
from collections.abc import Callable
from dataclasses import dataclass
from functools import partial

from tsdash.base import limits
from tsdash.base.errors import InputError
from tsdash.data.catalogue import Example
from tsdash.data.dialect import Dialect
from tsdash.data.findings import Findings
from tsdash.data.table import Table, parse_table


@dataclass(frozen=True, eq=False)
class Source:
    """A file's table, or the error that parsing it raised, and what was detected on the way."""

    title: str
    findings: Findings
    outcome: Table | InputError
    example: Example | None = None
    checksum: int = 0  # of an upload's bytes

    @classmethod
    def of_file(
        cls, name: str, content: bytes, dialect: Dialect, most_rows: float = limits.MAX_ROWS
    ) -> "Source":
        read = partial(parse_table, content, dialect, most_rows=most_rows)
        return cls(name, *_try_reading(read), checksum=zlib.crc32(content))

    @classmethod
    def of_example(cls, example: Example, dialect: Dialect) -> "Source":
        return cls(example.title, *_try_reading(partial(example.table, dialect)), example)

    @property
    def table(self) -> Table:
        if isinstance(self.outcome, InputError):
            raise self.outcome.with_traceback(None)
        return self.outcome

    @property
    def fault(self) -> InputError | None:
        """The error that parsing raised, if any."""
        return self.outcome if isinstance(self.outcome, InputError) else None

    @property
    def can_be_mended(self) -> bool:
        """Whether other parsing options might yield a series."""
        is_about_separator = bool(self.fault and self.fault.about == "separator")
        return (
            is_about_separator or self.findings.preview is not None or len(self.findings.sheets) > 1
        )


def _try_reading(read: Callable[[Findings], Table]) -> tuple[Findings, Table | InputError]:
    findings = Findings()
    try:
        return findings, read(findings)
    except InputError as error:
        return findings, error.with_traceback(None)

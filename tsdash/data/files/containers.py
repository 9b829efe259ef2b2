"""Bytes to cells, whatever holds them: text, a workbook, or text in a zip or gzip archive."""

import gzip
import io
import lzma
import zipfile
import zlib
from typing import IO
from xml.etree import ElementTree

from tsdash.base import limits
from tsdash.base.errors import InputError, quoted
from tsdash.data.dialect import Dialect
from tsdash.data.files.cells import Cells
from tsdash.data.files.delimited import decode, split_text
from tsdash.data.files.workbook import DAMAGED, no_such_sheet, sheet_of
from tsdash.data.files.workbook_parts import mended
from tsdash.data.findings import Findings

_ZIP, _OLD_EXCEL, _GZIP = b"PK\x03\x04", b"\xd0\xcf\x11\xe0", b"\x1f\x8b"
_WORKBOOK_PARTS = {"[Content_Types].xml", "content.xml", "xl/workbook.xml"}
_ARCHIVE_FAULTS = (
    *(zipfile.BadZipFile, zlib.error, lzma.LZMAError, ElementTree.ParseError, LookupError),
    *(EOFError, OSError, RuntimeError, ValueError, OverflowError),
)


def too_large() -> InputError:
    return InputError(
        f"The file is larger than {limits.MAX_FILE_BYTES // 10**6} MB: "
        "keep only the columns and rows that you need."
    )


def cells_of(content: bytes, dialect: Dialect, findings: Findings, most_rows: float) -> Cells:
    """Read a file's bytes into cells, unpacking an archive or a workbook if need be."""
    if len(content) > limits.MAX_FILE_BYTES:
        raise too_large()
    try:
        text = _unpacked(content, dialect, findings)
        is_zipped_workbook = text is None and content.startswith(_ZIP)
        content, numberings = mended(content) if is_zipped_workbook else (content, {})
    except InputError:
        raise
    except _ARCHIVE_FAULTS:
        raise InputError(DAMAGED) from None
    if text is None:
        cells = sheet_of(content, numberings, dialect, findings)
    else:
        cells = split_text(decode(text, dialect, findings), dialect, findings, most_rows)
    if cells.holds_whole_lines:
        findings.notes[:] = [note for note in findings.notes if note != "one column"]
        lines = "\n" * (cells.rows[0] - 1) + "\n".join(cells.text[:, 0])
        return split_text(lines, dialect, findings, most_rows)
    return cells


def _unpacked(content: bytes, dialect: Dialect, findings: Findings) -> bytes | None:
    """The bytes of the text, taken out of any archive; None for a workbook."""
    if content.startswith(_GZIP):
        return _bounded(gzip.open(io.BytesIO(content)))
    if not content.startswith(_ZIP):
        return None if content.startswith(_OLD_EXCEL) else content
    archive = zipfile.ZipFile(io.BytesIO(content))
    if _WORKBOOK_PARTS.isdisjoint(archive.namelist()):
        return _bounded(archive.open(_member(archive, dialect, findings)))
    room = limits.MAX_UNPACKED_BYTES
    for entry in archive.infolist():
        # A stated size can be false, and zipfile stops at it; so count what really comes out.
        entry.file_size = limits.MAX_UNPACKED_BYTES + 2**21
        with archive.open(entry) as part:
            while room >= 0 and (piece := part.read(2**20)):
                room -= len(piece)
    if room < 0:
        raise InputError(
            f"The workbook unpacks to more than {limits.MAX_UNPACKED_BYTES // 10**6} MB: "
            "save the sheet that you need as CSV."
        )
    return None


def _bounded(file: IO[bytes] | gzip.GzipFile) -> bytes:
    with file:
        content = file.read(limits.MAX_FILE_BYTES + 1)
    if len(content) > limits.MAX_FILE_BYTES:
        raise too_large()
    return content


def _member(archive: zipfile.ZipFile, dialect: Dialect, findings: Findings) -> str:
    """The name of the archive's file to read: by default the largest that is not metadata."""
    sizes = {
        entry.filename: entry.file_size
        for entry in archive.infolist()
        if entry.filename.lower().endswith((".csv", ".tsv", ".txt", ".dat", ".tsm"))
        and not entry.filename.startswith("__MACOSX")
    }
    if not sizes:
        raise InputError("The archive holds no CSV or text file: unpack it, and bring the table.")
    findings.sheets = list(sizes)
    name = dialect.sheet or max(sizes, key=lambda n: ("metadata" not in n.lower(), sizes[n]))
    if name not in sizes:
        raise no_such_sheet(dialect.sheet, findings)
    findings.decide("sheet", name, f"the file {quoted(name)}")
    return str(name)

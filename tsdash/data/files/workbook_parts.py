"""Rewrites the sheets of a workbook that the workbook library would misread, or take too long over.

It gives an unsaved formula as an empty cell, and lays a sheet out as a full rectangle.
"""

import io
import posixpath
import re
import zipfile
from typing import NamedTuple
from xml.etree import ElementTree

import numpy as np

_WORKBOOK, _RELATIONS = "xl/workbook.xml", "xl/_rels/workbook.xml.rels"
_TAG = rb"(?:\w{1,9}:)?"
_REFERENCE = re.compile(rb' r="([A-Z]{1,3})(\d{1,7})"([^<>]*)>')
_FORMULA = rb"<(%b)c\b([^<>]*)><\1f\b[^<>]*?(?:/>|>([^<]*)</\1f>)%b</\1c>"
_WITHOUT_VALUE = re.compile(_FORMULA % (_TAG, rb"(?:<\1v ?/>|<\1v></\1v>)?"))
_WITH_ZERO = re.compile(_FORMULA % (_TAG, rb"<\1v>0</\1v>"))
_REPEATED_BLANKS = re.compile(
    rb'(?<=-repeated=")\d{4,}(?="[^<>]*(?:/>|>(?:<table:table-cell[^<>]*/>){1,99}</table:table-row>))'
)
_ROOMY = 1_000_000  # cells; a smaller rectangle costs nothing


class Numbering(NamedTuple):
    """The true numbers of the rows and the columns of a sheet that has been closed up."""

    rows: np.ndarray
    columns: np.ndarray


def mended(content: bytes) -> tuple[bytes, dict[str, Numbering]]:
    """The workbook with formulas as text and far cells moved in; and each moved sheet's numbers."""
    archive = zipfile.ZipFile(io.BytesIO(content))
    parts, numberings = {}, {}
    if "content.xml" in archive.namelist():
        xml = archive.read("content.xml")
        if _has_far_cell(xml):
            parts["content.xml"] = _REPEATED_BLANKS.sub(b"1100", xml)
    for name, path in _sheet_paths(archive).items():
        xml = original = archive.read(path)
        if b"</f>" in xml or b":f>" in xml:
            xml = _with_formulas_as_text(xml, b'fullCalcOnLoad="1"' in archive.read(_WORKBOOK))
        if _is_sparse(xml):
            xml, numberings[name] = _closed_up(xml)
        if xml != original:
            parts[path] = xml
    if not parts:
        return content, {}
    file = io.BytesIO()
    with zipfile.ZipFile(file, "w") as copy:
        for path in dict.fromkeys(archive.namelist()):
            copy.writestr(path, parts.get(path) or archive.read(path))
    return file.getvalue(), numberings


def _has_far_cell(xml: bytes) -> bool:
    """Whether an OpenDocument sheet has a row after a long run of blank ones."""
    blank_row = rb'rows-repeated="\d{4,}"[^<>]*(?:/>|>(?:<[^<>]*/>){1,99}</table:table-row>)'
    return bool(re.search(blank_row + rb"\s*<table:table-row", xml))


def _sheet_paths(archive: zipfile.ZipFile) -> dict[str, str]:
    """Each sheet's part in an .xlsx file, by the sheet's name."""
    names = set(archive.namelist())
    if not {_WORKBOOK, _RELATIONS} <= names:
        return {}
    book, relations = (ElementTree.fromstring(archive.read(x)) for x in (_WORKBOOK, _RELATIONS))
    targets = {each.get("Id"): each.get("Target", "") for each in relations}
    paths = {
        sheet.get("name", ""): posixpath.join("xl", targets.get(value, "")).lstrip("/")
        for sheet in book.iterfind(".//{*}sheet")
        for key, value in sheet.items()
        if key.endswith("}id")
    }
    return {name: path for name, path in paths.items() if path in names}


def _with_formulas_as_text(xml: bytes, awaits_calculation: bool) -> bytes:
    def as_text(found: re.Match[bytes]) -> bytes:
        tag, formula = found[1], found[3] or "…".encode()
        if b't="str"' in found[2] and re.search(rb"\bv\b ?/?>", found[0][-30:]):
            return found[0]  # its value is saved, and is the empty text
        attributes = re.sub(rb' t="\w+"', b"", found[2])
        return b'<%bc%b t="str"><%bv>=%b</%bv></%bc>' % (tag, attributes, tag, formula, tag, tag)

    # Some programs write 0 for every formula, and leave the rest to the spreadsheet.
    formulas = len(re.findall(rb"<%bf[ >]" % _TAG, xml)) if awaits_calculation else 0
    if formulas and len(_WITH_ZERO.findall(xml)) == formulas:
        return _WITH_ZERO.sub(as_text, xml)
    return _WITHOUT_VALUE.sub(as_text, xml)


def _is_sparse(xml: bytes) -> bool:
    last = _REFERENCE.findall(xml[max(xml.rfind(b"sheetData>") - 2000, 0) :])
    width = max(map(_column_number, set(re.findall(rb' r="([A-Z]{2,3})\d', xml))), default=26)
    area = width * max((int(row) for _, row, _ in last), default=0)
    return area > _ROOMY and area > 30 * (xml.count(b"v>") + xml.count(b"is>")) / 2


def _closed_up(xml: bytes) -> tuple[bytes, Numbering]:
    """The sheet without its empty rows and columns."""
    cells = [(c, int(r)) for c, r, rest in _REFERENCE.findall(xml) if not rest.endswith(b"/")]
    rows = {row: at for at, row in enumerate(sorted({row for _, row in cells}), 1)}
    letters = sorted({column for column, _ in cells}, key=_column_number)
    columns = {column: column_letters(at).encode() for at, column in enumerate(letters, 1)}

    def moved(found: re.Match[bytes]) -> bytes:
        return b' r="%b%d"%b>' % (columns.get(found[1], b"A"), rows.get(int(found[2]), 1), found[3])

    xml = re.sub(rb"<%bdimension [^<>]*/>" % _TAG, b"", _REFERENCE.sub(moved, xml), count=1)
    return xml, Numbering(np.array(list(rows)), np.array(list(map(_column_number, letters))))


def _column_number(letters: bytes) -> int:
    return sum((letter - 64) * 26**power for power, letter in enumerate(reversed(letters)))


def column_letters(number: int) -> str:
    """A column's name in a spreadsheet: A for 1, and AA for 27."""
    rest, last = divmod(number - 1, 26)
    return (column_letters(rest) if rest else "") + chr(65 + last)

"""Reads delimited text into cells, detecting its encoding and separator."""

import codecs
import csv
import io
import re
from collections import Counter
from collections.abc import Iterator

import charset_normalizer
import numpy as np

from tsdash.base.errors import InputError, quoted
from tsdash.data.dialect import CHOICES, NONE, Dialect, Question
from tsdash.data.files.cells import Cells, Kind, kind_of, too_many_rows
from tsdash.data.files.fixed_width import with_cells_apart
from tsdash.data.files.prose import is_comment, with_prose_whole
from tsdash.data.findings import Findings

_MARKED = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_OTHER_SCRIPTS = ["cp1251", "cp1253", "cp1255", "cp1256", "cp932", "gbk", "cp949", "cp950"]
_CHARACTERS = {"tab": "\t", "semicolon": ";", "bar": "|", "comma": ",", "spaces": " ", NONE: "\0"}
_WIDE_SPACES = re.compile(r"[ \t]{2,}|\t")
_COMMENTS = re.compile(r"(?:[#%](?: .*)?\n+)+")
_LONGEST_CELL = 100_000  # the csv module takes little more
_MOST_OTHER_ROWS = 1000  # titles and notes


def decode(content: bytes, dialect: Dialect, findings: Findings) -> str:
    """Decode a text file's bytes; raise `InputError` for a binary file, HTML, XML or JSON."""
    encoding = dialect.encoding or _encoding(content)
    findings.decide("encoding", encoding, "" if encoding == "utf-8" else f"encoding {encoding}")
    text = content.decode(encoding, errors="replace").replace("\ufeff", "").removesuffix("\x1a")
    if "\0" in text or text.startswith("%PDF"):
        raise InputError("This is not a text file or a workbook: save the data as CSV or Excel.")
    if re.match(r'\s*(?:<(?:!doctype|html|table|\?xml)|\[?\s*\{\s*"|\[\s*\[)', text[:200], re.I):
        raise InputError("This is a web page, XML or JSON: save its table as CSV or Excel.")
    return text


def _encoding(content: bytes) -> str:
    """Guess the encoding. Digits are alike in all code pages, so only a name can come out wrong."""
    for mark, encoding in _MARKED:
        if content.startswith(mark):
            return encoding
    head = content[:2000]
    for start, encoding in ((1, "utf-16-le"), (0, "utf-16-be")):
        if head[start::2].count(0) > 0.4 * len(head) > 10 * head[1 - start :: 2].count(0):
            return encoding
    try:
        content.decode()
    except UnicodeDecodeError:
        # Western text has its accents apart; a word that is all high bytes is another script's.
        words = re.findall(rb"(?:[\x80-\xff][\x40-\x7e]?){3,}", content[:100_000])
        sample = b" ".join(word for word in words if re.search(rb"[\x80-\xff]{3}", word))
        guess = sample and charset_normalizer.from_bytes(sample, cp_isolation=_OTHER_SCRIPTS).best()
        return guess.encoding if guess else "cp1252"
    return "utf-8"


def split_text(text: str, dialect: Dialect, findings: Findings, most_rows: float) -> Cells:
    """Split the text into cells, at the given or detected separator."""
    text = re.sub(r"\r+\n|\r", "\n", text).rstrip() if "\r" in text else text.rstrip()
    if text.count("\n") > most_rows + _MOST_OTHER_ROWS:
        raise too_many_rows()
    separator = dialect.separator
    if hint := re.match(r'"?sep=([\t;|,])"?\W*?\n', text):
        text = text[hint.end() - 1 :]
        separator = separator or next(n for n, c in _CHARACTERS.items() if c == hint[1])
    text = re.sub(r"\A(\s*)```\w*|```\Z", r"\1", text) if "```" in text else text
    if not text.strip():
        raise InputError("The file is empty: choose one with a column of numbers.")
    lines = _sample(text)
    separator = separator or _separator(lines, findings)
    findings.decide("separator", separator)
    if separator == "spaces":
        text = re.sub(r"(?<!\d)\u00a0|\u00a0(?!\d{3})", " ", text) if "\u00a0" in text else text
        text = with_cells_apart(text, lines)
        lines = _sample(text)
        text = _WIDE_SPACES.sub("\t", text) if _is_aligned(lines) else text.replace("\t", " ")
        text = re.sub(r"(?m)^[ \t]+|[ \t]+$", "", text)
    character = "\t" if separator == "spaces" and "\t" in text else _CHARACTERS[separator]
    if separator != NONE:
        text = with_prose_whole(text, character, separator == "spaces", _sample(text))
    return Cells.of(*_split(text, character), separator)


def _split(text: str, character: str) -> tuple[list[str], list[int] | np.ndarray]:
    """All cells end to end and stripped, and how many each row has."""
    quoted_part = text.find("\n", text.rfind('"')) + 1 if '"' in text else 0
    if character == " " or ('"' in text and quoted_part in (0, len(text))):
        return _split_quoted(text, character)
    flat, lengths = _split_plain(text[quoted_part:], character)
    if not quoted_part:
        return flat, lengths
    head, head_lengths = _split_quoted(text[: quoted_part - 1], character)
    return head + flat, np.concatenate([head_lengths[:-1], lengths])


def _split_plain(text: str, character: str) -> tuple[list[str], np.ndarray]:
    """The same for text without quotes, several times faster than the csv module."""
    codes = np.frombuffer(text.encode("utf-8", "replace"), np.uint8)
    breaks = np.flatnonzero((codes == ord(character)) | (codes == 10))
    lengths = np.diff(np.flatnonzero(codes[breaks] == 10), prepend=-1, append=len(breaks))
    flat = text.replace("\n", character).split(character)
    edges = codes[np.clip(np.concatenate([[0], breaks - 1, breaks + 1]), 0, len(codes) - 1)]
    is_padded = (((edges <= 32) & (edges != 10) & (edges != ord(character))) | (edges > 127)).any()
    return list(map(str.strip, flat)) if is_padded else flat, lengths


def _split_quoted(text: str, character: str) -> tuple[list[str], list[int]]:
    flat: list[str] = []
    lengths: list[int] = []
    try:
        for row in _rows(f"{text}\n\n", character):
            flat += row
            lengths.append(len(row))
    except csv.Error:
        lengths.append(1)
    if lengths[-1]:  # the empty line that was added has been swallowed
        raise InputError(f"Row {len(lengths)} opens a quote that never closes: remove or close it.")
    return list(map(str.strip, flat)), lengths


def _rows(text: str, character: str) -> Iterator[list[str]]:
    return csv.reader(io.StringIO(text), delimiter=character, skipinitialspace=True)


def _sample(text: str) -> list[str]:
    """Whole lines from the start and, as titles can be long, from the middle; but no comments."""
    comments = _COMMENTS.match(text)
    if comments and text.count("\n", 0, comments.end()) > 1 and comments.end() < len(text):
        text = text[comments.end() :]
    lines = _lines_from(text, 0, 30_000, 150)
    if len(text) > 30_000 or len(lines) == 150:
        middle = text.find("\n", max(len(text) // 2, sum(map(len, lines)) + len(lines) - 1)) + 1
        lines += _lines_from(text, middle, 10_000, 50) if middle else []
    lines = [line for line in lines if line.strip()]
    plain = [line for line in lines if not is_comment(line)]
    return plain if 0 < len(plain) < len(lines) - 1 else lines  # a lone one may be the header


def _lines_from(text: str, start: int, room: int, most: int) -> list[str]:
    """The lines that fill the room, and at least five however long they are."""
    lines: list[str] = []
    while start < len(text) and len(lines) < most and (room > 0 or len(lines) < 5):
        end = text.find("\n", start) % (len(text) + 1)
        lines.append(text[start:end])
        room, start = room - (end - start), end + 1
    return lines


def _cells(line: str, separator: str) -> list[str]:
    start = line.strip(" ")[:_LONGEST_CELL]  # under the wrong separator, a line is one cell
    return [cell.strip() for cell in next(_rows(start, _CHARACTERS[separator]), [])]


def _is_value(cell: str) -> bool:
    return kind_of(cell) >= Kind.NUMBER


def _covered(cells: list[str]) -> int:
    return sum(len(cell) + 1 for cell in cells[:50] if _is_value(cell))


def _is_aligned(lines: list[str]) -> bool:
    """Whether only wide spaces part the columns, so that a cell may hold a single one."""
    wide = [_WIDE_SPACES.split(line.strip()) for line in lines]
    narrow = sum(_covered(line.split()) for line in lines)
    widths = Counter(len(cells) for cells in wide if _covered(cells))
    is_even = bool(widths) and widths.most_common(1)[0][1] >= 0.9 * widths.total()
    has_spaces = any(" " in cell for cells in wide[len(wide) // 2 :][:3] for cell in cells)
    return is_even and has_spaces and sum(map(_covered, wide)) >= narrow


def _separator(lines: list[str], findings: Findings) -> str:
    """Detect the separator: the one that turns the most text into numbers and dates."""
    present = [name for name, mark in _CHARACTERS.items() if any(mark in line for line in lines)]
    rows = {name: [_cells(line, name) for line in lines] for name in (*present, NONE)}
    scores = {name: float(sum(map(_covered, cells))) for name, cells in rows.items()}
    splitting = [n for n in present if any(len(row) > 1 and _covered(row) for row in rows[n])]
    for name in splitting:
        valued = [len(row) > 1 for row in rows[name] if _covered(row)]
        # A mark that is in nearly every row, and never in a number, is no accident.
        scores[name] *= 0.5 if name == "spaces" else 1 if name == "comma" else 1 + np.mean(valued)
    best = max(splitting, key=scores.__getitem__, default=NONE)
    if (
        best == "spaces"
        and "comma" in splitting
        and _is_even(rows["comma"])
        and len(rows["spaces"][0]) == 1
    ):
        best = "comma"  # the header has no space, so the spaces are within cells
    if best not in ("comma", "spaces"):
        return best if best == NONE or scores[best] > scores[NONE] else NONE
    whole = [kind_of(row[0]) == Kind.NUMBER for row in rows[NONE]]
    parted = [len(row) > 1 and bool(_covered(row)) for row in rows[best]]
    first = whole.index(True) if any(whole) else len(lines)
    if sum(whole) < sum(p and not w for p, w in zip(parted, whole, strict=True)) or (
        sum(parted[first:]) > 1.1 * sum(whole) + 1 and np.mean(parted[first:]) > 0.8
    ):
        return best
    body = [row for row, is_whole in zip(rows[best], whole, strict=True) if is_whole]
    if _are_columns(rows[best][first - 1] if first else None, body):
        return best
    widths = {len(row) for row in body}
    is_wrapped = best == "spaces" and not first and max(widths, default=0) > 2
    if not is_wrapped and (first or len(widths) > 1 or _has_padded_group(body)):
        return NONE
    if is_wrapped or len(body[0]) > 2 or any("." in cell for row in body for cell in row):
        return best
    findings.decided["separator"] = best
    raise Question(
        f"Rows such as {quoted(lines[first])} could be two columns, or one number",
        "separator",
        {name: CHOICES["separator"][name] for name in (best, NONE)},
    )


def _is_even(rows: list[list[str]]) -> bool:
    return len(rows[0]) > 1 and len({len(row) for row in rows}) == 1


def _are_columns(above: list[str] | None, body: list[list[str]]) -> bool:
    """Whether rows such as 1,234 are columns and not one number, by the header or a counter."""
    widths = Counter(map(len, body))
    width, count = widths.most_common(1)[0] if body else (1, 0)
    if width == 1 or count < 0.9 * len(body):
        return False
    firsts = [int(row[0]) for row in body if re.fullmatch("[0-9]{1,12}", row[0])]
    counts = len(firsts) > 2 and np.mean(np.abs(np.diff(firsts)) == 1) > 0.8
    if above is None or (counts and firsts[0] > 999):
        return bool(counts)
    return len(above) >= width and not (_has_padded_group(body) and not counts and width == 2)


def _has_padded_group(body: list[list[str]]) -> bool:
    """Whether a part has a leading zero, like the 05 of 1,05, and so is no number of its own."""
    return any(re.match("0[0-9]", cell) for row in body for cell in row[1:])

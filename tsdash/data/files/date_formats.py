"""The written formats of dates and times of day: parses one cell at a time."""

import calendar
import datetime
import re
import unicodedata
from functools import lru_cache
from typing import NamedTuple

YearMonthDay = tuple[int, int, int]

# English, German, French, Spanish, Italian, Dutch and Portuguese, without accents.
_MONTH_NAMES = (
    "january januar janner janvier enero gennaio januari janeiro",
    "february februar fevrier febrero febbraio februari fevereiro",
    "march marz mrz maerz mars marzo maart mrt marco",
    "april avril abril aprile",
    "may mai mayo maggio mei maio",
    "june juni juin junio giugno junho",
    "july juli juillet julio luglio julho",
    "august aout agosto augustus",
    "september septembre septiembre settembre setembro",
    "october oktober octobre octubre ottobre outubro",
    "november novembre noviembre novembro",
    "december dezember decembre diciembre dicembre dezembro",
)
_MONTHS = {
    name[:length]: month
    for month, names in enumerate(_MONTH_NAMES, 1)
    for name in names.split()
    for length in (3, 4, len(name))
    if name[:length] != "jui"
}
_FILLERS = {
    *(
        day[:n]
        for day in ["monday", "tuesday", "wednesday", "thursday", "friday", "saturday", "sunday"]
        for n in (3, 9)
    ),
    *("st", "nd", "rd", "th", "er", "of", "de", "fy", "年", "年度", "月", "日"),
}
_LETTERS = {
    **dict.fromkeys(("q", "qtr", "quarter", "quartal", "trimestre", "t", "k", "kv"), "q"),
    **dict.fromkeys(("h", "s"), "h"),
    **dict.fromkeys(("w", "wk", "week", "kw"), "w"),
    **dict.fromkeys(("m", "mm"), "m"),
}
# The year before each era's first: Japan's five since 1868, and Taiwan's.
_ERAS = {"m": 1867, "t": 1911, "s": 1925, "h": 1988, "r": 2018, "民國": 1911}
_ERAS |= {"明治": 1867, "大正": 1911, "昭和": 1925, "平成": 1988, "令和": 2018}
_ERA_YEAR = re.compile(
    r"([mtshr])(\d\d?)(?=[./]\d\d?(?:[./]\d\d?)?$|-\d\d?-\d\d?$|年)|(\w\w) ?(\d{1,3}|元)(?=年)"
)
_RANGE = re.compile(
    r"\s+(?:[-–—~]|to|bis|au)\s+|(?<=\d)[–—~](?=\d)|(?<=\d{4}-\d\d-\d\d)/(?=\d{4}-)"
)
_ZONES = {"Z": 0, "UTC": 0, "GMT": 0, "WET": 0, "WEST": 1, "BST": 1, "CET": 1, "CEST": 2, "MEZ": 1}
_ZONES |= {"MESZ": 2, "EET": 2, "EEST": 3, "JST": 9, "AEST": 10, "AEDT": 11, "EDT": -4, "EST": -5}
_ZONES |= {"CDT": -5, "CST": -6, "MDT": -6, "MST": -7, "PDT": -7, "PST": -8}
_BEFORE_CLOCK = re.compile(
    r",?[ \u00a0]+(?=\d\d?:\d\d|\d\d\.\d\d\.\d\d$|\d\d? ?[APap][Mm])|(?<=\d)T(?=\d\d)"
)
_CLOCK = re.compile(
    r"(\d\d?)(?::?(\d\d)(?::?(\d\d(?:[.,]\d+)?))?)? ?([AP]M)?"
    r" ?([A-Z]{1,4})? ?(?:([+-])(\d\d?):?(\d\d)?)?(?:\[[A-Z_/]+\])?",
    re.ASCII,
)
_ROMAN = {"i": 1, "ii": 2, "iii": 3, "iv": 4}
# Also the World Bank's 1990 [YR1990].
_FOOTNOTE = re.compile(r"(?<=\d) ?(?:\*+|[¹²³⁴†]|\(?[pPeErRfF]\)?|\[\w+\])$")
_MEANT_AS_DATE = re.compile(r"\d{4}(?:[-/]|[ -]?[QMW])\d[\d/-]*|\d{1,4}([/.-])\d\d?\1\d{1,4}")


class Day(NamedTuple):
    """A written date under each order of its parts; None where that order gives no date.

    A year under 100 lacks its century. A period is given as its first day.
    """

    day_first: YearMonthDay | None
    month_first: YearMonthDay | None
    year_first: YearMonthDay | None


def month_of(word: str) -> int | None:
    """The number of a month's name or abbreviation, in any of seven languages; or None."""
    return _MONTHS.get(_plain(word).rstrip("."))


def season_of(label: str) -> tuple[int, int] | None:
    """Parse a label such as Mar, M03 or Q1 into its number and the seasons in a year; or None."""
    if month := month_of(label):
        return month, 12
    label = re.sub(r"^(\d\d?)月$", r"M\1", label)
    found = re.fullmatch(r"([a-z]+)[ .]?0?(\d\d?)", label.lower(), re.ASCII)
    count = {"q": 4, "h": 2, "m": 12, "w": 53}.get(_LETTERS.get(found[1], ""), 0) if found else 0
    return (int(found[2]), count) if found and 1 <= int(found[2]) <= count else None


def split_clock(cell: str) -> tuple[str, str]:
    """Split a cell into its date and its time of day, which may be empty. A range is its start."""
    if len(cell) > 10 and (middle := _RANGE.search(cell)):
        cell = _start_of(cell[: middle.start()], cell[middle.end() :]) or cell
    found = _BEFORE_CLOCK.search(cell)
    return (cell[: found.start()], cell[found.end() :]) if found else (cell, "")


def _start_of(start: str, end: str) -> str:
    """The first of two dates or times, with what it leaves to the second; empty if they are not."""
    if _BEFORE_CLOCK.search(start):
        return "" if re.search(r'[;|\t"]|\d,\S', end) else start  # or it is a whole line
    last = (
        day_of(end) if len(_tokens(_plain(end))) > 2 or re.search(r"\d{4}", end) else None
    )  # Oct 8
    if not last or not (date := next(filter(None, last))):
        return ""
    if day_of(start) and months_in(start) == months_in(end):
        return start
    if start.isdigit():  # 1 - 7 Jan 2019
        return re.sub(r"^\d\d?\b", start, end) * (len(start) < 3 and int(start) < date[2])
    for year in (date[0], date[0] - 1):  # Dec 30 - Jan 5, 2020
        if (first := day_of(f"{start} {year}")) and next(filter(None, first)) <= date:
            return f"{start} {year}"
    return ""


def looks_like_date(cell: str) -> bool:
    """Whether the cell is meant as a date, even an impossible one such as 31/02/2020."""
    day, clock = split_clock(cell)
    return bool(_MEANT_AS_DATE.fullmatch(day) or day_of(day)) and not re.search('[;|\t"]', clock)


def clock_of(text: str) -> tuple[float, float | None] | None:
    """Parse a time of day into seconds since midnight and any UTC offset; None if it is not one."""
    if len(text) > 6:  # a range is its start; some write 18.00.00, or a zone in brackets
        text = re.sub(r"^(\d\d)\.(\d\d)\.(?=\d\d$)", r"\1:\2:", _RANGE.split(text, 1)[0])
        text = re.sub(r" ?\([\w/ ]+\)$", "", text)
    found = _CLOCK.fullmatch(text.upper().replace("\u202f", " ") or "0")
    if not found or (found[5] and found[5] not in _ZONES):
        return None
    hour, minute, second = (
        int(found[1]),
        int(found[2] or 0),
        float((found[3] or "0").replace(",", ".")),
    )
    if found[4]:
        hour = hour % 12 + 12 * (found[4] == "PM")
    seconds = 3600 * hour + 60 * minute + second
    if seconds > 86_400 or minute > 59 or second >= 61:
        return None
    if found[6]:
        return seconds, int(f"{found[6]}1") * (3600 * int(found[7]) + 60 * int(found[8] or 0))
    return seconds, 3600 * _ZONES[found[5]] if found[5] else None


def _plain(text: str) -> str:
    if text.isascii():
        return text.lower()
    letters = unicodedata.normalize("NFKD", text.lower())
    return "".join(letter for letter in letters if not unicodedata.combining(letter))


def months_in(cell: str) -> int | None:
    """How many months a written time stands for: 0 for a week or a day; None if it is no time."""
    text = split_clock(cell)[0]
    if not day_of(text):
        return None
    pattern = "".join(map(_symbol, _tokens(_spelt_out(text))))
    if pattern in ("MMY", "YMM"):
        first, last = (_MONTHS[token] for token in _tokens(_spelt_out(text)) if token in _MONTHS)
        return {2: 3, 5: 6, 11: 12}.get((last - first) % 12, 1)
    if pattern == "Y" or set(pattern) & set("qhw"):
        return 3 if "q" in pattern else 6 if "h" in pattern else 0 if "w" in pattern else 12
    return int(len(pattern.replace("m", "")) == 2)


def _spelt_out(text: str) -> str:
    """A date in lower case, with its era, Roman quarter or run of digits written plainly."""
    text = _plain(_FOOTNOTE.sub("", text[:80]))
    if (era := _ERA_YEAR.match(text)) and (name := era[1] or era[3]) in _ERAS:
        year = _ERAS[name] + int((era[2] or era[4]).replace("元", "1"))
        return f"{year}{text[era.end() :].replace('.', '-')}"
    if roman := re.fullmatch(r"(\d{4})[ .:/-](i{1,3}|iv)|(i{1,3}|iv)[ ./-](\d{4})", text):
        return f"{roman[1] or roman[4]}q{_ROMAN[roman[2] or roman[3]]}"
    if re.fullmatch("[0-9]{8}", text):
        return f"{text[:4]}-{text[4:6]}-{text[6:]}"
    if (ordinal := re.fullmatch(r"([12][0-9]{3})[-/]([0-3][0-9]{2})", text)) and (
        0 < int(ordinal[2]) <= 365 + calendar.isleap(int(ordinal[1]))
    ):
        return str(datetime.date(int(ordinal[1]), 1, 1) + datetime.timedelta(int(ordinal[2]) - 1))
    return text.removesuffix("jj00")  # a whole year, in Dutch statistics


def _tokens(text: str) -> list[str]:
    return [token for token in re.findall(r"[0-9]+|[^\W\d_]+", text) if token not in _FILLERS]


@lru_cache(4096)
def day_of(text: str) -> Day | None:
    """Parse a date, month, quarter, week or year; None if the text is none of these."""
    text = _spelt_out(text)
    tokens = _tokens(text)
    if not 0 < len(tokens) < 5 or not text[0].isalnum():
        return None
    pattern = "".join(map(_symbol, tokens))
    if "?" in pattern or (not pattern.strip("Yn") and not _has_date_marks(text, pattern)):
        return None
    n = [int(t) if t.isascii() and t.isdigit() else _MONTHS[t] for t in tokens if t not in _LETTERS]
    if pattern in ("nnY", "nnn"):
        is_short = pattern == "nnn"
        if is_short and len(tokens[2]) < 2:
            return None
        orders = (n[2], n[1], n[0]), (n[2], n[0], n[1]), (n[0], n[1], n[2] * is_short)
        day = Day(*(_checked(*order) for order in orders))
        return day if any(day) else None
    date = _only_reading(pattern, n, tokens, text)
    return Day(date, date, date) if date else None


def _symbol(token: str) -> str:
    if token.isascii() and token.isdigit():
        return "n" if len(token) < 3 else "Y" if len(token) == 4 and token > "0100" else "?"
    return "M" if token in _MONTHS else _LETTERS.get(token, "?")


def _has_date_marks(text: str, pattern: str) -> bool:
    """Whether bare numbers are joined as in a date, and not by spaces or commas."""
    if pattern == "Y":
        return bool(re.fullmatch(r"(?:fy ?)?\d{4}(?:年度?)?", text))
    if len(pattern) == 2:
        return bool(re.fullmatch(r"\d+[-/:_年]\d+月?", text))
    return bool(re.search(r"\d[-/._年] ?\d+[-/._月] ?\d|^\d{4} \d\d \d\d$", text))


def _only_reading(pattern: str, n: list[int], tokens: list[str], text: str) -> YearMonthDay | None:
    match pattern:
        case "Y":
            return _checked(n[0], 1, 1)
        case "Ynn" | "YMn":
            return _checked(n[0], n[1], n[2])
        case "nMY" | "nMn":
            return _checked(n[2], n[1], n[0])
        case "MnY" | "Mnn":
            return _checked(n[2], n[0], n[1])
        case "Yn" | "YM" | "Ymn":
            return _checked(n[0], n[1], 1)
        case "nY" | "MY" | "mnY":
            return _checked(n[1], n[0], 1)
        case "MMY":  # Jan-Mar 2019
            return _checked(n[2] - (n[0] > n[1]), n[0], 1)
        case "YMM":
            return _checked(n[0], n[1], 1)
        case "Mn" if len(tokens[1]) == 2:
            return _checked(n[1], n[0], 1)
        case "Yqn" | "Yhn" | "Ynq" | "qnY" | "hnY" | "nqY" | "nhY" | "qnn" | "nqn":
            year_leads = pattern[0] == "Y" or (pattern == "nqn" and len(tokens[0]) == 2)
            year, part = n if year_leads else n[::-1]
            if pattern == "nqn" and len(text) < 4:
                return None
            return _checked(year, (3 if "q" in pattern else 6) * (part - 1) + 1, 1)
        case "Ywn" | "Ywnn" | "wnY":
            year, week, day = (*(n if pattern[0] == "Y" else n[::-1]), 1)[:3]
            return week_start(year, week, day)
    return None


def week_start(year: int, week: int, day: int = 1) -> YearMonthDay | None:
    """The date of a day of an ISO 8601 week, by default its Monday; None if there is none."""
    try:
        date = datetime.date.fromisocalendar(year, week, day)
    except (ValueError, OverflowError):
        return None
    return date.year, date.month, date.day


def _checked(year: int, month: int, day: int) -> YearMonthDay | None:
    is_real = 1 <= month <= 12 and 1 <= day <= calendar.monthrange(year, month)[1]
    return (year, month, day) if is_real else None

"""What a column's name says about it, in English and the commoner European languages."""

import re

_PARTS = {
    "year": "year years yr yy yyyy 年 jahr année annee año ano anno jaar rok год",
    "quarter": "quarter qtr quartal trimestre kwartaal q",
    "month": "month months mm mon mo mth monat mois mes mês mese maand месяц mnth 月",
    "week": "week wk woche kw semaine semana",
    "day": "day dd dy tag jour día dia giorno dag 日",
    "day of year": "doy yday jday dayofyear day_of_year julian julianday julian_day",
    "hour": "hour hr hh stunde heure hora",
    "minute": "minute",
    "period": "period periode période periodo período season",
}
_PART_OF = {word: part for part, words in _PARTS.items() for word in words.split()}
_TIME = re.compile(
    r"t|obs|ds|time|zeit|datum|fecha|дата|time[ _]?(?:period|stamp)|date[ _]?time|year[ _-]?month|"
    r"(?:\w+[ _]|decimal|dec)?(?:date|year)|period\\unit:|yyyymm(?:dd)?|unix(?:[ _]?time)?|epoch"
)
_ID = re.compile(
    r"(?:.*[ _])?(?:id|code|key|no|nr)|series|store|shop|item|sku|product|ticker|symbol"
)
_REMARK = re.compile(r"flag|status|note|comment|remark|obs_|conf")
_DETAIL = re.compile(
    r"(?:(?:series|data|pre|unique|source|time format|collection) ?)?"
    r"(?:units?|type|id|code|key|identifier|start|end|month|dataset id)|cdid|ticker|frequency|"
    r"sources?|(?:important )?notes?|description|comments?|decimals|currency|(?:unit )?multiplier|"
    r"scale|magnitude|no\.? obs\.?|observations|seasonal adjustment|adjustment|category|status|"
    r"(?:next|last|latest) (?:release|updated?)|(?:release|publication|start|end) date|einheit|"
    r"dimension|unité|idbank|stand vom|dezimalstellen|kategorie|quelle|mnemonic|count|rows|"
    r"code série|méthode d'observation|dernière mise à jour"
)
_TITLE = re.compile(
    r"|title|name|series(?: (?:name|title|description))?|titre|titel|libellé|variable|indicator"
)
_VAGUE = ("q", "season", "mm", "dd", "yy", "julian")  # parts of a date only beside a year
_UNIT = re.compile(
    r"[(\[].*[)\]]|(?:in |per ).*|units?|[-%$€£]|°[cf]|[kmc]?[gml]|[km]wh?|usd|eur|gbp|count|index|"
    r"percent|thousands|millions|tonnes|y{2,4}.*|dd.*|mm.*"
)


def _bare(name: str) -> str:
    """The name in lower case, less the comment mark that some headers start with."""
    return name.lower().lstrip("#% ")


def part_named(name: str) -> str:
    """The part of a date that a column's name stands for, such as "month"; or empty."""
    found = re.fullmatch(
        r"(?:(?:order|fiscal|calendar|sales?|ref|iso)[ _])?(\w+?)(?:[ _](?:id|no|num|number))?",
        re.sub(r"day of (?:the )?year|julian day", "doy", _bare(name)),
    )
    return _PART_OF.get(found[1], "") if found else ""


def is_time_name(name: str) -> bool:
    is_part = part_named(name) not in ("", "hour", "minute") and name.lower() not in _VAGUE
    return is_part or bool(_TIME.fullmatch(_bare(name)))


def is_side_date_name(name: str) -> bool:
    """Whether the name is of a release or revision date, and not of the observation's."""
    return bool(re.search("releas|publi|updat|revis|vintage|modif|download|extract", name.lower()))


def is_detail_name(label: str) -> bool:
    """Whether a row that starts so describes the columns, as Unit or Frequency does."""
    name = label.lower().rstrip(": ")
    return name != "month" and bool(_DETAIL.fullmatch(name))


def is_title_name(label: str) -> bool:
    """Whether a row that starts so names the columns, among rows of details."""
    return bool(_TITLE.fullmatch(label.lower().rstrip(": ")))


def is_id_name(name: str) -> bool:
    return bool(_ID.fullmatch(name.lower()))


def is_remark_name(name: str) -> bool:
    return bool(_REMARK.search(name.lower()))


def is_unit(cell: str) -> bool:
    return bool(_UNIT.fullmatch(cell.lower()))


def unique_names(texts: list[str]) -> list[str]:
    """Make column names unique: a blank becomes "column 2", and a repeat gets its position."""
    names: dict[str, None] = {}
    for position, text in enumerate(texts, start=1):
        name = text or f"column {position}"
        while name in names:
            name += f" ({position})"
        names[name] = None
    return list(names)

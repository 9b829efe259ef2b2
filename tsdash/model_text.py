"""Reads the model notation shared by the page, the URL, the command line and Python."""

import difflib
import re

from tsdash.errors import InputError, quoted
from tsdash.spec import Differencing, Garch, Spec

_MEANS = {"AR": "p", "MA": "q", "ARMA": "pq", "ARIMA": "pdq", "SARIMA": "pdq"}
_VARIANCES = {"ARCH": "p", "GARCH": "pq"}
_EXAMPLES = "write it like ARMA(1,1), ARIMA(0,1,1)(0,1,1)[12] or GARCH(1,1)"
_ORDERS = r"[0-9]{1,6}(?:,[0-9]{1,6})*"
_TERM = re.compile(
    rf"(?P<name>[A-Z]+)\((?P<orders>{_ORDERS})\)"
    rf"(?:\((?P<seasonal>{_ORDERS})\)(?:\[(?P<period>[0-9]{{1,6}})\])?)?"
)


def parse_model(text: object, period: int = 1) -> Spec:
    """Case and spaces are free. `period` serves where the text gives none."""
    try:
        return _parse(text, period)
    except InputError as error:
        raise InputError(str(error), "model") from None


def _parse(text: object, period: int) -> Spec:
    if not isinstance(text, str) or not text.strip():
        raise InputError(f"No model was given as text: {_EXAMPLES}.")
    if re.search(r"\d\s+\d", text):
        raise InputError(f"{quoted(text)} lacks a comma between two orders: {_EXAMPLES}.")
    compact = re.sub(r"(?<=[)\]])NORMAL$", "", "".join(text.upper().split()))
    found = [_TERM.fullmatch(part) for part in compact.split("-")]
    terms = [term for term in found if term]
    if len(terms) < len(found):
        raise InputError(f"{quoted(text)} cannot be read as a model: {_EXAMPLES}.")

    variance = None
    if terms[-1]["name"] in _VARIANCES and not terms[-1]["seasonal"]:
        variance = Garch(**_orders(terms.pop()))
    if not terms:
        return Spec(differencing=Differencing(period=period), variance=variance)

    mean = terms[0]
    orders, *_ = map(_orders, terms)  # all of them, to name any that is misspelt
    if len(terms) > 1 or mean["name"] in _VARIANCES:
        raise InputError(f"{quoted(text)} is not a mean followed by a variance: {_EXAMPLES}.")
    P, D, Q = 0, 0, 0
    if mean["seasonal"]:
        if mean["seasonal"].count(",") != 2 or "d" not in orders:
            raise InputError("A seasonal model is written in full, like ARIMA(0,1,1)(0,1,1)[12].")
        P, D, Q = map(int, mean["seasonal"].split(","))
        period = int(mean["period"] or period)
        if period < 2 and (P or D or Q):
            raise InputError(f"{quoted(text)} needs a period of 2 or more at its end, like [12].")
    differencing = Differencing(orders.get("d", 0), D, period)
    return Spec(orders.get("p", 0), orders.get("q", 0), P, Q, differencing, variance)


def _orders(term: re.Match[str]) -> dict[str, int]:
    name, known = term["name"], _MEANS | _VARIANCES
    if name not in known:
        close = difflib.get_close_matches(name, known, n=1)
        remedy = f"the nearest is {close[0]}({','.join(known[close[0]])})" if close else _EXAMPLES
        raise InputError(f"There is no model called {quoted(name)}: {remedy}.")
    letters, values = known[name], term["orders"].split(",")
    if len(values) != len(letters):
        raise InputError(
            f"{quoted(term[0])} has the wrong number of orders: write {name}({','.join(letters)})."
        )
    return dict(zip(letters, map(int, values), strict=True))

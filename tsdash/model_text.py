"""Reads the model notation shared by the page, the URL, the command line and Python."""

import difflib
import re
from collections.abc import Sequence

from tsdash.errors import InputError, quoted
from tsdash.spec import PARTS, Differencing, Garch, Spec

_MEANS = {"AR": "p", "MA": "q", "ARMA": "pq", "ARIMA": "pdq", "SARIMA": "pdq"}
_VARIANCES = {"ARCH": "p", "GARCH": "pq"}
_EXAMPLES = "write it like ARMA(1,1), ARIMA(0,1,1)(0,1,1)[12] or GARCH(1,1)"
_ORDER = r"[0-9]{1,6}|\[[0-9]{1,6}(?:,[0-9]{1,6})*\]"  # an order, or a list of lags
_ORDERS = rf"(?:{_ORDER})(?:,(?:{_ORDER}))*"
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
        variance = Garch(*map(_whole, _orders(terms.pop()).values()))
    if not terms:
        return Spec(differencing=Differencing(period=period), variance=variance)

    mean = terms[0]
    orders, *_ = map(_orders, terms)  # all of them, to name any that is misspelt
    if len(terms) > 1 or mean["name"] in _VARIANCES:
        raise InputError(f"{quoted(text)} is not a mean followed by a variance: {_EXAMPLES}.")
    if mean["seasonal"]:
        seasonal = re.findall(_ORDER, mean["seasonal"])
        if len(seasonal) != 3 or "d" not in orders:
            raise InputError("A seasonal model is written in full, like ARIMA(0,1,1)(0,1,1)[12].")
        orders |= dict(zip("PDQ", seasonal, strict=True))
        period = int(mean["period"] or period)
        if period < 2 and any(map(_lags, seasonal)):
            raise InputError(f"{quoted(text)} needs a period of 2 or more at its end, like [12].")
    differencing = Differencing(_whole(orders.get("d", "0")), _whole(orders.get("D", "0")), period)
    spec = Spec(differencing=differencing, variance=variance)
    for order in PARTS:
        spec = spec.with_lags(order, _lags(orders.get(order, "0")))
    return spec


def _whole(order: str) -> int:
    if not order.isdigit():
        raise InputError(f"Only AR and MA orders can be lists of lags: put a number for {order}.")
    return int(order)


def _lags(order: str) -> Sequence[int]:
    if order.isdigit():
        return range(1, int(order) + 1)
    lags = [int(lag) for lag in order.strip("[]").split(",")]
    if 0 in lags:
        raise InputError(f"Lags start at 1: take the 0 out of {order}.")
    return lags


def _orders(term: re.Match[str]) -> dict[str, str]:
    name, known = term["name"], _MEANS | _VARIANCES
    if name not in known:
        close = difflib.get_close_matches(name, known, n=1)
        remedy = f"the nearest is {close[0]}({','.join(known[close[0]])})" if close else _EXAMPLES
        raise InputError(f"There is no model called {quoted(name)}: {remedy}.")
    letters, values = known[name], re.findall(_ORDER, term["orders"])
    if len(values) != len(letters):
        raise InputError(
            f"{quoted(term[0])} has the wrong number of orders: write {name}({','.join(letters)})."
        )
    return dict(zip(letters, values, strict=True))

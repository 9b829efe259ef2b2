"""The grammar that the families' model texts share: NAME(orders)(seasonal orders)[period]."""

import difflib
import re
from collections.abc import Mapping

from tsdash.base.errors import InputError, quoted

HOW_TO_WRITE = "write it like ARMA(1,1), ARIMA(0,1,1)(0,1,1)[12], ETS, THETA or GARCH(1,1) t"
ORDER = r"[0-9]{1,6}|\[[0-9]{1,6}(?:,[0-9]{1,6})*\]"  # an order, or a list of lags
_ORDERS = rf"(?:{ORDER})(?:,(?:{ORDER}))*"
TERM = re.compile(
    rf"(?P<name>[A-Z]+)\((?P<orders>{_ORDERS})\)"
    rf"(?:\((?P<seasonal>{_ORDERS})\)(?:\[(?P<period>[0-9]{{1,6}})\])?)?"
)


def squeezed(text: str) -> str:
    """The text in capitals and without spaces."""
    return "".join(text.upper().split())


def orders_of(term: re.Match[str], forms: Mapping[str, str]) -> dict[str, str]:
    """The text of each order of a `TERM`, by its letter in `forms`, such as {"ARMA": "pq"}."""
    name = term["name"]
    if name not in forms:
        close = difflib.get_close_matches(name, forms, n=1)
        remedy = (
            f"the nearest is {close[0]}({','.join(forms[close[0]])})" if close else HOW_TO_WRITE
        )
        raise InputError(f"There is no model called {quoted(name)}: {remedy}.")
    letters, values = forms[name], re.findall(ORDER, term["orders"])
    if len(values) != len(letters):
        raise InputError(
            f"{quoted(term[0])} has the wrong number of orders: write {name}({','.join(letters)})."
        )
    return dict(zip(letters, values, strict=True))


def whole_order(order: str) -> int:
    """Parse an order that must be a number, and not a list of lags."""
    if not order.isdigit():
        raise InputError(f"Only AR and MA orders can be lists of lags: put a number for {order}.")
    return int(order)

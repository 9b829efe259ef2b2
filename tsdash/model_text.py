"""Reads the model notation shared by the page, the URL, the command line and Python."""

import difflib
import re
from collections.abc import Sequence

from tsdash import limits
from tsdash.errors import InputError, quoted
from tsdash.spec import (
    ERRORS,
    FAMILIES,
    IN_MEAN,
    PARTS,
    Differencing,
    Garch,
    Spec,
    StochasticVolatility,
)

_MEANS = {"AR": "p", "MA": "q", "ARMA": "pq", "ARIMA": "pdq", "SARIMA": "pdq"}
_VARIANCES = {"ARCH": "p", **{family.upper(): "pq" for family in FAMILIES}}
_ENDING = re.compile(rf"(.*(?:[)\]]|SV))(-MSD|-M)?-?({'|'.join(ERRORS).upper()})?")
_EXAMPLES = "write it like ARMA(1,1), ARIMA(0,1,1)(0,1,1)[12] or GARCH(1,1) t"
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


def var_order(text: object) -> int | None:
    """The p of VAR(p); None for any other kind of model."""
    squeezed = "".join(str(text).upper().split())
    if not isinstance(text, str) or not squeezed.startswith("VAR"):
        return None
    found = re.fullmatch(r"\s*V\s*A\s*R\s*\(\s*([0-9]{1,6})\s*\)\s*", text.upper())
    if not found or int(found[1]) > limits.MAX_ORDER:
        raise InputError(
            f"{quoted(text)} cannot be read as a VAR: give one order up to {limits.MAX_ORDER}, "
            "like VAR(2).",
            "model",
        )
    return int(found[1])


def _parse(text: object, period: int) -> Spec:
    if not isinstance(text, str) or not text.strip():
        raise InputError(f"No model was given as text: {_EXAMPLES}.")
    if var_order(text) is not None:
        raise InputError(f"{quoted(text)} is a model of several series: here, {_EXAMPLES}.")
    if re.search(r"\d\s+\d", text):
        raise InputError(f"{quoted(text)} lacks a comma between two orders: {_EXAMPLES}.")
    ending = _ENDING.fullmatch("".join(text.upper().split()))
    body, in_mean, errors = ending.groups("") if ending else ("", "", "")
    parts = body.split("-")
    variance: Garch | StochasticVolatility | None = None
    if parts[-1] == "SV":
        variance, parts = StochasticVolatility(), parts[:-1]
    terms = [term for part in parts if (term := _TERM.fullmatch(part))]
    if len(terms) < len(parts):
        raise InputError(f"{quoted(text)} cannot be read as a model: {_EXAMPLES}.")

    if not variance and terms[-1]["name"] in _VARIANCES and not terms[-1]["seasonal"]:
        variance = _garch(terms.pop(), in_mean, errors)
    elif in_mean or errors not in ("", "NORMAL"):
        raise InputError(
            f"The end of {quoted(text)} needs a GARCH-type variance, like AR(1)-GARCH(1,1) t."
        )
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


def _garch(term: re.Match[str], in_mean: str, errors: str) -> Garch:
    orders = _orders(term)
    family = "garch" if term["name"] == "ARCH" else term["name"]
    enters = next(name for name, text in IN_MEAN.items() if text == in_mean)
    return Garch(
        _whole(orders["p"]), _whole(orders.get("q", "0")), family, errors or "normal", enters
    )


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

"""Reads the text of an ARIMA model."""

import re
from collections.abc import Sequence

from tsdash.arima.spec import PARTS, ArimaSpec
from tsdash.base.errors import InputError, quoted
from tsdash.model.text import ORDER, orders_of, whole_order
from tsdash.stats.differencing import Differencing

FORMS = {"AR": "p", "MA": "q", "ARMA": "pq", "ARIMA": "pdq", "SARIMA": "pdq"}


def arima_from(term: re.Match[str], text: str, period: int) -> ArimaSpec:
    """The model of a `TERM` that is named in `FORMS`. `text` is all that was typed."""
    orders = orders_of(term, FORMS)
    if term["seasonal"]:
        seasonal = re.findall(ORDER, term["seasonal"])
        if len(seasonal) != 3 or "d" not in orders:
            raise InputError("A seasonal model is written in full, like ARIMA(0,1,1)(0,1,1)[12].")
        orders |= dict(zip("PDQ", seasonal, strict=True))
        period = int(term["period"] or period)
        if period < 2 and any(map(_lags, seasonal)):
            raise InputError(f"{quoted(text)} needs a period of 2 or more at its end, like [12].")
    d, D = (whole_order(orders.get(name, "0")) for name in "dD")
    spec = ArimaSpec(differencing=Differencing(d, D, period))
    for order in PARTS:
        spec = spec.with_lags(order, _lags(orders.get(order, "0")))
    return spec


def _lags(order: str) -> Sequence[int]:
    if order.isdigit():
        return range(1, int(order) + 1)
    lags = [int(lag) for lag in order.strip("[]").split(",")]
    if 0 in lags:
        raise InputError(f"Lags start at 1: take the 0 out of {order}.")
    return lags

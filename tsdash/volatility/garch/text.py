"""Reads the text of a model of the variance: mean-variance, then -M or -MSD, then the errors."""

import re
from typing import NamedTuple

from tsdash.arima.spec import ArimaSpec
from tsdash.arima.text import FORMS as MEAN_FORMS
from tsdash.arima.text import arima_from
from tsdash.base.errors import InputError, quoted
from tsdash.model.text import HOW_TO_WRITE, TERM, orders_of, squeezed
from tsdash.stats.differencing import Differencing
from tsdash.stats.distributions import ERRORS
from tsdash.volatility.garch.spec import KINDS

FORMS = {"ARCH": "p", **{kind.upper(): "pq" for kind in KINDS}}
_ENDING = re.compile(rf"(.*(?:[)\]]|SV))(-MSD|-M)?-?({'|'.join(ERRORS).upper()})?")


class Parts(NamedTuple):
    """The pieces of a volatility model's text."""

    terms: list[re.Match[str]]  # between the hyphens, apart from a final SV
    is_stochastic: bool
    in_mean: str
    errors: str


def parts_of(text: str) -> Parts | None:
    """Split a model text into its terms and endings; None if it does not have that form."""
    if not (ending := _ENDING.fullmatch(squeezed(text))):
        return None
    body, in_mean, errors = ending.groups("")
    parts = body.split("-")
    is_stochastic = parts[-1] == "SV"
    terms = [term for part in parts if (term := TERM.fullmatch(part))]
    if len(terms) + is_stochastic < len(parts):
        return None
    return Parts(terms, is_stochastic, in_mean, errors)


def refuse_ending(parts: Parts, text: str) -> None:
    """Refuse -M and errors other than normal, for a model without a GARCH-type variance."""
    if parts.in_mean or parts.errors not in ("", "NORMAL"):
        raise InputError(
            f"The end of {quoted(text)} needs a GARCH-type variance, like AR(1)-GARCH(1,1) t."
        )


def mean_from(terms: list[re.Match[str]], text: str, period: int) -> ArimaSpec:
    """The model of the terms that stand before the variance; white noise if there are none."""
    if not terms:
        return ArimaSpec(differencing=Differencing(period=period))
    for term in terms:  # all of them, to name any that is misspelt
        orders_of(term, MEAN_FORMS | FORMS)
    if len(terms) > 1 or terms[0]["name"] in FORMS:
        raise InputError(f"{quoted(text)} is not a mean followed by a variance: {HOW_TO_WRITE}.")
    return arima_from(terms[0], text, period)

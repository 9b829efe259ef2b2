"""The table of ARIMA's estimation methods."""

from collections.abc import Callable
from typing import NamedTuple

from tsdash.arima.likelihood import Problem
from tsdash.arima.methods.burg import BURG
from tsdash.arima.methods.hannan_rissanen import HANNAN_RISSANEN
from tsdash.arima.methods.innovations import INNOVATIONS
from tsdash.arima.methods.least_squares import backcast, conditional
from tsdash.arima.methods.moments import MOMENTS
from tsdash.arima.methods.preliminary import Preliminary
from tsdash.arima.methods.yule_walker import OVERIDENTIFIED, YULE_WALKER
from tsdash.arima.spec import ArimaSpec
from tsdash.model.method import ML, Method


class Row(NamedTuple):
    method: Method
    # An estimator in closed form, or the sum of squares to minimise; None for the likelihood.
    algorithm: Preliminary | Callable[[Problem], Problem] | None


def _squares(name: str, description: str, scope: str, takes_gaps: bool = False) -> Method:
    return Method(name, description, scope, takes_gaps=takes_gaps, maximises=True)


_ROWS = (
    Row(ML, None),
    Row(_squares("css", "conditional sum of squares", "ARIMA"), conditional),
    Row(_squares("backcast", "least squares with backcasting", "ARIMA", takes_gaps=True), backcast),
    Row(_squares("least-squares", "least squares", "plain AR"), conditional),
    Row(Method("yule-walker", "Yule-Walker", "plain AR"), YULE_WALKER),
    Row(
        Method(
            "yule-walker-overidentified", "over-identified Yule-Walker", "plain AR", takes_m=True
        ),
        OVERIDENTIFIED,
    ),
    Row(Method("burg", "Burg", "plain AR"), BURG),
    Row(Method("innovations", "innovations", "plain ARMA", takes_m=True), INNOVATIONS),
    Row(Method("hannan-rissanen", "Hannan-Rissanen", "plain ARMA", takes_m=True), HANNAN_RISSANEN),
    Row(Method("moments", "method of moments", "plain MA"), MOMENTS),
)
METHODS = tuple(row.method for row in _ROWS)
ALGORITHMS = {row.method.name: row.algorithm for row in _ROWS}


def can_fit(method: Method, spec: ArimaSpec) -> bool:
    """Whether the model is in the method's scope. A plain one has no season and no fixed zeros."""
    is_plain = not (spec.P or spec.Q or spec.zeros)
    return {
        "plain ARMA": is_plain,
        "plain AR": is_plain and not spec.q,
        "plain MA": is_plain and not spec.p,
    }.get(method.scope, True)

"""The VAR family, with its error-correction form: the specification, text and estimator."""

import re
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any, ClassVar

from tsdash.base import limits
from tsdash.base.errors import InputError, one_of, quoted
from tsdash.model.backtest import Rivals
from tsdash.model.family import SystemFamily
from tsdash.model.spec import Spec
from tsdash.model.text import squeezed
from tsdash.var.error_correction import ErrorCorrection, vecm_text
from tsdash.var.fit import VarFit
from tsdash.var.inputs import system_of
from tsdash.var.least_squares import Regression
from tsdash.var.system import System
from tsdash.var.vecm_fit import VecmFit


@dataclass(frozen=True)
class VarSpec(Spec):
    """VAR(order), or with a rank its VECM. Each series' own differences are not in the text."""

    order: int = 1
    rank: int | None = None
    is_restricted: bool = False  # the trend, or else the constant, is inside the relations

    takes_regressors: ClassVar[bool] = False

    @property
    def options(self) -> dict[str, object]:
        return {"order": self.order, "rank": self.rank, "restricted": int(self.is_restricted)}

    def __str__(self) -> str:
        if self.rank is None:
            return f"VAR({self.order})"
        return vecm_text(self.order, self.rank, self.is_restricted)


class VarFamily(SystemFamily[VarSpec]):
    spec_type = VarSpec

    def parse(self, text: str, period: int) -> Spec | None:
        if squeezed(text).startswith("VECM"):
            return _vecm(text)
        if not squeezed(text).startswith("VAR"):
            return None
        found = re.fullmatch(r"\s*V\s*A\s*R\s*\(\s*([0-9]{1,6})\s*\)\s*", text.upper())
        if not found or int(found[1]) > limits.MAX_ORDER:
            raise InputError(
                f"{quoted(text)} cannot be read as a VAR: give one order up to {limits.MAX_ORDER}, "
                "like VAR(2).",
                "model",
            )
        return VarSpec(int(found[1]))

    def fit(self, data: Any, spec: VarSpec, method: str, rivals: Rivals, **options: Any) -> VarFit:
        one_of("method", method, ("ml", "least-squares"))
        return fit_of(system_of(data, **options), spec, rivals)

    def warm_up(self, fit: Callable[..., Any]) -> None:
        fit("VAR(1)").forecast(1)


def fit_of(system: System, spec: VarSpec, rivals: Rivals) -> VarFit:
    if spec.rank is None:
        return VarFit(Regression(system, spec.order), rivals)
    return VecmFit(ErrorCorrection(system, spec.order, spec.rank, spec.is_restricted), rivals)


def _vecm(text: str) -> VarSpec:
    found = re.fullmatch(
        r"VECM\(([0-9]{1,2}),(?:RANK=)?([0-9]{1,2})(,RESTRICTED)?\)", squeezed(text)
    )
    if not found or not 1 <= int(found[1]) <= limits.MAX_ORDER or re.search(r"\d\s+\d", text):
        raise InputError(
            f"{quoted(text)} cannot be read as a VECM: give the order of its VAR, from 1 to "
            f"{limits.MAX_ORDER}, and a rank, like VECM(2, rank=1).",
            "model",
        )
    return VarSpec(int(found[1]), int(found[2]), bool(found[3]))

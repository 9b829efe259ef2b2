"""The VAR family: its specification, model text and estimator."""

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
from tsdash.var.fit import VarFit
from tsdash.var.inputs import system_of
from tsdash.var.least_squares import Regression


@dataclass(frozen=True)
class VarSpec(Spec):
    """VAR(order). Each series has its own differences, which the text does not hold."""

    order: int = 1

    takes_regressors: ClassVar[bool] = False

    @property
    def options(self) -> dict[str, object]:
        return {"order": self.order}

    def __str__(self) -> str:
        return f"VAR({self.order})"


class VarFamily(SystemFamily[VarSpec]):
    spec_type = VarSpec

    def parse(self, text: str, period: int) -> Spec | None:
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
        return VarFit(Regression(system_of(data, **options), spec.order), rivals)

    def warm_up(self, fit: Callable[..., Any]) -> None:
        fit("VAR(1)").forecast(1)

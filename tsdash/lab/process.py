"""`tsdash.Process`: a model with known coefficients, named by its text."""

import math
from typing import Any

import numpy as np

from tsdash.arima.process import ArimaProcess
from tsdash.arima.spec import as_arima
from tsdash.fitting import family_of, parse_model
from tsdash.model.spec import Spec


class Process(ArimaProcess):
    """An ARIMA or GARCH-type process with known parameters: its theory, and simulation.

    phi(B) (w - mean) = theta(B) e, where w is the differenced series and theta has R's sign.

    params: by the names of `Fit.params`, such as {"ar1": 0.7}; "mean" or "drift" is 0 if left out.
    sigma2: the variance of e, unless the model has a variance equation.
    errors: "normal", "t", "ged" or "skewt", with "nu" and "skew" among the params. By default, the
        model text's.
    """

    def __init__(
        self,
        model: str | Spec,
        params: Any = None,
        *,
        sigma2: float = 1.0,
        errors: str | None = None,
    ) -> None:
        spec = model if isinstance(model, Spec) else parse_model(model)
        noise_type = family_of(spec).noise_type(spec)
        super().__init__(as_arima(spec), noise_type, params, sigma2, errors)

    @property
    def has_arch_term(self) -> bool:
        """Whether past shocks move the variance: some alpha or gamma is not zero."""
        return any(x for name, x in self.params.items() if name.startswith(("alpha", "gamma")))

    @property
    def sigma2(self) -> float:
        """The variance of the shocks; NaN if it is not finite."""
        is_log = self.spec.options.get("variance") == "egarch"
        if not is_log or self.has_arch_term or not self.noise.is_stable:
            return super().sigma2
        # ln h is constant, however heavy the tails.
        with np.errstate(over="ignore"):
            variance = float(np.exp(self.params["omega"] / (1 - self.noise.persistence)))
        return variance if math.isfinite(variance) else math.nan

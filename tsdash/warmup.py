"""Compiles every kernel, or loads it from the cache on disk. `python -m tsdash.warmup` runs it."""

import numpy as np

from tsdash.api import fit, simulate

_NOISE = np.random.default_rng(0).standard_normal(60)


def _use(model: str) -> None:
    fitted = fit(_NOISE, model, constant="sample")
    fitted.coefficients()
    fitted.forecast(1)
    fitted.correlations(1)
    next(fitted.forecasting(1, (), None, "bootstrap", 0))


def compile_arima() -> None:
    simulate("AR(1)", {"ar1": 0.5})
    _use("ARMA(1,1)")
    fit(_NOISE.reshape(-1, 2), "VAR(1)").forecast(1)
    fit(_NOISE, "AR(1)", method="css").standard_errors("sandwich")


def compile_volatility() -> None:
    _use("AR(1)-ARCH(1)")
    simulate("ARCH(1)", {"omega": 1, "alpha1": 0.5})
    fit(_NOISE, "SV", draws=200)
    fit(_NOISE, "SV", method="quasi-ml")


def compile_kernels() -> None:
    compile_arima()
    compile_volatility()


if __name__ == "__main__":
    compile_kernels()

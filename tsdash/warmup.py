"""Compiles every kernel, or loads it from the cache on disk. `python -m tsdash.warmup` runs it."""

import numpy as np

from tsdash.api import fit


def compile_kernels() -> None:
    noise = np.random.default_rng(0).standard_normal(60)
    for model in ("ARMA(1,1)", "ARCH(1)"):
        fitted = fit(noise, model, constant="sample")
        fitted.coefficients()
        fitted.forecast(1)
        fitted.correlations(1)
        next(fitted.forecasting(1, (), None, "bootstrap", 0))
    fit(noise, "AR(1)", method="css").standard_errors("sandwich")


if __name__ == "__main__":
    compile_kernels()

"""A fitted GARCH-type model as lines of R."""

from tsdash.volatility.family import beyond_base_r
from tsdash.volatility.garch.fit import GarchFit

_DISTRIBUTIONS = {"normal": "norm", "t": "std", "ged": "ged", "skewt": "sstd"}


def garch_in_r(fit: GarchFit, horizon: int) -> list[str]:
    """Lines of R that repeat the fit with fGarch, which has GJR as an APARCH with power 2."""
    spec, garch = fit.spec, fit.spec.garch
    is_plain = not (spec.P or spec.Q or fit.sample.series.hasnans)
    if not (garch.kind in ("garch", "gjr") and garch.in_mean == "none" and is_plain):
        return beyond_base_r("rugarch")
    mean = f"arma({spec.p}, {spec.q}) + " if spec.p or spec.q else ""
    is_gjr = garch.kind == "gjr"
    notes = [
        "# Its alpha (1 - gamma)^2 is tsdash's alpha, and its 4 alpha gamma is tsdash's gamma."
    ] * is_gjr
    notes += ["# Its mu is the intercept, and not the mean."] * bool(spec.p)
    notes += ["# Its skewed t is Fernandez and Steel's, and not Hansen's."] * (
        garch.errors == "skewt"
    )
    return [
        '# Needs install.packages("fGarch").',
        *notes,
        *["w <- w - mean(w)"] * (fit.constant.kind == "sample"),
        f"fit <- fGarch::garchFit(~ {mean}{'aparch' if is_gjr else 'garch'}({garch.p}, "
        f"{garch.q}), as.numeric(w), "
        f'cond.dist = "{_DISTRIBUTIONS[garch.errors]}",',
        f"                        include.mean = {str(fit.constant.is_estimated).upper()}, delta "
        "= 2, include.delta = FALSE, trace = FALSE)",
        "print(fit@fit$matcoef)",
        *[f"print(fGarch::predict(fit, n.ahead = {horizon}))  # of w"] * bool(horizon),
        "list(fit = fit)",
    ]

"""A fitted stochastic-volatility model as equations."""

from tsdash.model.equation import Equation, sum_of, symbol
from tsdash.volatility.equation import mean_line, persistence_note
from tsdash.volatility.fit import VolatilityFit


def stochastic_equation(fit: VolatilityFit) -> Equation:
    mu, phi, sigma = fit.params
    level = sum_of([(mu * (1 - phi), ""), (phi, "ln h[t-1]"), (sigma, "w[t]")])
    lines = (
        mean_line(fit, [(fit.returns.centre, ""), (1.0, "sqrt(h[t]) v[t]")]),
        f"ln h[t] = {level}",
    )
    note = f"v and w are standard normal, and mu is the mean of ln h. {persistence_note(fit)}"
    return Equation((*lines, *symbol(fit.sample)[1]), "", note)

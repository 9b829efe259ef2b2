"""What a process's coefficients imply, in words.

Every statement is about the reduced process: what is left once common factors have cancelled.
"""

import math
from typing import NamedTuple

import numpy as np

from tsdash.arima.process import ON_CIRCLE
from tsdash.arima.process_factors import LagPolynomial, cancelled
from tsdash.base.words import counted
from tsdash.lab.process import Process

_NEAR_ROOT = 0.1


class Reduced(NamedTuple):
    """The polynomials of a process without their common factors, and the inverse roots of two."""

    ar: LagPolynomial
    ma: LagPolynomial
    differences: LagPolynomial
    ar_roots: np.ndarray
    ma_roots: np.ndarray


def _reduced(process: Process) -> Reduced:
    ar, ma = process.reduced_polynomials
    differences = LagPolynomial.of((np.ones(1), lag) for lag in process.spec.differencing.lags)
    differences, ma = cancelled(differences, ma)
    return Reduced(ar, ma, differences, ar.inverse_roots(), ma.inverse_roots())


def describe_process(process: Process) -> str:
    """A few sentences on the process's stationarity, correlograms, roots and variance."""
    reduced = _reduced(process)
    parts = (_cancelling, _stationarity, _cut_off, _cycle, _invertibility, _nearly_cancelling)
    return " ".join(filter(None, [*(part(process, reduced) for part in parts), _noise(process)]))


def _have_cancelled(process: Process, reduced: Reduced) -> tuple[bool, bool]:
    """Whether an AR factor has cancelled, and whether a factor of the differences has."""
    return (
        reduced.ar.degree < process.written_polynomials[0].degree,
        reduced.differences.degree < process.spec.differencing.lost,
    )


def _cancelling(process: Process, reduced: Reduced) -> str:
    has_ar, has_difference = _have_cancelled(process, reduced)
    if has_difference:
        also = ", and an AR and an MA factor cancel" * has_ar
        return f"Overdifferenced: an MA factor undoes a difference's unit root{also}."
    if has_ar:
        return "An AR and an MA factor cancel, so a smaller model is the same process."
    return ""


def _stationarity(process: Process, reduced: Reduced) -> str:
    largest = np.abs(reduced.ar_roots).max(initial=0)
    if largest > 1 + ON_CIRCLE:
        return (
            "Explosive: an inverse AR root is outside the circle, so each shock grows by "
            f"{100 * (largest - 1):.3g} % a step, and there is no mean, variance or true ACF."
        )
    if largest > 1 - ON_CIRCLE:
        return (
            "Not stationary: an AR root is on the unit circle, so shocks never fade, the variance "
            "grows with time, and there is no true ACF."
        )
    has_variance = _has_variance(process)
    if reduced.differences.degree:
        but = "; but its differences are" * has_variance
        return f"Not stationary, as shocks add up for good{but}."
    if not has_variance:
        return "Shocks to the level fade."
    if process.spec.differencing.count:
        fixed = "seasonal pattern" if process.spec.differencing.D else "level"
        return f"Shocks fade, so it is stationary about a fixed {fixed} or trend."
    if not process.has_stationary_differences:
        return (
            "Stationary, but only just: the AR roots crowd so near the unit circle that the "
            "variance and the true ACF cannot be computed."
        )
    return "Stationary: shocks fade."


def _cut_off(process: Process, reduced: Reduced) -> str:
    p, q = reduced.ar.degree, reduced.ma.degree
    if not process.is_stationary or (p and q):
        return ""
    if q:
        apart = counted(q, "step")
        return f"Values over {apart} apart share no shock, so the ACF cuts off after lag {q}."
    if p:
        return f"Older values add nothing, so the PACF cuts off after lag {p}."
    return "It is white noise: the ACF is zero at every lag."


def _cycle(process: Process, reduced: Reduced) -> str:
    pairs = reduced.ar_roots[reduced.ar_roots.imag > ON_CIRCLE]
    if reduced.ar.degree > process.spec.p or not len(pairs):  # a season has a ring of roots
        return ""
    length = 2 * math.pi / np.angle(pairs[np.abs(pairs).argmax()])
    return f"Complex roots make a cycle of about {length:.1f} steps."


def _invertibility(process: Process, reduced: Reduced) -> str:
    if not reduced.ma.degree:
        return ""
    sizes = np.abs(reduced.ma_roots)
    if sizes.max() < 1 - ON_CIRCLE:
        return "Invertible: the π weights fade."
    if sizes.max() < 1 + ON_CIRCLE:
        is_difference = (np.abs(reduced.ma_roots - 1) < ON_CIRCLE).any()
        like = ", as after one difference too many" * bool(is_difference)
        return f"Not invertible: an MA root is on the unit circle{like}."
    # A root outside can be turned over, but not one on the circle.
    can_turn = (np.abs(sizes - 1) > ON_CIRCLE).all() and not _have_cancelled(process, reduced)[1]
    has_twin = bool(can_turn) and math.isfinite(process.variance)
    twin = ", and an invertible model has the very same ACF" * has_twin
    return f"Not invertible: the π weights grow{twin}."


def _nearly_cancelling(process: Process, reduced: Reduced) -> str:
    if any(_have_cancelled(process, reduced)) or not (reduced.ar.degree and reduced.ma.degree):
        return ""
    near = np.abs(reduced.ar_roots[:, None] - reduced.ma_roots) < _NEAR_ROOT
    # On or outside the circle, however small a gap shows in the end.
    is_hidden = near[np.abs(reduced.ar_roots) < 1 - ON_CIRCLE].any()
    if is_hidden and not (process.spec.P or process.spec.Q):
        return "An AR and an MA factor nearly cancel, so a short sample can hardly tell them."
    return "No factors cancel."


def _has_variance(process: Process) -> bool:
    """Whether the shocks have a finite variance, even one that cannot be computed."""
    if math.isfinite(process.sigma2) or not process.noise.is_stable:
        return process.noise.is_stable
    # EGARCH needs E exp(c |z|) for its steepest news c. The GED with nu = 1 falls at rate sqrt(2).
    params = process.params
    is_laplace = process.errors == "ged" and params["nu"] == 1
    rate = math.sqrt(2) if is_laplace else process.noise.distribution.tail_rate
    return not process.has_arch_term or params["alpha1"] + abs(params["gamma1"]) < rate


def _noise(process: Process) -> str:
    noise = process.noise
    if noise.is_constant:
        return ""
    if not process.has_arch_term:
        path = "is constant" if noise.is_stable else "grows without end, whatever the shocks"
        return f"With no ARCH term, the variance {path}: nothing clusters."
    persistence = f"The variance has persistence {noise.persistence:.4g}"
    if not noise.is_stable:
        return f"{persistence}, so it has no finite long-run value."
    if not _has_variance(process):
        return f"{persistence}, but with tails this heavy it has no finite long-run value."
    if not math.isfinite(process.sigma2):
        return f"{persistence}, and a long-run value that cannot be computed."
    alpha, gamma = (process.params.get(name, 0.0) for name in ("alpha1", "gamma1"))
    if process.spec.options["variance"] == "egarch" and alpha < abs(gamma):
        up, down = ("rises", "falls") if gamma > 0 else ("falls", "rises")
        return f"{persistence}; large {up} raise it, and large {down} lower it."
    return f"{persistence}, and large shocks raise it, so they cluster."

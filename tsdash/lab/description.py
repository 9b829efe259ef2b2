"""What a process's coefficients imply, in words."""

import math

import numpy as np

from tsdash.base.words import counted
from tsdash.lab.process import Process

_SAME_ROOT, _NEAR_ROOT = 1e-6, 0.1


def describe_process(process: Process) -> str:
    """A few sentences on the process's stationarity, correlograms, roots and variance."""
    parts = (
        _stationarity(process),
        _cut_off(process),
        _cycle(process),
        _invertibility(process),
        _cancelling(process),
        _noise(process),
    )
    return " ".join(filter(None, parts))


def _stationarity(process: Process) -> str:
    if process.is_explosive:
        growth = np.abs(process.inverse_roots["AR"]).max()
        return (
            "Explosive: an inverse AR root is outside the circle, so each shock grows by "
            f"{100 * (growth - 1):.3g} % a step, and there is no mean, variance or true ACF."
        )
    if not process.has_stationary_differences:
        if np.abs(process.inverse_roots["AR"]).max() < 1 - _SAME_ROOT:
            return (
                "Stationary, but only just: the AR roots crowd so near the unit circle that the "
                "variance and the true ACF cannot be computed."
            )
        return (
            "Not stationary: an AR root is on the unit circle, so shocks never fade, the variance "
            "grows with time, and there is no true ACF."
        )
    if process.spec.differencing.count:
        return "Not stationary, as shocks add up for good; but its differences are."
    return "Stationary: shocks fade." if process.is_stationary else "Shocks to the level fade."


def _cut_off(process: Process) -> str:
    spec = process.spec
    p, q = (  # a slider at zero lowers the order
        max((lag for lag in range(1, order + 1) if process.params.get(f"{name}{lag}")), default=0)
        for name, order in (("ar", spec.p), ("ma", spec.q))
    )
    if not process.is_stationary or spec.P or spec.Q or bool(p) == bool(q):
        return ""
    if q:
        apart = counted(q, "step")
        return f"Values over {apart} apart share no shock, so the ACF cuts off after lag {q}."
    return f"Older values add nothing, so the PACF cuts off after lag {p}."


def _cycle(process: Process) -> str:
    roots = process.inverse_roots["AR"]
    pairs = roots[roots.imag > _SAME_ROOT]
    if process.spec.P or not len(pairs):
        return ""
    length = 2 * math.pi / np.angle(pairs[np.abs(pairs).argmax()])
    return f"Complex roots make a cycle of about {length:.1f} steps."


def _invertibility(process: Process) -> str:
    if not (process.spec.q or process.spec.Q):
        return ""
    if process.is_invertible:
        return "Invertible: the π weights fade."
    if np.abs(process.inverse_roots["MA"]).max() < 1 + _SAME_ROOT:
        return "Not invertible: an MA root is on the unit circle, as after one difference too many."
    return "Not invertible: the π weights grow, and an invertible model has the very same ACF."


def _cancelling(process: Process) -> str:
    ar, ma = (roots[np.abs(roots) > _SAME_ROOT] for roots in process.inverse_roots.values())
    distance = np.abs(ar[:, None] - ma).min(initial=math.inf)
    if distance < _SAME_ROOT:
        return "An AR and an MA factor cancel, so a smaller model is the same process."
    if distance < _NEAR_ROOT and not (process.spec.P or process.spec.Q):
        return "An AR and an MA factor nearly cancel, so a sample can hardly tell them."
    return "No factors cancel." if math.isfinite(distance) else ""


def _noise(process: Process) -> str:
    if process.noise.is_constant:
        return ""
    persistence = f"The variance has persistence {process.noise.persistence:.2f}"
    if math.isfinite(process.sigma2):
        return f"{persistence}, so large shocks cluster."
    cause = "so" if not process.noise.is_stable else "but with tails this heavy"
    return f"{persistence}, {cause} it has no finite long-run value."

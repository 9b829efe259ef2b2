"""Transfer functions: a regressor that acts after a delay, over several lags, and then fades.

Its effect is (w_0 + w_1 B + ... + w_s B^s) B^b x / (1 - decay B), for the delay b and s further
lags. Before the sample, x is taken to have stood at its first value.
"""

import re
from collections.abc import Mapping
from typing import Any, NamedTuple

import numpy as np
from scipy import linalg

from tsdash.base.errors import InputError, quoted, whole_number
from tsdash.base.words import counted
from tsdash.model.events import AUTO
from tsdash.numerics.compiler import Floats

MOST_DELAY, MOST_LAGS = 60, 12
_TEXT = re.compile(
    r"(?:delay[ =]*([0-9]{1,4}))?[ ,]*(?:lags?[ =]*([0-9]{1,4}))?[ ,]*(decay)?", re.IGNORECASE
)


class Transfer(NamedTuple):
    """How one regressor acts."""

    column: str
    delay: int = 0
    lags: int = 0  # after the first
    has_decay: bool = False
    # Where the estimation of the decay stands, if it has begun, and the weights w there.
    decay: float | None = None
    weights: tuple[float, ...] = ()

    def __str__(self) -> str:
        parts = [f"delay {self.delay}", *[f"lags {self.lags}"] * bool(self.lags)]
        return f"{self.column}: {' '.join([*parts, *['decay'] * self.has_decay])}"

    @property
    def phrase(self) -> str:
        """Such as "after 3 steps, and then fades"."""
        when = f"after {counted(self.delay, 'step')}" if self.delay else "at once"
        over = f", over {self.lags + 1} steps" * bool(self.lags)
        return f"{when}{over}{', and then fades' * self.has_decay}"

    @property
    def weight_names(self) -> list[str]:
        lags = range(self.delay, self.delay + self.lags + 1)
        return [f"{self.column}[t-{lag}]" if lag else f"{self.column}[t]" for lag in lags]

    @property
    def decay_name(self) -> str:
        return f"{self.column} decay"

    @property
    def decay_so_far(self) -> float:
        return 0.5 if self.decay is None else self.decay

    def columns(self, x: Floats) -> dict[str, Floats]:
        """A regressor for each weight and, once there are weights, the effect's slope in the decay.

        The coefficient of that slope is the Gauss-Newton step for the decay, so at the maximum it
        is zero and has the decay's standard error.
        """
        path = self._faded(x) if self.has_decay else x
        found = {name: _lagged(path, self.delay + j) for j, name in enumerate(self.weight_names)}
        if self.weights:
            effect = np.array(self.weights) @ np.array(list(found.values()))
            found[self.decay_name] = _lagged(self._faded(effect), 1)
        return found

    def _faded(self, x: Floats) -> Floats:
        decay = self.decay_so_far
        bands = np.array([np.ones(len(x)), np.full(len(x), -decay)])
        return linalg.solve_banded((1, 0), bands, x - x[0]) + x[0] / (1 - decay)


def _lagged(x: Floats, lag: int) -> Floats:
    return np.append(np.full(lag, x[0]), x)[: len(x)]


def entries_of(given: Any) -> list[tuple[str, Any]]:
    """Each name and what is said of it, from a dict or texts like "price: delay 2; tax: auto"."""
    if isinstance(given, Mapping):
        return [(str(name), value) for name, value in given.items()]
    texts = given if isinstance(given, list | tuple) else [] if given is None else [given]
    parts = (
        part.rpartition(":") for text in texts for part in str(text).split(";") if part.strip()
    )
    return [(name.strip(), value.strip()) for name, _, value in parts]


def parse_transfers(given: Any) -> tuple[tuple[Transfer, ...], bool]:
    """The transfer functions that are given, and whether the other regressors' are to be found.

    One without a column's name belongs to the first regressor.
    """
    transfers, finds_more = {}, False
    for name, value in entries_of(given):
        if isinstance(value, Mapping) and set(value) <= {"delay", "lags", "decay"}:
            delay, lags, decay = (value.get(key, 0) for key in ("delay", "lags", "decay"))
        elif str(value).lower() == AUTO:
            finds_more = True
            continue
        elif isinstance(value, str) and value and (found := _TEXT.fullmatch(value)):
            delay, lags, decay = int(found[1] or 0), int(found[2] or 0), found[3]
        else:
            raise InputError(
                f'{quoted(value)} is not a transfer function: write one like "price: delay 3 '
                'lags 1 decay", or write auto.',
                "transfer",
            )
        delay, lags = (
            whole_number("delay", delay, 0, MOST_DELAY),
            whole_number("lags", lags, 0, MOST_LAGS),
        )
        transfers[name] = Transfer(name, delay, lags, bool(decay))
    return tuple(transfers.values()), finds_more


def with_entry(entries: tuple[str, ...], name: str, entry: str) -> list[str]:
    """The entries, with `entry` in place of any about `name`."""
    return [*(each for each in entries if entries_of(each)[0][0] not in (name, "")), entry]

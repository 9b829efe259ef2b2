"""Cross-correlations between series, and which series leads."""

import itertools
import math
from dataclasses import dataclass

import numpy as np
import pandas as pd
from scipy import special

from tsdash.base.words import counted, listed
from tsdash.numerics.compiler import Floats
from tsdash.var.system import System

_MOST_NAMED = 3


@dataclass(frozen=True, eq=False)
class CrossCorrelogram:
    """The sample cross-correlations of every pair of series."""

    names: list[str]
    values: Floats  # [i, j, lag from -h to h]: of series i with series j, that many steps before
    nobs: int

    @classmethod
    def of(cls, system: System, lags: int | None = None) -> "CrossCorrelogram":
        """Compute r_ij(k) = sum_t x_i,t x_j,(t-k) / T over the complete, standardised rows."""
        rows = system.rows_for(0)
        lags = min(lags or max(12, min(2 * system.options.period, 24)), max(len(rows) // 3, 1))
        complete, scaled = system.values[rows], np.zeros_like(system.values)
        scaled[rows] = (complete - complete.mean(axis=0)) / np.maximum(complete.std(axis=0), 1e-300)
        ahead = np.array([scaled[k:].T @ scaled[: len(scaled) - k] for k in range(lags + 1)])
        both = np.concatenate([ahead[:0:-1].transpose(0, 2, 1), ahead])
        return cls(system.names, np.moveaxis(both, 0, -1) / len(rows), len(rows))

    @property
    def lags(self) -> np.ndarray:
        return np.arange(self.values.shape[-1]) - self.values.shape[-1] // 2

    @property
    def band(self) -> float:
        return 2 / math.sqrt(self.nobs)

    @property
    def table(self) -> pd.DataFrame:
        columns = pd.MultiIndex.from_product([self.names] * 2, names=["series", "earlier"])
        return pd.DataFrame(
            self.values.reshape(len(columns), -1).T, pd.Index(self.lags, name="lag"), columns
        )

    @property
    def sentence(self) -> str:
        """A sentence on which series lead which.

        A peak counts if it passes Bartlett's standard error for unrelated series, with
        Bonferroni's allowance for all the lags and pairs looked at.
        """
        pairs = list(itertools.permutations(range(len(self.names)), 2))
        later, now = self.lags > 0, len(self.lags) // 2
        quantile = -special.ndtri(0.025 / (len(pairs) * now))
        leads, together = [], []
        for i, j in pairs:
            r, (follower, leader) = self.values[i, j], (self.names[i], self.names[j])
            limit = quantile * math.sqrt(max(self.values[i, i] @ self.values[j, j], 1) / self.nobs)
            lag = int(np.abs(r[later]).argmax()) + 1
            peak = r[now + lag]
            if abs(peak) > max(limit, np.abs(r[:now]).max() + self.band / 2):
                words = f"{leader} leads {follower} by {counted(lag, 'step')} (r = {peak:.2f})"
                leads.append((abs(peak), words))
            if i < j and abs(r[now]) > limit:
                together.append((abs(r[now]), f"{follower} and {leader} (r = {r[now]:.2f})"))
        named = [words for _, words in sorted(leads, reverse=True)[:_MOST_NAMED]]
        sentence = (
            f"By the largest lagged correlations, {listed(named)}."
            if named
            else "No series clearly leads another."
        )
        if together:
            sentence += f" At lag 0 the closest are {max(together)[1]}."
        return sentence

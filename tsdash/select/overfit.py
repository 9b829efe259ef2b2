"""Overfitting tests: whether one more AR or MA term improves a model."""

from dataclasses import dataclass

from tsdash.model.fit import Fit
from tsdash.stats.hypotheses import SIGNIFICANCE


@dataclass(frozen=True)
class NestedPair:
    """Two fits, one a special case of the other, and the tests between them."""

    smaller: Fit
    larger: Fit
    terms: list[str]
    statistics: list[float]  # of the likelihood-ratio test and the score test
    pvalues: list[float]

    @classmethod
    def of(cls, smaller: Fit, larger: Fit) -> "NestedPair":
        tests = larger.test_against(smaller)
        terms = larger.extra_terms(smaller)
        return cls(smaller, larger, terms, list(tests["statistic"]), list(tests["pvalue"]))

    def change(self, criterion: str) -> float:
        """The larger model's criterion less the smaller's."""
        return float(getattr(self.larger, criterion) - getattr(self.smaller, criterion))

    def objection(self, criterion: str) -> str:
        """The reason to reject the extra terms; empty if there is none."""
        known = {flag.kind for flag in self.smaller.raised_flags}
        new = [
            flag.kind
            for flag in self.larger.raised_flags
            if not flag.harmless and flag.kind not in known
        ]
        if self.pvalues[0] >= SIGNIFICANCE:
            return "not significant"
        if self.change(criterion) >= 0:
            return f"{criterion.upper()} rises"
        return new[0] if new else ""

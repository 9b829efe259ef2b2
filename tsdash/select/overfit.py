"""Whether one more AR or MA term earns its place."""

from dataclasses import dataclass

from tsdash import limits
from tsdash.diagnose.checks import SIGNIFICANCE
from tsdash.fitted import Fit
from tsdash.nesting import extra_terms
from tsdash.spec import HIGHEST_ORDERS, Spec


def larger_specs(spec: Spec) -> list[Spec]:
    """One term at a time: an AR and an MA term added together could cancel."""
    has_season = 1 < spec.differencing.period <= limits.LONG_PERIOD
    names = "pqPQ" if has_season else "pq"
    return [
        spec.with_one_more(name) for name in names if getattr(spec, name) < HIGHEST_ORDERS[name]
    ]


@dataclass(frozen=True)
class Nested:
    """Two fits, one a special case of the other, and the tests between them."""

    smaller: Fit
    larger: Fit
    terms: list[str]
    statistics: list[float]  # of the likelihood-ratio test and the score test
    pvalues: list[float]

    @classmethod
    def of(cls, smaller: Fit, larger: Fit) -> "Nested":
        tests = larger.test_against(smaller)
        terms = extra_terms(smaller, larger)
        return cls(smaller, larger, terms, list(tests["statistic"]), list(tests["pvalue"]))

    def change(self, criterion: str) -> float:
        return float(getattr(self.larger, criterion) - getattr(self.smaller, criterion))

    def objection(self, criterion: str) -> str:
        """Why the extra terms do not earn their place; empty if they do."""
        known = {doubt.kind for doubt in self.smaller.doubts}
        new = [d.kind for d in self.larger.doubts if not d.harmless and d.kind not in known]
        if self.pvalues[0] >= SIGNIFICANCE:
            return "not significant"
        if self.change(criterion) >= 0:
            return f"{criterion.upper()} rises"
        return new[0] if new else ""

import tsdash
from tests.support import example
from tsdash.select.overfit import NestedPair


def test_overfitting_finds_the_term_that_lake_needs_and_no_other():
    lake = example("lake")

    def objections(model):
        fit = tsdash.fit(lake, model)
        larger = [tsdash.fit(lake, str(spec)) for spec in fit.spec.larger_models()]
        return [NestedPair.of(fit, each).objection("aicc") for each in larger]

    assert objections("AR(1)") == ["", ""]
    assert objections("ARMA(1,1)") == ["not significant"] * 2

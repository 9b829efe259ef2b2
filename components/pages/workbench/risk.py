"""Step 5, under More: Value at Risk, expected shortfall, and their backtest."""

from dash import html

from tsdash.base import words
from tsdash.select.risk import RiskBacktest, backtesting_risk
from tsdash.settings.table import RISK_LEVELS
from tsdash.stats.hypotheses import SIGNIFICANCE
from tsdash.volatility.fit import VolatilityFit, as_volatility_fit

from ...analysis.analysis import SEED, Analysis
from ...figures.volatility import risk_figure
from ...ui.widgets import action, beside, card, headline, muted, panel, plot, table, term
from .residual_tests import outcome

_TESTS = {
    "kupiec": "Kupiec",
    "independence": "Christoffersen",
    "conditional_coverage": "Both together",
}


def view(analysis: Analysis) -> html.Div:
    fit, level = as_volatility_fit(analysis.fit()), float(analysis.state.level)
    if fit.sample.preparation.terms:
        sentence = "A model with regression terms has a Value at Risk, but no backtest of it."
        return panel(headline(sentence), _risk_forecasts(fit, analysis.horizon))
    result = analysis.run(
        "Backtesting the Value at Risk",
        (analysis.recipe, level),
        lambda: backtesting_risk(fit, level, None, None),
    )
    buttons = []
    is_miscounted = result.table.loc["kupiec", "pvalue"] < SIGNIFICANCE
    if is_miscounted and fit.spec.options.get("errors") not in (None, "skewt"):
        buttons.append(action("Use skewed t errors", {"errors": "skewt"}))
    sentence = result.reason
    if not (result.passes or is_miscounted):
        sentence += (
            " The model is slow to follow sudden turmoil: allow extra margin after a breach."
        )
    head = headline(sentence, *buttons, tone="" if result.passes else "warning")
    aside = f"out of sample, fitted again every {result.refit_every} steps"
    picture = risk_figure(result.forecasts, result.breaches)
    return panel(
        head,
        plot(f"{fit.model}: one-step {level:g} % Value at Risk", picture, "risk", aside),
        beside(_risk_forecasts(fit, analysis.horizon), _tests(result)),
    )


def _risk_forecasts(fit: VolatilityFit, horizon: int) -> html.Section:
    levels, horizons = list(map(float, RISK_LEVELS)), sorted({1, horizon})
    found = [fit.value_at_risk(levels, steps, SEED) for steps in horizons]
    rows = [
        (f"{level:g} %", *(words.number(value) for each in found for value in each.loc[level]))
        for level in levels
    ]
    head = [
        term(f"{name}, {words.counted(steps, 'step')}", name)
        for steps in horizons
        for name in ("VaR", "ES")
    ]
    note = muted("Losses, in the units of the returns; over several steps, of their sum.")
    return card("From the last value on", table(["Level", *head], rows, "risk"), note, name="ahead")


def _tests(result: RiskBacktest) -> html.Section:
    rows = [
        (
            term(_TESTS[name]),
            f"{statistic:.2f}",
            df,
            words.p_value(pvalue),
            outcome(result.table, name),
        )
        for name, statistic, df, pvalue in result.table.itertuples()
    ]
    losses, shortfalls = result.breaches[["loss", "es"]].mean()
    note = "There was no breach to check the expected shortfall on."
    if len(result.breaches):
        note = (
            f"A breach lost {words.number(losses, 3)} on average; ES said "
            f"{words.number(shortfalls, 3)}."
        )
    numbers = table(["Test", "Statistic", "df", term("p-value"), "At 5 %"], rows, "risk-tests")
    return card("Backtest", numbers, muted(note), name="tests")

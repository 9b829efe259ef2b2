"""A batch as a Python script."""

from tsdash.settings.table import COMBINED

from ...analysis.analysis import Analysis
from ...exports.python_script import call


def batch_script(analysis: Analysis) -> str:
    state, source = analysis.state, analysis.source
    file = f"{state.data}.csv" if source.example else source.title
    period = analysis.undated_period
    auto = call(
        "tsdash.auto", "y", period=period, transform=str(state.transform), criterion=state.criterion
    )
    steps = [
        f"fit = {auto}",
        f"print(name, fit.model, fit.forecast({analysis.horizon}), sep='\\n')",
    ]
    if state.forecaster == COMBINED:
        found = call("tsdash.forecast", "y", horizon=analysis.horizon, period=period)
        steps = [f"forecast = {found}", "print(name, forecast.reason, forecast.table, sep='\\n')"]
    lines = [
        '"""A forecast for each series of a file. `tsdash batch FILE` does it on every core."""',
        "\nimport tsdash\n",
        f"for name, y in {call('tsdash.read_table', ascii(file), **state.dialect.given)}.items():",
        "    y = y.loc[y.first_valid_index() : y.last_valid_index()]",
        "    try:",
        *(f"        {step}" for step in steps),
        "    except tsdash.InputError as error:",
        "        print(name, error)",
    ]
    return "\n".join(lines) + "\n"

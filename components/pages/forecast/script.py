"""The combined forecast as a Python script."""

from dataclasses import asdict

from ...analysis.analysis import Analysis
from ...analysis.combined import procedure_of, regressors_of
from ...exports.python_script import call, frame_function, script_on


def forecast_script(analysis: Analysis) -> str:
    procedure, table = procedure_of(analysis), regressors_of(analysis)
    keywords = asdict(procedure) | {"seed": None}
    given = [] if table is None else ["regressors=regressors()"]
    lines = [
        f"forecast = {call('tsdash.forecast', 'y', *given, **keywords)}",
        "print(forecast.reason, forecast.members, forecast.table.to_string(), sep='\\n')",
        "print(forecast.total())",
        "return forecast",
    ]
    functions = [] if table is None else [frame_function("regressors", table)]
    return script_on(analysis.series, lines, *functions)

"""The combined forecast as a Python script."""

from dataclasses import asdict

from ...analysis.analysis import Analysis
from ...analysis.combined import combined, procedure_of, regressors_of
from ...exports.python_script import call, frame_function, script_on
from .outlook import span_of, threshold_of


def forecast_script(analysis: Analysis) -> str:
    procedure, table = procedure_of(analysis), regressors_of(analysis)
    found = combined(analysis)
    start, end = span_of(analysis, found)
    keywords = asdict(procedure) | {"seed": None}
    given = [] if table is None else ["regressors=regressors()"]
    lines = [
        f"forecast = {call('tsdash.forecast', 'y', *given, **keywords)}",
        "print(forecast.reason, forecast.members, forecast.table.to_string(), sep='\\n')",
        f"print({call('forecast.total', start=start, end=end)})",
        f"print({call('forecast.chance', above=threshold_of(analysis, found))})",
        "return forecast",
    ]
    functions = [] if table is None else [frame_function("regressors", table)]
    return script_on(analysis.series, lines, *functions)

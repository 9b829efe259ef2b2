"""What stands in for a step that cannot be shown: the reason, over the plain series."""

from dash import html

from tsdash.errors import InputError

from ..analysis import Analysis
from ..figures.series import series_figure
from ..widgets import action, headline, plot


def view(analysis: Analysis, sentence: str) -> html.Div:
    try:
        series = analysis.series
    except InputError:
        way_out = action("Open an example", {"data": "lake", "step": "data"}, "button primary")
        return html.Div(headline(sentence, way_out, tone="error"), className="view trouble")
    picture = plot(analysis.source.title, series_figure(series, series.name), "series")
    return html.Div([headline(sentence, tone="error"), picture], className="view trouble")

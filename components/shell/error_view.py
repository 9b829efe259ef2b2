"""The view in place of a panel that cannot be shown: the reason, over the plain series."""

from dash import html

from tsdash.base.errors import InputError
from tsdash.settings.table import HOLD

from ..analysis.analysis import Analysis
from ..analysis.changes import WORKED_VAR
from ..figures.series import series_figure
from ..pages import file_cards
from ..state.state import State
from ..ui.widgets import action, headline, plot


def view(analysis: Analysis, error: InputError) -> html.Div:
    sentence, about = str(error), error.about
    if "series" not in analysis.page.shows:
        return html.Div(headline(sentence, tone="error"), className="view trouble")
    try:
        series = analysis.series
    except InputError as unread:
        if file_cards.can_help(analysis, unread):
            return file_cards.question_view(analysis, unread)
        way_out = action("Open an example", {"data": "lake", "step": "data"}, "button primary")
        return html.Div(headline(sentence, way_out, tone="error"), className="view trouble")
    buttons = [action(*remedy, "button primary") for remedy in _remedies(analysis.state, about)]
    picture = plot(analysis.title, series_figure(series, series.name), "series")
    return html.Div([headline(sentence, *buttons, tone="error"), picture], className="view trouble")


def _remedies(state: State, about: str) -> list[tuple[str, dict[str, object]]]:
    remedies: dict[str, tuple[str, dict[str, object]]] = {
        "future": ("Hold them at their last values", {"future": HOLD}),
        "long period": ("Use Fourier terms", {"P": 0, "Q": 0, "D": 0, "fourier": 3}),
        "method": ("Use maximum likelihood", {"method": "ml"}),
        "events": ("Remove the events", {"events": ""}),
        "seasons": ("Drop the seasons", {"seasons": ""}),
        "country": ("Drop the holidays", {"country": "", "special_days": ""}),
        "window": ("Put the average back", {"window": 0}),
        "intervals": ("Use standard intervals", {"intervals": "gaussian"}),
        "variance": ("Use GARCH(1,1) t", {"variance": "garch", "errors": "t"}),
        "sv": ("Use SV by MCMC", {"variance": "sv", "method": "mcmc"}),
        "few days": ("See its realized volatility", {"view": "realized"}),
        "intraday": ("Open the Volatility page", {"page": "volatility"}),
        "too long": ("Aggregate it", {"step": "data"}),
        "several": ("Open the US economy", WORKED_VAR),
        "lasting responses": ("See the responses", {"view": "responses"}),
        "realized": ("Open the intraday example", {"data": "intraday"}),
        "convention": ("Use the standard criteria", {"convention": "standard"}),
    }
    if state.step == "compare":
        remedies["period"] = ("Look for a period", {"step": "identify", "view": "periodogram"})
    another: list[tuple[str, dict[str, object]]] = [("Open the S&P 500", {"data": "sp500"})]
    if about not in remedies:
        return []
    return [remedies[about], *(another if about == "realized" and not state.view else [])]

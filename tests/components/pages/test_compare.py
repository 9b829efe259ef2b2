"""Compare shows only what the series and the shortlist call for."""

import pytest

from components.analysis.analysis import Analysis
from components.ui.widgets import descendants
from tests.components.asking import ask, text_of

COMPARE = "?step=compare&max_p=1&max_q=1&"


def ids(view):
    return {getattr(part, "id", None) for part in descendants(view)}


@pytest.mark.parametrize(
    ("query", "is_shown"),
    [
        ("data=lake", False),
        ("data=air_passengers&transform=log&d=1&D=1", False),
        ("data=sp500", False),  # prices
        ("data=sp500&transform=log-return", True),
        ("data=dem_gbp", True),  # its volatility clusters
        ("data=lake&model=GARCH(1,1)", True),
        ("data=lake&view=garch", True),
    ],
)
def test_garch_is_fitted_only_where_it_has_a_use(workspace, monkeypatch, query, is_shown):
    families, grid = set(), Analysis.grid

    def noted(analysis, specs, family, axes):
        families.add(family)
        return grid(analysis, specs, family, axes)

    monkeypatch.setattr(Analysis, "grid", noted)
    view = ask(workspace, COMPARE + query).view
    assert ("garch-grid" in ids(view)) == ("GARCH" in families) == is_shown


def test_the_shortlist_shows_once_a_model_is_kept(workspace):
    assert "hortlist" not in text_of(ask(workspace, f"{COMPARE}data=lake").view)
    chosen = f"{COMPARE}data=lake&model=AR(1)"
    offered = ask(workspace, chosen).view
    assert "+ Keep AR(1)" in text_of(offered)
    assert "shortlist-0" not in ids(offered)
    kept = ask(workspace, chosen, {"keep": "AR(1)~none~estimate"}).view
    assert "+ Keep" not in text_of(kept)
    assert "shortlist-0" in ids(kept)


def test_a_long_memory_model_is_set_against_the_grid(workspace):
    view = ask(workspace, f"{COMPARE}data=nile_minima&model=ARFIMA(0,d,0)").view
    assert "Your ARFIMA(0,d,0), outside this grid" in text_of(view)

"""All that follows from a setting's one declaration, for every row of the table."""

from urllib.parse import urlencode

import pytest

from components.analysis.analysis import Analysis
from components.analysis.changes import changed, state_from
from components.analysis.opening import opened_file
from components.exports.files import export
from components.pages.registry import PAGES
from components.shell.control_values import control_properties
from components.shell.layout import layout
from components.ui.widgets import descendants
from tsdash.cli import models, report
from tsdash.settings.declaration import Stage
from tsdash.settings.table import SETTINGS

# An example of each setting that has no choices or limits to take one from.
EXAMPLES = {
    "start": "1970",
    "end": "2000",
    "transform": "log",
    "regressor": "investment",
    "hypothesis": "ar1 = 1",
    "future": "last",
    "interval": "15min",
    "cycle": 6.0,
    "window": 3,
    "seasons": "4,10.5",
    "country": "DE-BY",
    "special_days": "1980-05-01 Strike; 1990-02-01",
    "events": "LS 1975Q1; AO 1980Q2",
    "transfer": "investment: delay 1",
    "enters": "investment: both",
    "floor": "2.5",
    "total_from": "2010",
    "total_to": "2011",
    "before": "lake",
    "off": "events",
    "decided": "trend",
}
# What a setting needs beside it to have any effect.
COMPANY = {
    "transfer": {"regressor": "investment"},
    "enters": {"regressor": "investment", "model": "ARCH(1)", "transform": "log-return"},
    "cycle": {"fourier": 1},
    "m": {"method": "innovations"},
    "draws": {"model": "SV", "transform": "log-return"},
    "returns": {"transform": "log-return"},
    "constant": {"d": 1},
    "method": {"d": 1},
}
ANALYSIS = {"data": "us_macro", "column": "gdp", "model": "AR(1)", "max_p": 1, "max_q": 1}


def example_of(name):
    setting = SETTINGS[name]
    if name in EXAMPLES:
        return EXAMPLES[name]
    values = setting.value.choices or [max(setting.value.low, 2)]
    return next(value for value in values if str(value) != str(setting.default))


@pytest.fixture
def analysis(workspace, name):
    """With the setting away from its default."""
    state = state_from(urlencode(ANALYSIS), workspace)[0]
    for key, value in {**COMPANY.get(name, {}), name: example_of(name)}.items():
        state = changed(state, key, value, workspace)
    assert getattr(state, name) != SETTINGS[name].default
    return Analysis(state, workspace)


@pytest.mark.parametrize("name", SETTINGS)
def test_a_link_and_a_saved_analysis_hold_it(analysis, name):
    state, workspace = analysis.state, analysis.workspace
    assert f"&{name}=" in state.query()
    assert state_from(state.query(), workspace) == (state, [])
    assert opened_file("a.json", export("analysis.json", analysis).content, workspace) == state


@pytest.mark.parametrize("name", [name for name in SETTINGS if SETTINGS[name].control])
def test_its_control_is_on_the_page_with_its_help_and_shows_its_value(analysis, name):
    parts = list(descendants(layout(PAGES.values())))
    assert {"setting": name} in [getattr(part, "id", None) for part in parts]
    assert any(getattr(part, "data-tip", "").startswith(SETTINGS[name].help) for part in parts)
    shown = control_properties(analysis)[name]["value"]
    assert SETTINGS[name].read(shown) == getattr(analysis.state, name)


@pytest.mark.parametrize(
    "name", [name for name in SETTINGS if SETTINGS[name].stage not in (None, Stage.BACKTEST)]
)
def test_the_commands_have_its_flag(name):
    commands = [models.grid] if SETTINGS[name].stage is Stage.GRID else [models.fit, report.report]
    for command in commands:
        flag = next(option for option in command.params if option.name == name)
        assert flag.opts[0] == "--" + name.replace("_", "-")
        assert flag.help.startswith(SETTINGS[name].help)


@pytest.mark.parametrize(
    "name", [name for name in SETTINGS if SETTINGS[name].stage not in (None, Stage.RANGE)]
)
def test_the_exported_script_passes_it_on(analysis, name):
    setting = SETTINGS[name]
    step, view = ("forecast", "backtest") if setting.stage is Stage.BACKTEST else ("compare", "")
    script = export("analysis.py", analysis.with_settings(step=step, view=view)).content.decode()
    value = setting.value.as_keyword(getattr(analysis.state, name))
    own_forms = {
        "regressor": "regressors=columns[['investment']]",
        "stderr": "coefficients('opg')",
        "horizon": "forecast(2,",
    }
    assert own_forms.get(name, f"{setting.keyword or name}={value!r}") in script

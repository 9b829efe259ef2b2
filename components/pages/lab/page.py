"""The definition of the Lab page: its panels, exports and callbacks."""

from ...analysis.analysis import Analysis
from ...state.page import Page, Panel, Report
from . import experiments, explorer, quiz, sliders, tours
from .script import simulation_script

_NOT_IN_R = "# R has other random numbers. Send the series to the Workbench to take it to R.\n"


def _report(analysis: Analysis) -> Report:
    open_panel = (analysis.state.step, analysis.state.view)
    return Report(analysis, "The Lab", {"The Lab": [open_panel]}, title="Simulation")


LAB = Page(
    "lab",
    "Lab",
    (
        Panel(explorer.view, title="Process explorer", side=explorer.side),
        Panel(quiz.view, name="quiz", title="Name that model", side=quiz.side),
        Panel(experiments.view, name="experiments", title="Experiments", side=experiments.side),
        Panel(tours.view, name="tours", title="Guided examples", side=tours.side),
    ),
    shows=(),
    report=_report,
    files={"analysis.py": simulation_script, "analysis.R": lambda _: _NOT_IN_R},
    components=sliders.STORES,
    register=sliders.register,
)

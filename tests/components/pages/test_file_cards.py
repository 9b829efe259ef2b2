"""The Data step's questions and decisions."""

from components.analysis.opening import opened_file
from tests.components.asking import ask, text_of

AMBIGUOUS = "day,v\n" + "".join(f"{n:02}/03/2024,{n * n % 7}\n" for n in range(1, 13))


def test_a_question_stands_in_for_every_step_until_it_is_answered(workspace):
    query = opened_file("a.csv", AMBIGUOUS.encode(), workspace).query()
    for step in ("data", "forecast"):
        assert "Day first Month first" in text_of(ask(workspace, query, {"step": step}).view)
    answered = ask(workspace, query, {"dates": "day-first"})
    assert "12 values, daily, 2024-03-01 to 2024-03-12. Read as: commas, day first." in text_of(
        answered.view
    )
    monthly = ask(workspace, answered.analysis.state.query(), {"dates": "month-first"}).analysis
    assert (str(monthly.series.index[-1]), monthly.state.differencing.period) == ("2024-12", 12)


def test_aggregating_an_example_changes_its_season(workspace):
    asked = ask(workspace, "data=air_passengers&step=data", {"calendar": "quarterly"})
    assert "Sum Mean Last value" in text_of(asked.view)
    summed = ask(workspace, asked.analysis.state.query(), {"aggregate": "sum"}).analysis
    assert (summed.series.iloc[0], summed.state.differencing.period) == (112 + 118 + 132, 4)

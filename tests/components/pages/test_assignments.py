import io
import json
from dataclasses import replace

import orjson
import pandas as pd
import pytest

from components.analysis.analysis import Analysis
from components.analysis.saved import reopened
from components.exports.files import export
from components.runtime.options import Options
from components.shell.navigation import page_tabs, panel_tabs, step_tabs
from components.shell.reply import contents, frame_state
from components.state.assigned import Assigned
from components.state.page import STEPS
from components.ui.widgets import descendants
from components.web.app import create_app
from tests.components.asking import ask, text_of, workspace_in
from tests.support import refused
from tsdash.lab.assignments.assignment import Assignment
from tsdash.lab.process import Process

QUICK = "&max_p=1&max_q=1"


@pytest.fixture
def made(workspace):
    """The assignment, and its key."""
    return workspace.assignments.create(["MA(3)"], 120, "Homework")


def sent(answer):
    """All that the browser gets."""
    places = {name: place.children for name, place in contents(answer, {}).items()}
    return orjson.dumps(places).decode() + repr(frame_state(answer))


def test_it_is_among_the_labs_tabs_and_not_in_the_navigation(workspace):
    lab = ask(workspace, "?data=lake&page=lab&view=tours").analysis
    assert "Assignments" in text_of(panel_tabs(lab))
    assert "Assignments" not in text_of(page_tabs(lab))
    assert "Hand in" not in text_of(step_tabs(lab))
    result = ask(workspace, lab.state.query(), {"page": "assignments"})
    assert "A new assignment" in text_of(result.view)
    assert result.analysis.state.data == "lake"


def test_a_student_takes_their_series_to_the_workbench_and_their_model_back(workspace, made):
    query = Assigned(made[0].id, "s:1").query
    bench = ask(workspace, query, {"step": "identify"}, {"model": "AR(2)"}).analysis
    assert bench.series.tolist() == made[0].series("S:1").tolist()
    change = json.loads(getattr(step_tabs(bench)[-1], "data-change"))
    view = ask(workspace, bench.state.query(), change).view
    (field,) = (x for x in descendants(view) if getattr(x, "id", "") == "assignment-model")
    assert field.value == "AR(2)"


def all_that_a_student_gets(folder, assignment_id):
    workspace = workspace_in(folder)
    own = Assigned(assignment_id, "s1").query
    answers = [ask(workspace, Assigned(assignment_id).query), ask(workspace, own)]
    answers += [ask(workspace, own + QUICK, {"step": x}, {"model": "AR(1)"}) for x in STEPS]
    files = ["analysis.json", "analysis.py", "analysis.R", "model.tex", "series.csv", "report.html"]
    return [
        *map(sent, answers),
        *(export(file, answers[-1].analysis).content.decode() for file in files),
    ]


def test_nothing_but_the_values_carries_the_truth_to_a_student(tmp_path, made, monkeypatch):
    assignment, key = made
    assignment.hand_in("s1", "MA(3)")
    truth = assignment.truth("s1")
    found = all_that_a_student_gets(tmp_path, assignment.id)
    seed = assignment._signed("seed", "s1")
    hidden = [key, assignment.key_digest, assignment.secret.hex(), seed.hex()]
    hidden += [f"{name} = {value:g}" for name, value in truth.process.params.items()]
    assert [word for word in hidden if any(word in text for text in found)] == []
    assert "MA(3)" not in found[0] + found[1]

    # With the same values, but another process, secret, key and mark, not a byte may differ.
    (record,) = tmp_path.rglob("assignment.json")
    other = {"models": ["AR(1)", "AR(2)"], "secret": "0" * 64, "key": "1" * 64}
    record.write_text(json.dumps(json.loads(record.read_text()) | other))
    tag, process = assignment._tag("s1"), Process("AR(1)", {"ar1": 0.5})
    monkeypatch.setattr(Assignment, "_tag", lambda *_: tag)
    monkeypatch.setattr(Assignment, "truth", lambda *_: truth._replace(process=process))
    again = all_that_a_student_gets(tmp_path, assignment.id)
    assert [at for at, text in enumerate(found) if text != again[at]] == []


def test_a_saved_analysis_opens_on_a_server_without_the_assignment(workspace, made, tmp_path):
    bench = ask(workspace, Assigned(made[0].id, "s1").query, {"step": "data"}).analysis
    elsewhere = workspace_in(tmp_path / "elsewhere")
    state = reopened(export("analysis.json", bench).content, elsewhere)
    assert Analysis(state, elsewhere).series.tolist() == bench.series.tolist()
    assert state == replace(bench.state, data=state.data)


def test_only_the_key_opens_the_marks(workspace, made):
    assignment, key = made
    assignment.hand_in("=<b>1</b>", "MA(3)")
    lecturer = ask(workspace, Assigned(assignment.id, key=key).query)
    assert "1 student handed in, and 1 got the mark" in text_of(lecturer.view)
    marks = pd.read_csv(io.BytesIO(export("marks.csv", lecturer.analysis).content))
    assert marks.iloc[0, :4].tolist() == ["'=<b>1</b>", "MA(3)", "MA(3)", 1]

    wrong = [Assigned(assignment.id, key=x) for x in ("", key[:-1], assignment.key_digest)]
    for assigned in (*wrong, Assigned(assignment.id), Assigned(assignment.id, key)):
        result = ask(workspace, assigned.query)
        assert "MA(3)" not in sent(result)
        with refused("private link"):
            export("marks.csv", result.analysis)


def test_the_key_stays_on_the_lecturers_page(workspace, made):
    query = Assigned(made[0].id, key=made[1]).query
    for change in ({"page": "workbench"}, {"page": "lab"}, {"step": "data"}):
        result = ask(workspace, query, change)
        assert made[1] not in sent(result)
        assert "trouble" not in result.view.className
    lecturer = ask(workspace, query)
    assert "current" not in frame_state(lecturer)["series"]  # which the browser would remember
    for file in ("report.html", "analysis.json"):
        with refused("no report|No student"):
            export(file, lecturer.analysis)


def test_a_cut_link_gets_one_sentence(workspace, made):
    for assigned in (Assigned(made[0].id[:-1]), Assigned("x" * 5000, "s1"), Assigned("\0", key="")):
        assert "no such assignment" in text_of(ask(workspace, assigned.query).view)


def test_the_short_links_keep_the_servers_prefix(tmp_path):
    client = create_app(options=Options(tmp_path, prefix="/ts/")).server.test_client()
    assert client.get("/ts/assignments").location == "/ts/?page=assignments"
    assert client.get("/ts/assignments/ab").location == f"/ts/{Assigned('ab').query}"


def test_the_labs_tabs_lead_back_without_the_lecturers_key(workspace):
    assignment, key = workspace.assignments.create(["AR(1)"], 100, "Week 1")
    private = Assigned(assignment.id, key=key).query
    tabs = {tab.children: tab for tab in panel_tabs(ask(workspace, private).analysis)}
    assert getattr(tabs["Assignments"], "aria-current") == "page"
    change = json.loads(getattr(tabs["Name that model"], "data-change"))
    state = ask(workspace, private, change).analysis.state
    assert (state.page, state.view) == ("lab", "quiz")
    assert key not in state.query()

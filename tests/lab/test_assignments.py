import errno
import io
import json
import os
import subprocess
import sys
from collections import Counter
from concurrent.futures import ThreadPoolExecutor

import pandas as pd
import pytest

from components.runtime.uploads import Uploads
from tests.support import ROOT, refused
from tsdash.cli import main
from tsdash.lab.assignments import answers, store
from tsdash.lab.assignments.draw import MODELS, draw
from tsdash.lab.assignments.store import Assignments


@pytest.fixture
def assignments(tmp_path):
    return Assignments(tmp_path)


@pytest.fixture
def assignment(assignments):
    return assignments.create(["AR(1)"], 200)[0]


def test_a_name_gives_one_series_however_it_is_typed(assignments, assignment):
    series = assignment.series("Étudiant 12")
    for spelling in (" étudiant12 ", "E\u0301TUDIANT\u00a0\uff11\uff12", "Étu\u200bdiant\t12"):
        assert assignments.open(assignment.id).series(spelling).equals(series)
    assert assignment.series(12).equals(assignment.series("12"))
    assert not assignment.series("Étudiant 13").equals(series)
    assert not assignments.create(["AR(1)"], 200)[0].series("Étudiant 12").equals(series)


def test_every_process_is_drawn_and_is_stationary_and_invertible():
    processes = [draw(MODELS, 50, bytes([x] * 32)).process for x in range(256)]
    counts = Counter(process.model for process in processes)
    assert counts.keys() == set(MODELS)
    assert max(counts.values()) < 2 * 256 / len(MODELS)
    assert all(each.has_stationary_differences and each.is_invertible for each in processes)


def test_the_last_answer_is_marked_and_the_earlier_ones_are_kept(assignment, tmp_path):
    for student, model in [("s1", "MA(3)"), ("S1", "arima(1,0,0)"), ("s2", "ARIMA(0,2,0)")]:
        assignment.hand_in(student, model)
    marks = assignment.marks()[["answer", "true model", "mark", "attempts"]]
    assert marks.T.to_dict("list") == {
        "S1": ["AR(1)", "AR(1)", 1, 2],
        "s2": ["ARIMA(0,2,0)", "AR(1)", 0, 1],
    }
    assert len(list(tmp_path.rglob("answers/*.json"))) == 3


def test_simultaneous_answers_are_all_kept(assignment):
    with ThreadPoolExecutor(12) as pool:
        list(pool.map(lambda at: assignment.hand_in(at % 4, "AR(1)"), range(24)))
    assert assignment.marks()["attempts"].tolist() == [6] * 4


_KILLED = """
import os, sys
from tsdash.lab.assignments.store import Assignments

def stall(descriptor):
    os.ftruncate(descriptor, 20)
    print("half written", flush=True)
    sys.stdin.read()

assignment = Assignments(sys.argv[1]).open(sys.argv[2])
assignment.hand_in("s1", "AR(1)")
os.fsync = stall
assignment.hand_in("s1", "MA(1)")
"""


def test_a_kill_in_mid_hand_in_leaves_what_was_received(assignment, tmp_path):
    command = [sys.executable, "-c", _KILLED, str(tmp_path), assignment.id]
    with subprocess.Popen(
        command, stdin=subprocess.PIPE, stdout=subprocess.PIPE, text=True, cwd=ROOT
    ) as process:
        assert process.stdout.readline() == "half written\n"
        process.kill()
    assert assignment.marks()[["answer", "attempts"]].to_numpy().tolist() == [["AR(1)", 1]]
    assignment.hand_in("s1", "MA(2)")
    assert assignment.last_answer("s1").model == "MA(2)"


def test_a_full_disk_is_refused_and_loses_nothing(assignments, assignment, tmp_path, monkeypatch):
    def full(_):
        raise OSError(errno.ENOSPC, "No space left on device")

    assignment.hand_in("s1", "AR(1)")
    before = set(tmp_path.rglob("*"))
    monkeypatch.setattr(os, "fsync", full)
    with refused("answer could not be stored .No space"):
        assignment.hand_in("s1", "MA(1)")
    with refused("assignment could not be stored"):
        assignments.create(["AR(1)"])
    assert set(tmp_path.rglob("*")) == before


def test_an_assignment_does_not_expire_with_the_uploads(assignments, assignment, tmp_path):
    for path in tmp_path.rglob("*"):
        os.utime(path, (0, 0))
    Uploads(tmp_path, expiry=1).sweep()
    assert assignments.open(assignment.id).length == 200


def test_later_formats_and_damage_are_named(assignments, assignment, tmp_path):
    assignment.hand_in("s1", "AR(1)")
    (answer,), (record,) = tmp_path.rglob("answers/*"), tmp_path.rglob("assignment.json")
    assignment.hand_in("s2", "AR(1)")
    answer.write_text("{")
    marks = assignment.marks()
    assert "damaged" in marks.loc[answer.name, "reason"]
    assert marks.loc["s2", "mark"] == 1
    answer.write_text(json.dumps({"format": 2}))
    with refused("newer tsdash"):
        assignment.marks()
    for content, words in [({"format": 2}, "newer tsdash"), ({"format": 1}, "damaged")]:
        record.write_text(json.dumps(content))
        with refused(words):
            assignments.open(assignment.id)


def test_bad_input_gets_one_sentence(assignments, assignment):
    cases = {
        "No process": lambda: assignments.create([]),
        'cannot use "AR.7."': lambda: assignments.create("AR(7)"),
        "from 50 to 2,000": lambda: assignments.create(["AR(1)"], 10),
        "title has over": lambda: assignments.create(["AR(1)"], title="x" * 81),
        "no such assignment": lambda: assignments.open(f"../assignments/{assignment.id}"),
        "not the assignment's private link": lambda: assignments.unlock(assignment.id, "é"),
        "No student": lambda: assignment.series(" \u200b"),
        "name has over": lambda: assignment.hand_in("1" * 81, "AR(1)"),
        "cannot be read as a model": lambda: assignment.hand_in("s1", "no idea"),
        "use an ARIMA or GARCH-type model": lambda: assignment.hand_in("s1", "Theta"),
        "too large to mark": lambda: assignment.hand_in("s1", "ARMA(19,19)"),
    }
    for words, call in cases.items():
        with refused(words):
            call()
    assert assignment.marks().empty


def test_the_store_is_bounded_and_deleting_makes_room(assignments, assignment, monkeypatch):
    monkeypatch.setattr(store, "MOST_ASSIGNMENTS", 1)
    monkeypatch.setattr(answers, "MOST_ATTEMPTS", 1)
    monkeypatch.setattr(answers, "MOST_ANSWERS", 2)
    assignment.hand_in("s1", "AR(1)")
    with refused("the last one stands"):
        assignment.hand_in("s1", "AR(2)")
    assignment.hand_in("s2", "AR(1)")
    with refused("is full"):
        assignment.hand_in("s3", "AR(1)")
    with refused("delete an old one"):
        assignments.create(["AR(1)"])
    assignments.delete(assignment.id)
    assert assignments.create(["AR(1)"])[0].marks().empty


def test_the_command_line_creates_one_and_prints_its_series_and_marks(tmp_path, capsys):
    def run(*arguments):
        main(["assignment", *arguments, "--data-dir", str(tmp_path)])
        return capsys.readouterr().out

    *_, assignment_id, key = run("create", "MA(1)", "--length", "80").strip().split("/")
    assignment = Assignments(tmp_path).unlock(assignment_id, key)
    series = pd.read_csv(io.StringIO(run("series", assignment_id, "s1")))
    assert series["y"].tolist() == assignment.series("s1").tolist()
    assignment.hand_in("=1+1", "MA(1)")
    assert run("marks", assignment_id).splitlines()[1].startswith("'=1+1,MA(1),MA(1),1,1,")

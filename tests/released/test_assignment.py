"""An assignment in format 1 goes on opening, and gives each student the series that they had.

Never write its files again: a new format gets new ones. `assignment.json` has a student for each
process, with the first and last of their values.
"""

import io
import json
import shutil
from pathlib import Path

import pandas as pd
from pytest import approx

from tsdash.lab.assignments.store import Assignments

HERE = Path(__file__).parent
EXPECTED = json.loads((HERE / "assignment.json").read_bytes())


def test_each_student_keeps_their_process_and_series():
    assignment = Assignments(HERE / "data_folder").open(EXPECTED["id"])
    for student, (model, *ends) in EXPECTED["students"].items():
        process, series = assignment.truth(student)
        assert (process.model, len(series)) == (model, 60)
        assert series.iloc[[0, -1]].tolist() == approx(ends, abs=2e-4)


def test_the_private_link_leads_to_the_marks(tmp_path, client):
    shutil.copytree(HERE / "data_folder" / "assignments", tmp_path / "assignments")
    query = client.get("/assignments/{id}/{key}".format(**EXPECTED)).location.removeprefix("/")
    marks = pd.read_csv(io.BytesIO(client.get(f"/_export/marks.csv{query}").data))
    found = marks[["student", "mark", "attempts"]].to_numpy().tolist()
    assert found == [["S 1001", 1, 2], ["Étudiant 7", 0, 1]]

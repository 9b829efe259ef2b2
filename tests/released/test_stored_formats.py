"""What version 0.1.0 left on people's disks goes on opening.

Commit 08d29cb wrote the files beside this one. Never write them again: a new format gets new files.
"""

import io
import json
import os
import shutil
from pathlib import Path
from urllib.parse import parse_qs, urlencode

import pandas as pd
import pytest
from pytest import approx

from tsdash.cli import main
from tsdash.lab.quiz import puzzle

HERE = Path(__file__).parent
EXPECTED = json.loads((HERE / "expected.json").read_bytes())
BATCH = "batch shops.csv --output out.csv --horizon 3 --transform log --criterion bic --workers 1"

each_upload = pytest.mark.parametrize("upload", EXPECTED["uploads"], ids=lambda each: each["name"])


def exported(client, file, query):
    response = client.get(f"/_export/{file}?{query}")
    assert response.status_code == 200, response.text
    return response.data


def table(client, name, query):
    return pd.read_csv(io.BytesIO(exported(client, f"{name}.csv", query)), dtype={"time": str})


@pytest.fixture
def uploads(tmp_path):
    """A copy, as if just opened: an upload's age is its folder's, which is the checkout's."""
    copy = shutil.copytree(HERE / "data_folder" / "uploads", tmp_path / "uploads")
    for folder in copy.iterdir():
        os.utime(folder)
    return copy


@each_upload
def test_an_upload_opens_whole(uploads, client, upload):
    for series in upload["series"]:
        found = table(client, "series", urlencode({"data": upload["id"], **series["link"]}))
        assert found["time"].tolist() == series["time"]
        assert found.iloc[:, 1].tolist() == series["values"]
    saved = json.loads(exported(client, "analysis.json", f"data={upload['id']}"))
    assert saved["data"]["name"] == upload["name"]


@each_upload
def test_only_its_owner_deletes_an_upload(uploads, client, upload):
    def delete(key):
        return client.delete(f"/_upload/{upload['id']}", headers={"X-Owner": key}).json

    def opens():
        return client.get(f"/_export/series.csv?data={upload['id']}").status_code == 200

    assert "refusal" in delete("another-key")
    assert opens()
    assert "refusal" not in delete(EXPECTED["owner"])
    assert not opens()
    others = {each["id"] for each in EXPECTED["uploads"]} - {upload["id"]}
    assert {folder.name for folder in uploads.iterdir()} == others


@pytest.mark.parametrize("name", EXPECTED["analyses"])
def test_a_saved_analysis_opens_with_every_setting_and_its_data(client, name):
    content = (HERE / "analyses" / f"{name}.json").read_bytes()
    saved, expected = json.loads(content), EXPECTED["analyses"][name]
    reply = client.post("/_upload", data=content, headers={"X-File-Name": f"{name}.json"}).json
    assert "refusal" not in reply
    query = reply["query"].removeprefix("?")

    settings = parse_qs(urlencode(saved["settings"] | {"keep": saved["shortlist"]}, doseq=True))
    opened = parse_qs(query)
    assert {key: opened.get(key) for key in settings} == settings
    assert json.loads(exported(client, "analysis.json", query))["data"] == saved["data"]

    series = table(client, "series", query).set_index("time")
    assert len(series) == expected["rows"]
    assert series.index[[0, -1]].tolist() == expected["span"]
    assert series.sum().to_dict() == approx(expected["sums"])
    if "forecast" in expected:
        medians = table(client, "forecast", query).filter(like="median").to_numpy().ravel().tolist()
        assert medians == approx(expected["forecast"], rel=1e-4, abs=1e-6)


@pytest.fixture
def progress(tmp_path, monkeypatch):
    """The progress file of a run that was killed after three of its six series."""
    for name in ("shops.csv", "out.csv.progress"):
        shutil.copy(HERE / "batch" / name, tmp_path)
    monkeypatch.chdir(tmp_path)
    # Another version fits every series again, by design, so this one passes for the writer's.
    record = tmp_path / "installed" / "tsdash-0.1.0.dist-info"
    record.mkdir(parents=True)
    (record / "METADATA").write_text("Metadata-Version: 2.1\nName: tsdash\nVersion: 0.1.0\n")
    monkeypatch.syspath_prepend(record.parent)
    return tmp_path / "out.csv.progress"


def test_a_resumed_batch_gives_the_tables_of_a_whole_run(progress, capsys):
    main(BATCH.split())
    assert "3 of 6" in capsys.readouterr().err
    for ending in (".csv", "-forecasts.csv"):
        whole = pd.read_csv(HERE / "batch" / f"whole{ending}")
        pd.testing.assert_frame_equal(pd.read_csv(f"out{ending}")[whole.columns], whole, rtol=1e-4)
    assert not progress.exists()


def test_a_resumed_batch_does_not_fit_the_finished_series_again(progress):
    """Their lines get a reason that no fit gives, which a second fit would replace."""
    lines = [json.loads(line) for line in progress.read_text().splitlines() if line]
    marked = (json.dumps([key, outcome | {"reason": "As recorded."}]) for key, outcome in lines)
    progress.write_text("\n".join(marked) + "\n")
    main(BATCH.split())
    summary = pd.read_csv("out.csv", index_col="series")
    assert len(summary) == 6
    assert set(summary.index[summary["reason"] == "As recorded."]) == {"north", "closed", "new"}


@pytest.mark.parametrize(
    ("difficulty", "total"),
    [("easy", -2.869491736), ("medium", -4.560319851), ("hard", 3.274484645)],
)
def test_a_puzzle_that_was_saved_by_its_number_has_the_same_values(difficulty, total):
    """The totals are of the first values of 24 puzzles, at 08d29cb."""
    firsts = [puzzle(difficulty, seed, n).values[0] for seed in (0, 1) for n in range(1, 13)]
    assert sum(firsts) == approx(total, abs=1e-8)

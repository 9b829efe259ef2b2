import json

import pytest

from components.web.app import create_app
from tests.components.asking import workspace_in
from tests.support import example_path, noise, refused
from tsdash.base import limits


@pytest.fixture
def client(tmp_path):
    return create_app(data_folder=tmp_path).server.test_client()


def upload(client, content, name="mine.csv"):
    return client.post("/_upload", data=content, headers={"X-File-Name": name}).json


def test_an_upload_in_format_1_opens(tmp_path):
    """Written by hand, as the first release stored it. This test stays for good."""
    folder = tmp_path / "uploads" / ("0a" * 16)
    folder.mkdir(parents=True)
    (folder / "content").write_bytes(b"year,tons\n2001,3\n2002,1\n2003,4\n")
    (folder / "about.json").write_text('{"format": 1, "name": "catch.csv"}')
    source = workspace_in(tmp_path).source("0a" * 16)
    assert (source.title, source.table.series().tolist()) == ("catch.csv", [3, 1, 4])

    (folder / "about.json").write_text(json.dumps({"format": 99, "name": "catch.csv"}))
    with refused("newer tsdash"):
        workspace_in(tmp_path).source("0a" * 16)


def test_an_upload_survives_a_restart_and_a_refused_one_is_not_kept(client, tmp_path):
    content = example_path("lake").read_bytes()
    ids = {upload(client, content)["id"] for _ in range(2)}
    assert "empty" in upload(client, b"")["refusal"]
    assert {path.name for path in (tmp_path / "uploads").iterdir()} == ids
    assert [workspace_in(tmp_path).source(name).table.series().size for name in ids] == [98, 98]


def test_too_large_a_file_gets_a_sentence(client):
    assert (
        "larger than 50 MB" in upload(client, b"1\n" * (limits.MAX_FILE_BYTES // 2 + 1))["refusal"]
    )


def test_a_folder_that_cannot_be_written_is_named(write):
    with refused("TSDASH_DATA_DIR"):
        workspace_in(write("not a folder")).add_file("a.csv", b"1\n2\n3")


def test_the_download_carries_no_users_text(client):
    content = '"=cmd|x\r\nSet-Cookie: a"\n' + "\n".join(map(str, noise(30)))
    response = client.get(f"/_forecast.csv?data={upload(client, content)['id']}&model=AR(1)")
    assert response.headers["Content-Disposition"].endswith("=cmd-x-Set-Cookie-a-forecast.csv")
    assert response.text.startswith("time,mean,median,lower_50")
    assert client.get("/_forecast.csv?data=lake").status_code == 400


def test_health_and_unknown_paths(client):
    assert client.get("/health").json["status"] == "ok"
    assert (client.get("/").status_code, client.get("/uploads/").status_code) == (200, 404)

"""Other sites' pages, and machines that are set up otherwise than ours."""

import json
import mimetypes
import re
import sys
import urllib.error

import pytest

from components.runtime import compilation
from components.runtime.options import Options
from components.web.app import create_app
from tests.serving import SERVE, fetch, health, running, upload, wait_until
from tests.support import column_file, noise, refused


def client_of(folder, **options):
    return create_app(options=Options.of({"data_dir": folder, **options})).server.test_client()


def status(client, host, listening_on="127.0.0.1"):
    return client.get(
        "/health", base_url=f"http://{listening_on}", headers={"Host": host}
    ).status_code


def test_on_loopback_only_loopback_names_are_answered(tmp_path):
    client = client_of(tmp_path)
    own = ("localhost", "LOCALHOST:8050", "127.0.0.1:1", "127.9.9.9", "[::1]:8050", "a.localhost.")
    others = ("evil.example", "localhost.evil.example", "127.0.0.1.evil.example", "10.0.0.2", "")
    assert {status(client, host) for host in own} == {200}
    assert {status(client, host) for host in others} == {403}
    assert status(client, "stats.example", "0.0.0.0") == 200


def test_allowed_names_come_from_the_flag_or_the_environment(tmp_path, monkeypatch):
    monkeypatch.setenv("TSDASH_ALLOWED_HOST", "Stats.example:443, .uni.example")
    client = client_of(tmp_path)
    hosts = ("stats.example", "a.b.uni.example", "uni.example", "localhost", "xuni.example")
    for address in ("127.0.0.1", "0.0.0.0"):
        assert [status(client, host, address) for host in hosts] == [200, 200, 200, 200, 403]
    assert Options.of({"allowed_host": ("a.example", "*")}).allowed_host == ("a.example", "*")
    with refused("--allowed-host cannot be"):
        Options.of({"allowed_host": "https://stats.example/"})


@pytest.mark.parametrize(
    ("method", "path"),
    [
        ("POST", "/_upload"),
        ("DELETE", "/_upload/0"),
        ("POST", "/_answer"),
        ("POST", "/_dash-update-component"),
    ],
)
def test_another_site_can_link_to_the_page_but_not_act(tmp_path, method, path):
    client = client_of(tmp_path)

    def sent_from(site):
        headers = {"Sec-Fetch-Site": site, "Origin": "https://proxy.example", "X-File-Name": "a"}
        return client.open(path, method=method, headers=headers, data=column_file(noise(9)))

    assert [sent_from(site).status_code for site in ("cross-site", "same-site")] == [403, 403]
    assert not list(tmp_path.glob("uploads/*"))
    assert sent_from("same-origin").status_code != 403
    assert client.get("/", headers={"Sec-Fetch-Site": "cross-site"}).status_code == 200


def test_the_policy_names_no_other_server(tmp_path):
    policy = client_of(tmp_path).get("/").headers["Content-Security-Policy"]
    sources = {word for part in policy.split("; ") for word in part.split()[1:]}
    assert policy.startswith("default-src 'self'")
    assert {source for source in sources if source[0] != "'"} == {"data:", "blob:"}


def test_static_files_have_their_types_whatever_the_system_says(tmp_path, monkeypatch):
    client = client_of(tmp_path)
    mimetypes.init()
    for ending in (".js", ".css", ".svg"):
        monkeypatch.setitem(mimetypes.types_map, ending, "text/plain")
    paths = re.findall(r'(?:src|href)="/?([^"]+)"', client.get("/").text)
    found = {
        (path.split("?")[0].rpartition(".")[2], client.get(f"/{path}").mimetype) for path in paths
    }
    assert found - {("ico", "image/x-icon")} == {
        ("js", "text/javascript"),
        ("css", "text/css"),
        ("svg", "image/svg+xml"),
    }


def test_health_tells_when_the_engine_cannot_run(tmp_path, monkeypatch):
    monkeypatch.setattr(compilation, "compile_family", lambda _: 1 / 0)
    client = client_of(tmp_path)
    wait_until(lambda: client.get("/health").status_code == 503, 20)
    found = client.get("/health").json
    assert (found["status"], found["compiled"]) == ("failing", False)
    assert "could not be compiled" in found["reason"]


@pytest.mark.skipif(sys.platform != "linux", reason="it limits another process's file size")
def test_the_real_server_refuses_other_names_and_survives_a_full_disk(tmp_path):
    import resource

    with running(
        [*SERVE, "--allowed-host", "a.example", "--allowed-host", "b.example"], tmp_path, tmp_path
    ) as (server, address):
        assert fetch(address, Host="b.example")
        with pytest.raises(urllib.error.HTTPError, match="403") as refusal:
            fetch(address, Host="rebound.example")
        assert b"--allowed-host" in refusal.value.read()

        # Its log may be a file too, and is far below this size.
        resource.prlimit(server.pid, resource.RLIMIT_FSIZE, (400_000, resource.RLIM_INFINITY))
        content = column_file(noise(150_000))
        answer = json.loads(fetch(f"{address}_upload", content, X_File_Name="big.csv"))
        assert answer["refusal"].startswith("The file could not be stored")
        assert not list(tmp_path.glob("uploads/*"))
        script = re.search(r"_plotly-[\d.]+js", fetch(address).decode())[0]
        assert len(fetch(address + script)) > 10**6
        assert upload(address, column_file(noise(50)))
        assert health(address)["status"] == "ok"

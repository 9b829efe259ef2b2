"""What an operator relies on: settings, the password, the prefix, and surviving a crash."""

import gzip
import logging
import re
import socket
from urllib.parse import urlsplit

import pytest

from components.runtime.options import Options
from components.web.app import create_app
from components.web.routes import PLOTLY_SCRIPT
from tests.serving import SERVE, fetch, health, reply, running, upload, wait_until
from tests.support import arma, column_file, refused


def client_of(folder, **options):
    return create_app(options=Options.of({"data_dir": folder, **options})).server.test_client()


def test_a_flag_beats_the_environment(monkeypatch):
    monkeypatch.setenv("TSDASH_PREFIX", "class/ts")
    monkeypatch.setenv("TSDASH_QUOTA_MB", "7")
    options = Options.of({"quota_mb": "9", "prefix": None})
    assert (options.prefix, options.quota_mb) == ("/class/ts/", 9)


@pytest.mark.parametrize(
    ("name", "value"),
    [
        ("prefix", "/a b"),
        ("prefix", "/../a"),
        ("quota_mb", "-1"),
        ("expiry_days", "0"),
        ("log_level", "loud"),
    ],
)
def test_a_bad_setting_names_its_flag(name, value):
    with refused(f"--{name.replace('_', '-')}"):
        Options.of({name: value})


def test_the_password_covers_every_route(tmp_path):
    client = client_of(tmp_path, password="sésame")
    rules = list(client.application.url_map.iter_rules())
    assert len(rules) > 12
    for rule in rules:
        path = re.sub("<.*?>", "tips.js", rule.rule)
        for method in rule.methods:
            for auth in (None, ("me", "wrong"), ("sésame", "")):
                assert client.open(path, method=method, auth=auth).status_code == 401
    assert client.get("/health", auth=("anyone", "sésame")).json["status"] == "ok"


def test_under_a_prefix_every_file_of_the_page_is_found(tmp_path):
    client = client_of(tmp_path, prefix="/ts")
    assert client.get("/ts?data=lake").location == "/ts/?data=lake"
    files = re.findall('(?:src|href)="(.*?)"', re.sub("<!--.*?-->", "", client.get("/ts/").text))
    assert len(files) > 15
    for path in files:
        assert path == PLOTLY_SCRIPT or path.startswith("/ts/")
        assert client.get(f"/ts/{path.removeprefix('/ts/')}").status_code == 200
    assert client.get("/health").status_code == 200  # as a proxy that strips the prefix sends it


def test_answers_are_compressed_and_only_static_files_are_cached(tmp_path):
    client, asked = client_of(tmp_path), {"query": "?data=lake", "changes": []}
    plain = client.post("/_answer", json=asked)
    packed = client.post("/_answer", json=asked, headers={"Accept-Encoding": "gzip"})
    assert gzip.decompress(packed.data) == plain.data
    assert len(packed.data) < len(plain.data) / 2
    assert plain.cache_control.no_cache
    for path in re.findall('script src="(.*?)"', client.get("/").text):
        assert client.get(path).cache_control.max_age > 1e7, path


def test_the_log_names_no_upload(tmp_path, caplog):
    client = client_of(tmp_path)
    with caplog.at_level(logging.DEBUG, "tsdash"):
        stored = client.post("/_upload", data=b"1\n5\n3", headers={"X-File-Name": "secret.csv"})
        client.delete(f"/_upload/{stored.json['id']}")
    assert "POST /_upload 200" in caplog.text
    assert stored.json["id"] not in caplog.text
    assert "secret" not in caplog.text


def begin(address, request, rest="\r\n"):
    """An open connection, whose answer nobody reads."""
    place = urlsplit(address)
    connection = socket.create_connection((place.hostname, place.port))
    connection.sendall(f"{request} HTTP/1.1\r\nHost: localhost\r\n{rest}".encode())
    return connection


def test_two_processes_share_links_and_a_kill_loses_nothing(tmp_path):
    with (
        running(SERVE, tmp_path, tmp_path) as (doomed, first),
        running(SERVE, tmp_path, tmp_path) as (_, second),
    ):
        short, long = (upload(first, column_file(arma(n, [0.5]))) for n in (100, 200_000))
        forecast = f"_forecast.csv{short}&model=AR(1)"
        expected = fetch(first + forecast)
        slow = f"_export/forecast.csv{long}&model=ARMA(9,9)"

        def ask_slowly(address):
            connection = begin(address, f"GET /{slow}")
            wait_until(lambda: health(address)["long_jobs"] == 1)
            return connection

        half = "X-File-Name: a.csv\r\nContent-Length: 9000\r\n\r\n" + "1\n2\n" * 1000
        with ask_slowly(first), begin(first, "POST /_upload", half):
            doomed.kill()
        assert len(list((tmp_path / "uploads").iterdir())) == 2
        assert fetch(second + forecast) == expected
        assert "200,000" in str(reply(second, long)["slots"]["view"])

        ask_slowly(second).close()  # the fit would take many minutes
        wait_until(lambda: health(second)["long_jobs"] == 0, 60)

"""The app behind a real nginx, with the settings that the deployment page gives."""

import gzip
import json
import re
import shutil
import socket
import subprocess
from contextlib import contextmanager
from urllib.parse import urlsplit

import pytest

from tests.serving import SERVE, callback_reply, fetch, serving, wait_until
from tests.support import ROOT, arma, column_file

NGINX = shutil.which("nginx") or shutil.which("nginx", path="/usr/sbin")
CONFIGURATION = """
daemon off; master_process off; pid nginx.pid; error_log stderr;
events {{}}
http {{
    access_log off;
    {temporary}
    server {{ listen 127.0.0.1:{port}; {location} }}
}}
"""


def answers(port):
    with socket.socket() as probe:
        return probe.connect_ex(("127.0.0.1", port)) == 0


@contextmanager
def proxy_to(address, folder):
    page = (ROOT / "docs" / "deployment.md").read_text("utf-8")
    location = re.search(r"```nginx\n(.*?)```", page, re.S)[1]
    with socket.create_server(("127.0.0.1", 0)) as free:
        port = free.getsockname()[1]
    kinds = ("client_body", "proxy", "fastcgi", "uwsgi", "scgi")
    text = CONFIGURATION.format(
        port=port,
        location=location.replace("127.0.0.1:8050", urlsplit(address).netloc),
        temporary=" ".join(f"{kind}_temp_path {kind};" for kind in kinds),
    )
    (folder / "nginx.conf").write_text(text, "utf-8")
    with subprocess.Popen([NGINX, "-p", folder, "-c", "nginx.conf", "-e", "stderr"]) as nginx:
        try:
            wait_until(lambda: answers(port), 20)
            yield f"http://127.0.0.1:{port}/tsdash/"
        finally:
            nginx.kill()


@pytest.mark.skipif(not NGINX, reason="nginx is not installed")
def test_the_page_an_upload_and_long_work_pass_through(tmp_path):
    browser = {
        "Host": "stats.example",
        "Origin": "https://stats.example",
        "Sec_Fetch_Site": "same-origin",
    }
    with (
        serving([*SERVE, "--prefix", "/tsdash"], tmp_path, tmp_path) as direct,
        proxy_to(direct, tmp_path) as address,
    ):
        page = fetch(address[:-1], Host=urlsplit(address).netloc).decode()
        for path in re.findall(r'"/tsdash/(assets/[^"]+)"', page)[:3]:
            assert fetch(address + path, **browser)
        assert b"<title>tsdash" in gzip.decompress(
            fetch(address, Accept_Encoding="gzip", **browser)
        )

        content = column_file(arma(200_000, [0.5]))  # over nginx's own limit of 1 MB
        query = json.loads(fetch(f"{address}_upload", content, X_File_Name="a.csv", **browser))[
            "query"
        ]
        query = query.replace("step=data", "step=compare&end=25000")
        replies = [callback_reply(address, query)]
        while replies[-1]["unfinished"]:
            replies.append(callback_reply(address, query, continuing=True))
        assert len(replies) > 1
        assert "AICC" in str(replies[-1]["slots"]["view"])
        forecast = f"_forecast.csv{query}&model=AR(1)"
        assert fetch(address + forecast, **browser) == fetch(direct + forecast)

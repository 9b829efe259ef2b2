"""Starts the real server in a process of its own."""

import json
import os
import re
import subprocess
import sys
import time
import urllib.request
from contextlib import contextmanager

from components.shell.reply import PLACES

SERVE = [sys.executable, "-m", "tsdash", "--port", "0", "--no-browser"]


@contextmanager
def running(command, data_folder, cwd=None, **environment):
    """Yields the process, and the address that it announces."""
    environment = os.environ | {"TSDASH_DATA_DIR": str(data_folder)} | environment
    with subprocess.Popen(
        command, stdout=subprocess.PIPE, text=True, env=environment, cwd=cwd
    ) as process:
        try:
            yield process, re.search(r"http://\S+", process.stdout.readline())[0]
        finally:
            process.kill()


@contextmanager
def serving(command, data_folder, cwd=None, **environment):
    with running(command, data_folder, cwd, **environment) as (_, address):
        yield address


def fetch(url, data=None, **headers):
    """Straight to the server, whatever proxy the environment names."""
    headers = {name.replace("_", "-"): value for name, value in headers.items()}
    opener = urllib.request.build_opener(urllib.request.ProxyHandler({}))
    with opener.open(urllib.request.Request(url, data, headers), timeout=300) as response:
        return response.read()


def upload(address, content):
    """The query that opens it."""
    return json.loads(fetch(f"{address}_upload", content, X_File_Name="mine.csv"))["query"]


def reply(address, query, *changes, continuing=False):
    asked = json.dumps({"query": query, "changes": changes, "continuing": continuing}).encode()
    return json.loads(fetch(f"{address}_answer", asked, Content_Type="application/json"))


def callback_reply(address, query, *changes, continuing=False):
    """As `reply`, through the callback that the page uses."""
    request = {
        "number": 1,
        "query": query,
        "changes": changes,
        "held": {},
        "continuing": continuing,
    }
    outputs = [
        {"id": "reply", "property": "data"},
        *({"id": x, "property": "children"} for x in PLACES),
    ]
    asked = {
        "output": "..{}..".format("...".join("{id}.{property}".format(**x) for x in outputs)),
        "outputs": outputs,
        "inputs": [{"id": "request", "property": "data", "value": request}],
        "changedPropIds": ["request.data"],
    }
    body = fetch(
        f"{address}_dash-update-component",
        json.dumps(asked).encode(),
        Content_Type="application/json",
    )
    slots = json.loads(body)["response"]
    return slots.pop("reply")["data"] | {"slots": slots}


def health(address):
    return json.loads(fetch(f"{address}health"))


def wait_until(is_so, seconds=200):
    deadline = time.monotonic() + seconds
    while not is_so():
        assert time.monotonic() < deadline, "It never happened."
        time.sleep(0.02)

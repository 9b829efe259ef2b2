"""What Windows and macOS do otherwise than Linux, brought about here."""

import os
import sys
from pathlib import Path

import pytest

from tests.data.writing import as_workbook
from tests.support import refused
from tsdash.base import limits
from tsdash.base.bounded_process import OverBound, run_bounded
from tsdash.base.paths import move
from tsdash.batch import executors
from tsdash.batch.outcome import Plan
from tsdash.cli import main
from tsdash.data.table import parse_table


def run(code, seconds=60, memory=10**9):
    return run_bounded([sys.executable, "-c", code], b"x" * 10**6, seconds, memory)


def test_a_program_is_stopped_at_its_bounds_without_the_systems_help():
    assert run("import sys; print(len(sys.stdin.read()))").stdout.strip() == b"1000000"
    with pytest.raises(OverBound):
        run("import time; time.sleep(100)", seconds=0.1)
    with pytest.raises(OverBound):
        run("import time; kept = b'x' * 10**8; time.sleep(30)", memory=5 * 10**7)


def test_a_workbook_over_the_memory_bound_gets_a_sentence(monkeypatch):
    content = as_workbook({"S": [[n] for n in range(5000)]})
    monkeypatch.setattr(limits, "MAX_WORKBOOK_MEMORY", 1000)
    with refused("too many cells"):
        parse_table(content)


def test_windows_is_asked_for_no_more_workers_than_it_allows(monkeypatch):
    def pool(workers, *_):
        raise LookupError(workers)

    monkeypatch.setattr(executors, "ProcessPoolExecutor", pool)
    monkeypatch.setattr(sys, "platform", "win32")
    with pytest.raises(LookupError, match="61"):
        next(executors._in_processes([], Plan(), 128))


def test_a_file_that_is_held_for_a_moment_is_still_moved(tmp_path, monkeypatch):
    usual, refusals = Path.replace, [PermissionError()] * 2

    def replace(source, target):
        if refusals:
            raise refusals.pop()
        return usual(source, target)

    monkeypatch.setattr(Path, "replace", replace)
    (tmp_path / "draft").write_bytes(b"1")
    assert move(tmp_path / "draft", tmp_path / "whole").read_bytes() == b"1"


@pytest.mark.parametrize("command", ["forecast", "batch", "report"])
def test_the_data_are_not_overwritten_under_another_name(write, capsys, command):
    """A second link stands in for the same name in other case."""
    path = write("v\n" + "1\n3\n2\n" * 9)
    os.link(path, other := path.with_name("other.csv"))
    with pytest.raises(SystemExit):
        main([command, str(path), "--output", str(other)])
    assert "overwrite" in capsys.readouterr().err

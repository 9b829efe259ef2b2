"""The Batch page's work, shared with idle cores."""

import pandas as pd
import pytest

from components.pages.batch.work import assessing_table
from components.runtime.scheduler import Scheduler
from tests.serving import wait_until
from tests.support import arma
from tsdash.batch import idle_cores
from tsdash.batch.outcome import Plan, assess_all, task_for
from tsdash.data.dialect import AUTOMATIC
from tsdash.data.table import read_file
from tsdash.numerics.jobs import finish

PLAN = Plan(3, "none", "aicc", 1)


@pytest.fixture
def table(workspace, write):
    frame = pd.DataFrame({f"s{n}": arma(20, [0.5], seed=n) for n in range(40)})
    workspace.idle_cores = idle_cores.IdleCores(1)
    return read_file(write(frame.to_csv(index=False)), AUTOMATIC)


def test_an_idle_core_takes_the_last_series_and_gives_the_same_outcomes(workspace, table):
    done = {}
    next(assessing_table(table, PLAN, workspace, done))
    wait_until(lambda: "s39" in done, 60)
    last = table.series_names[-4:]
    assert str([done[x] for x in last]) == str(assess_all([task_for(table, x) for x in last], PLAN))
    assert len(done) <= 5  # and no more, while the visitor asks for nothing


def test_idle_cores_get_no_work_while_another_long_job_waits(workspace, table, monkeypatch):
    offers = []
    monkeypatch.setattr(workspace.idle_cores, "offer", lambda *order: offers.append(order))
    work = assessing_table(table, PLAN, workspace, {})
    monkeypatch.setattr(Scheduler, "waiting", 2)
    next(work)
    assert not offers
    monkeypatch.setattr(Scheduler, "waiting", 1)
    next(work)
    assert offers


def test_the_batch_is_whole_if_no_process_can_start(workspace, table, monkeypatch):
    monkeypatch.setattr("sys.executable", "")
    done = {}
    finish(assessing_table(table, PLAN, workspace, done))
    assert list(done) == list(table.series_names)

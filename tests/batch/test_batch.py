import itertools
import multiprocessing
import subprocess
import sys

import pandas as pd
import pytest

from tests.serving import wait_until
from tests.support import arma, refused
from tsdash.batch import executors, outcome
from tsdash.batch.outcome import Plan, Task, assess_all
from tsdash.batch.run import run_batch


def many(count):
    return [Task(f"s{n}", pd.Series(arma(60, [0.6], seed=n))) for n in range(count)]


def by_name(lots):
    return {each["series"]: each for some in lots for each in some}


@pytest.fixture(scope="module")
def solved():
    """Just enough tasks to be worth processes, and their outcomes in this one."""
    tasks = many(96)
    return tasks, by_name([assess_all(tasks, Plan())])


def test_a_fault_of_our_own_spoils_one_row(monkeypatch):
    described = outcome._described
    monkeypatch.setattr(
        outcome, "_described", lambda name, *rest: 1 / 0 if name == "s1" else described(name, *rest)
    )
    assert [each["status"] == "failed" for each in assess_all(many(3), Plan())] == [0, 1, 0]


def test_a_resumed_run_redoes_only_what_changed_or_was_cut_short(tmp_path):
    tasks, output, counts = many(6), tmp_path / "out.csv", []

    def interrupt(done):
        if done == 4:
            raise KeyboardInterrupt

    with pytest.raises(KeyboardInterrupt):
        run_batch(tasks, Plan(), output, 1, None, interrupt)
    journal = tmp_path / "out.csv.progress"
    journal.write_bytes(journal.read_bytes()[:-30])
    tasks[0] = Task("s0", tasks[0].series + 1)
    found = run_batch(tasks, Plan(), output, 1, None, counts.append)
    assert counts == [2, 3, 4, 5, 6]
    assert found == assess_all(tasks, Plan())
    assert not journal.exists()


def test_local_processes_agree_with_one_though_a_worker_is_killed(solved):
    tasks, expected = solved
    lots = executors.locally(tasks, Plan(), 2)
    first = list(itertools.islice(lots, len(tasks) // 8 // 2 - 1))  # nearly half
    multiprocessing.active_children()[0].kill()
    later = list(lots)
    assert by_name([*first, *later]) == expected
    assert sum(len(lot) == 1 for lot in later) > 1  # the suspects were tried one by one


def test_a_cluster_agrees_with_this_machine_though_a_worker_is_killed(solved):
    distributed = pytest.importorskip("distributed")  # too slow to import at collection
    tasks, expected = solved
    with distributed.LocalCluster(
        n_workers=0, host="127.0.0.1", dashboard_address=None, scheduler_kwargs={"dashboard": False}
    ) as cluster:
        address = cluster.scheduler_address
        with refused("has no workers"):
            next(executors.on_cluster(tasks, Plan(), address))
        command = [sys.executable, "-m", "distributed.cli.dask_worker", address]
        command += ["--host", "127.0.0.1", "--nthreads", "1", "--no-nanny", "--no-dashboard"]
        quiet = {"stderr": subprocess.DEVNULL}
        with (
            subprocess.Popen(command, **quiet) as doomed,
            subprocess.Popen(command, **quiet) as other,
        ):
            try:
                wait_until(lambda: len(cluster.scheduler.workers) == 2)
                lots = executors.on_cluster(tasks, Plan(), address)
                first = next(lots)
                assert all(worker.processing for worker in cluster.scheduler.workers.values())
                doomed.kill()
                found = by_name([first, *lots])
                assert len(cluster.scheduler.workers) == 1
            finally:
                doomed.kill()
                other.kill()
    assert found == expected

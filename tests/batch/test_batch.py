import multiprocessing
import subprocess
import sys

import numpy as np
import pandas as pd
import pytest
from distributed import LocalCluster
from numpy.testing import assert_allclose

import tsdash
from tests.serving import wait_until
from tests.support import arma, example, noise, refused
from tsdash.batch import executors, outcome
from tsdash.batch.outcome import Plan, Task, assess_all
from tsdash.batch.run import run_batch
from tsdash.cli import main


def many(count):
    return [Task(f"s{n}", pd.Series(arma(60, [0.6], seed=n))) for n in range(count)]


def by_name(lots):
    return {each["series"]: each for some in lots for each in some}


@pytest.fixture
def wide(tmp_path, monkeypatch):
    """Two sound series, of which one starts late, and three that are not."""
    monkeypatch.chdir(tmp_path)
    passengers = example("air_passengers")
    columns = {
        "air": np.log(passengers),
        "=late": np.append([np.nan] * 44, arma(100, [0.5])),
        "flat": 1.0,
        "echo": np.tile(noise(17), 9)[:144] + noise(144, 1) / 10,
        "stray": ["oops" if n == 70 else n % 7 for n in range(144)],
    }
    table = pd.DataFrame(columns, passengers.index).rename_axis("month")
    table.to_csv("wide.csv")
    return table


def test_every_series_is_a_row_with_the_doubtful_first(wide, capsys):
    main(["batch", "wide.csv", "--horizon", "3"])
    assert "5 series: 2 sound, 1 doubtful and 2 failed." in capsys.readouterr().out
    summary = pd.read_csv("wide-batch.csv", index_col=0)
    assert list(summary.index) == ["flat", "stray", "echo", "air", "'=late"]
    assert "oops" in summary["reason"]["stray"]
    assert "still correlated" in summary["reason"]["echo"]
    assert summary["values"]["'=late"] == 100
    forecasts = pd.read_csv("wide-batch-forecasts.csv", index_col=[0, 1])
    alone = tsdash.auto(wide["air"])
    assert summary["model"]["air"] == alone.model
    assert_allclose(forecasts.loc["air"], alone.forecast(3), rtol=1e-6)


def test_a_long_table_gives_a_workbook_with_the_same_numbers(wide):
    sound = wide[["air", "echo"]]
    sound.melt(var_name="id", ignore_index=False).to_csv("long.csv")
    main(["batch", "long.csv", "-o", "out.xlsx"])
    main(["batch", "wide.csv", "--column", "air", "--column", "echo"])
    sheets = pd.read_excel("out.xlsx", sheet_name=None, engine="calamine")
    assert list(sheets) == ["summary", "forecasts"]
    assert_allclose(sheets["forecasts"]["mean"], pd.read_csv("wide-batch-forecasts.csv")["mean"])


@pytest.mark.parametrize(
    ("flags", "cause"),
    [
        ("-o out.txt", "neither .csv nor .xlsx"),
        ("-o wide.csv", "overwrite"),
        ("-o absent/out.csv", "cannot be written"),
        ("--horizon 0", "horizon"),
        ("--workers 0", "workers"),
        ("--column absent", 'has no "absent"'),
    ],
)
def test_a_bad_flag_is_refused_before_any_work(wide, capsys, flags, cause):
    with pytest.raises(SystemExit, match="2"):
        main(["batch", "wide.csv", *flags.split()])
    assert cause in capsys.readouterr().err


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


def test_a_killed_command_resumes(tmp_path):
    pd.DataFrame(dict(many(90))).to_csv(tmp_path / "many.csv", index=False)
    command = [sys.executable, "-m", "tsdash", "batch", "many.csv", "--workers", "1"]
    journal = tmp_path / "many-batch.csv.progress"
    with subprocess.Popen(command, cwd=tmp_path) as first:
        wait_until(lambda: journal.exists() and journal.read_text().count("\n") > 3)
        first.kill()
    second = subprocess.run(command, cwd=tmp_path, capture_output=True, text=True, check=True)
    assert second.stderr.startswith("Resuming: ")
    assert len(pd.read_csv(tmp_path / "many-batch.csv")) == 90


def test_local_processes_agree_with_one_though_a_worker_is_killed():
    tasks = many(120)
    lots = executors.locally(tasks, Plan(), 2)
    first = next(lots)
    multiprocessing.active_children()[0].kill()
    assert by_name([first, *lots]) == by_name([assess_all(tasks, Plan())])


def test_a_cluster_agrees_with_this_machine_though_a_worker_is_killed():
    tasks = many(200)
    with LocalCluster(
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
    assert found == by_name([assess_all(tasks, Plan())])

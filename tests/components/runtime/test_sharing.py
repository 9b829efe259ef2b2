"""The cache, the scheduler and the upload store, as many visitors use them."""

import os
import threading
import time
from concurrent.futures import ThreadPoolExecutor

import numpy as np

from components.runtime import scheduler
from components.runtime.cache import Cache, bytes_in
from components.runtime.options import Options
from components.runtime.uploads import Uploads
from tests.components.asking import ask, workspace_in
from tests.serving import wait_until
from tests.support import arma, column_file, refused
from tsdash.fitting import Fitter

DAY = 86_400


def test_the_same_request_at_the_same_time_is_computed_once():
    cache, made, together = Cache(1e6), [], threading.Barrier(8)

    def make():
        made.append(1)
        time.sleep(0.05)
        return object()

    with ThreadPoolExecutor(8) as pool:
        found = set(pool.map(lambda _: (together.wait(), cache.get("key", make))[1], range(8)))
    assert (len(made), len(found)) == (1, 1)


def test_visitors_with_the_same_link_share_one_fitter(workspace, monkeypatch):
    query = "?data=lynx&step=diagnose&model=ARMA(3,3)"
    made, make = [], Fitter.__init__
    monkeypatch.setattr(Fitter, "__init__", lambda *given: (made.append(1), make(*given))[1])
    with ThreadPoolExecutor(4) as pool:
        answers = list(pool.map(lambda _: ask(workspace, query), range(4)))
    assert len(made) == 1
    assert len({id(each.analysis.fitter) for each in answers}) == 1


def test_the_least_recently_used_goes_when_the_bytes_run_out():
    cache = Cache(2.5e6)
    for key in "abac":
        cache.get(key, lambda: np.zeros(125_000))
    cache.trim(keep=0)
    assert 2e6 < cache.size < 2.5e6
    assert [isinstance(cache.get(key, lambda: None), np.ndarray) for key in "abc"] == [1, 0, 1]


def test_a_view_of_an_array_counts_as_all_that_it_keeps_alive():
    assert 8e5 < bytes_in({"inside": [np.zeros(100_000)[:3]]}) < 8.1e5


def test_a_small_cache_stays_small_and_the_answers_stay_the_same(tmp_path):
    workspace = workspace_in(tmp_path, Options(tmp_path, cache_mb=1))
    ids = [workspace.add_file("a.csv", column_file(arma(5000, [0.5], seed=n))) for n in range(12)]
    fits = []
    for name in [*ids, ids[0]]:
        fits.append(ask(workspace, f"?data={name}&step=diagnose&model=AR(1)").analysis.fit())
        workspace.cache.trim(keep=0)
        assert workspace.cache.size <= 1e6
    assert fits[-1] is not fits[0]
    assert fits[-1].loglik == fits[0].loglik


def test_long_work_takes_turns_within_its_places(monkeypatch):
    monkeypatch.setattr(scheduler, "SLICE_SECONDS", 0)
    shared, order = scheduler.Scheduler(1), []

    def work(name):
        with shared.slot(is_continuing=True, waits_for_end=True) as slot:
            wait_until(lambda: order or shared.waiting == 3)
            for _ in range(4):
                order.append(name)
                time.sleep(0.001)
                assert slot.may_continue()

    with ThreadPoolExecutor(3) as pool:
        list(pool.map(work, "abc"))
    assert sorted(order[:3]) == ["a", "b", "c"]
    assert order == order[:3] * 4


def test_a_step_that_overruns_lends_its_place_but_only_once(monkeypatch):
    monkeypatch.setattr(scheduler, "SLICE_SECONDS", 0)
    shared, started = scheduler.Scheduler(1), []

    def work():
        with shared.slot(is_continuing=True):
            started.append("third")

    with ThreadPoolExecutor(1) as pool, shared.slot(is_continuing=True):
        with shared.slot(is_continuing=True):
            pool.submit(work)
            wait_until(lambda: shared.waiting == 3)
            time.sleep(0.6)  # both are overdue by now
            assert not started
        wait_until(lambda: started, 20)


def test_a_new_request_waits_for_an_earlier_one_but_only_for_its_head_start(monkeypatch):
    monkeypatch.setattr(scheduler, "_LONGEST_WAIT", 60)
    shared, started = scheduler.Scheduler(1), threading.Event()

    def later():
        with shared.slot():
            started.set()

    with ThreadPoolExecutor(1) as pool:
        monkeypatch.setattr(scheduler, "_HEAD_START", 60)
        with shared.slot():
            pool.submit(later)
            assert not started.wait(0.2)
        assert started.wait(20)
        started.clear()
        monkeypatch.setattr(scheduler, "_HEAD_START", 0.01)
        with shared.slot():
            pool.submit(later)
            assert started.wait(20)


def test_a_fresh_request_does_not_queue_and_a_departed_one_stops():
    shared, gone = scheduler.Scheduler(1), threading.Event()
    with shared.slot(is_continuing=True, waits_for_end=True, is_disconnected=gone.is_set) as long:
        with shared.slot() as fresh:
            assert fresh.may_continue()
        assert long.may_continue()
        gone.set()
        assert not long.may_continue()
    assert shared.waiting == 0


def test_a_full_store_refuses_and_drops_nothing(tmp_path):
    uploads = Uploads(tmp_path, quota=2500)
    first, second = (uploads.save("a.csv", b"1" * 1000) for _ in range(2))
    with refused("are full: delete a file"):
        uploads.save("b.csv", b"2" * 1000)
    assert {path.name for path in (tmp_path / "uploads").iterdir()} == {first, second}
    uploads.delete(first, "")
    assert uploads.load(uploads.save("b.csv", b"2" * 1000)) == ("b.csv", b"2" * 1000)


def test_only_an_expiry_drops_uploads_and_only_those_not_opened(tmp_path):
    uploads = Uploads(tmp_path)
    idle, opened = (uploads.save("a.csv", b"123") for _ in range(2))
    draft = tmp_path / "uploads" / f"{'0' * 32}.partial"
    draft.mkdir()
    for folder in (tmp_path / "uploads").iterdir():
        os.utime(folder, (time.time() - 900 * DAY,) * 2)
    assert (uploads.sweep(), draft.exists()) == (6, False)
    uploads.note_use(opened)
    Uploads(tmp_path, expiry=30 * DAY).sweep()
    assert uploads.load(opened) == ("a.csv", b"123")
    with refused("not on this server"):
        uploads.load(idle)

"""A damaged or unwritable cache costs a compilation, and nothing else."""

import numba
import pytest
from numba.core import caching

from tsdash.numerics import kernel_cache


def tripled(x):
    return 3 * x


def started():
    """The kernel's result as a new process would get it, and whether it came from the disk."""
    compiled = numba.njit(tripled)
    compiled._cache = kernel_cache.cache_for(tripled)
    return compiled(2.0), bool(compiled.stats.cache_hits)


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    monkeypatch.setenv("NUMBA_CACHE_DIR", str(tmp_path / "cache"))
    numba.core.config.reload_config()
    kernel_cache._note.cache_clear()
    kernel_cache._use_temporary_folder.cache_clear()
    yield tmp_path / "cache"
    monkeypatch.undo()
    numba.core.config.reload_config()


def flipped(content):
    middle = len(content) // 2
    return content[:middle] + bytes([content[middle] ^ 1]) + content[middle + 1 :]


@pytest.mark.parametrize("ending", ["nbi", "nbc"])
@pytest.mark.parametrize("damage", [lambda _: b"", lambda content: content[:-60], flipped])
def test_a_damaged_file_is_compiled_again_and_replaced(folder, ending, damage):
    assert [started(), started()] == [(6, False), (6, True)]
    (path,) = folder.rglob(f"*.{ending}")
    path.write_bytes(damage(path.read_bytes()))
    assert [started(), started()] == [(6, False), (6, True)]


def only_writable(monkeypatch, name):
    usual = caching._CacheLocator.ensure_cache_path

    def ensure(locator):
        if name not in locator.get_cache_path():
            raise PermissionError(13, "Permission denied")
        usual(locator)

    monkeypatch.setattr(caching._CacheLocator, "ensure_cache_path", ensure)


def test_with_no_cache_folder_a_temporary_one_serves(tmp_path, monkeypatch, caplog):
    only_writable(monkeypatch, "tsdash-kernels")
    monkeypatch.setattr("tempfile.tempdir", str(tmp_path))
    assert [started(), started()] == [(6, False), (6, True)]
    assert caplog.text.count("set NUMBA_CACHE_DIR") == 1
    assert list(tmp_path.glob("tsdash-kernels-*/*/*.nbc"))


def test_with_no_folder_at_all_or_a_full_disk_the_kernel_still_runs(tmp_path, monkeypatch, caplog):
    def fail(*_):
        raise OSError(28, "No space left on device")

    monkeypatch.setattr(caching.IndexDataCacheFile, "_open_for_write", fail)
    assert started() == (6, False)
    assert "No space left on device" in caplog.text
    only_writable(monkeypatch, "nowhere")
    monkeypatch.setattr("tempfile.tempdir", str(tmp_path))
    assert started() == (6, False)
    assert "compiles at each start" in caplog.text

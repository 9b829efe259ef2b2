"""Numba's cache on disk, made to survive damaged files and folders that cannot be written."""

import atexit
import getpass
import hashlib
import logging
import os
import shutil
import stat
import tempfile
from collections.abc import Callable
from contextlib import suppress
from functools import cache
from pathlib import Path
from typing import Any

import numba
from numba.core import caching
from numba.core.runtime import rtsys

from tsdash.numerics import second_core

_LOG = logging.getLogger("tsdash")
_DIGEST_BYTES = 32


class _CheckedFiles(caching.IndexDataCacheFile):
    """Cache files that end with their SHA-256. Damaged machine code would crash, or mislead."""

    def save(self, key: Any, data: Any) -> None:
        super().save(key, (key, data))

    def load(self, key: Any) -> Any:
        # Two processes that compile at once may give one file name to different signatures.
        own_key, data = super().load(key) or (None, None)
        return data if own_key == key else None

    def _dump(self, content: Any) -> bytes:
        data: bytes = super()._dump(content)
        return data + len(data).to_bytes(8) + hashlib.sha256(data).digest()  # pickle stops before

    def _load_index(self) -> Any:
        with suppress(Exception):  # a pickle can fail in any way
            if _is_whole(Path(self._index_path)):
                return super()._load_index()
        return {}

    def _load_data(self, name: str) -> Any:
        with suppress(Exception):
            if _is_whole(Path(self._data_path(name))):
                return super()._load_data(name)
        return None


def _is_whole(path: Path) -> bool:
    content = path.read_bytes()
    rest, digest = content[:-_DIGEST_BYTES], content[-_DIGEST_BYTES:]
    length = int.from_bytes(rest[-8:])
    return hashlib.sha256(rest[:-8][-length:]).digest() == digest


class _KernelCache(caching.FunctionCache):
    """A kernel whose files are damaged is compiled again, and written over them."""

    def __init__(self, function: Callable[..., Any]) -> None:
        super().__init__(function)
        stamp = self._impl.locator.get_source_stamp()
        name = f"{self._impl.filename_base}.checked"  # Numba's own files are laid out otherwise
        self._cache_file = _CheckedFiles(self._cache_path, name, stamp)

    def load_overload(self, signature: Any, context: Any) -> Any:
        # Numba's own first readies the whole compiler, which a kernel from the disk never uses.
        rtsys.initialize(context)
        with self._guard_against_spurious_io_errors():
            if found := self._load_overload(signature, context):
                return found
        second_core.compile_elsewhere("compile_likely_kernels")
        return None

    def save_overload(self, signature: Any, compiled: Any) -> None:
        try:
            super().save_overload(signature, compiled)
        except OSError as error:
            _note(f"The compiled engine cannot be kept ({error.strerror}), so each start is slow.")


def awaits_compiling(function: Callable[..., Any]) -> bool:
    """Whether a kernel could be on the disk, and is not."""
    kept = cache_for(function)
    return isinstance(kept, _KernelCache) and not kept._cache_file._load_index()


def cache_for(function: Callable[..., Any]) -> Any:
    """The cache of one kernel: in Numba's usual place, or else in a temporary folder, or none."""
    with suppress(RuntimeError):
        return _KernelCache(function)
    with suppress(RuntimeError, OSError):
        _use_temporary_folder()
        return _KernelCache(function)
    _note("No folder can be written, so the engine compiles at each start: set NUMBA_CACHE_DIR.")
    return caching.NullCache()


@cache
def _note(sentence: str) -> None:
    _LOG.warning(sentence)


@cache
def _use_temporary_folder() -> None:
    folder = _own_folder()
    if folder is None:
        folder = tempfile.mkdtemp(prefix="tsdash-kernels-")
        atexit.register(shutil.rmtree, folder, ignore_errors=True)
    # The variable reaches the workers of a batch, and Numba when it reads its settings again.
    numba.config.CACHE_DIR = os.environ["NUMBA_CACHE_DIR"] = folder
    _note(
        f"No cache folder can be written, so the compiled engine is kept in {folder}: set "
        "NUMBA_CACHE_DIR to keep it for good."
    )


def _own_folder() -> str | None:
    """A temporary folder that lasts between runs, unless another user could put code in it."""
    with suppress(OSError, KeyError):
        user = os.getuid() if hasattr(os, "getuid") else getpass.getuser()
        folder = Path(tempfile.gettempdir(), f"tsdash-kernels-{user}")
        folder.mkdir(mode=0o700, exist_ok=True)
        found = folder.lstat()
        is_private = found.st_uid == user and not found.st_mode & 0o077
        if stat.S_ISDIR(found.st_mode) and (is_private or os.name == "nt"):
            return str(folder)
    return None

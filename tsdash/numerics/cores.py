"""How many threads or processes to use."""

import os

from tsdash.base.errors import whole_number

_MOST = 256


def workers(name: str, asked: int | None) -> int:
    """The number of workers to use: `asked`, checked as the setting `name`.

    By default, the cores that this process may use, or NUMBA_NUM_THREADS if that is fewer.
    """
    if asked is not None:
        return whole_number(name, asked, 1, _MOST)
    cores = (
        len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1
    )
    limit = os.environ.get("NUMBA_NUM_THREADS", "")
    return max(min(cores, int(limit) if limit.isdigit() else _MOST), 1)

"""Kernels compute what Python would, and a second process shares the compiling."""

import os
import subprocess
import sys

import numpy as np
import psutil
from numpy.testing import assert_array_equal

from tests.serving import wait_until
from tests.support import ROOT, noise
from tsdash.numerics.allocation import empty, zeros
from tsdash.numerics.compiler import inlined, kernel


@inlined
def corners(cube, i):
    return cube[i, 1, 2] + 10 * cube[-1, i, -1] + 100 * cube[0, -2, i]


@kernel
def indexed(cube, columns):
    found = zeros((3, 2))
    for i in range(2):
        found[i, 0] = corners(cube, i)
        found[i, -1] = columns[i, 1] + columns[i][-1] + cube[:, 1, 1][i]
    counts = empty(2, np.int64)
    counts[0], counts[-1] = 3, 4
    found[2, 1] += counts[0] / counts[1]
    return found


def test_indexing_matches_python_also_from_the_end_and_with_strides():
    cube, columns = noise(24).reshape(2, 3, 4), noise(12, 1).reshape(3, 4).T
    assert_array_equal(indexed(cube, columns), indexed.__wrapped__(cube, columns))


_ONE_KERNEL = """
import sys, numpy
from tsdash.theta.recursion import one_step
from tsdash.numerics import second_core
second_core.workers = lambda *_: 2
one_step(numpy.ones(3), 0.5, 0.0, 0.5)
print(flush=True)
sys.stdin.read()
"""


def test_a_first_start_compiles_in_a_second_process_that_ends_with_it(tmp_path):
    environment = os.environ | {"NUMBA_CACHE_DIR": str(tmp_path)}
    command, pipe = [sys.executable, "-c", _ONE_KERNEL], subprocess.PIPE
    with subprocess.Popen(command, stdin=pipe, stdout=pipe, env=environment, cwd=ROOT) as first:
        first.stdout.readline()
        others = psutil.Process(first.pid).children(recursive=True)
        wait_until(lambda: any(tmp_path.rglob("starts.*.nbc")), 60)
        first.kill()
    assert others
    wait_until(lambda: all(map(has_ended, others)), 3)


def has_ended(process):
    try:
        return process.status() == psutil.STATUS_ZOMBIE
    except psutil.NoSuchProcess:
        return True

"""Starts the real server in a process of its own."""

import os
import re
import subprocess
from contextlib import contextmanager


@contextmanager
def serving(command, data_folder, cwd=None, **environment):
    """Yields the address that the server announces."""
    environment = os.environ | {"TSDASH_DATA_DIR": str(data_folder)} | environment
    with subprocess.Popen(
        command, stdout=subprocess.PIPE, text=True, env=environment, cwd=cwd
    ) as process:
        try:
            yield re.search(r"http://\S+", process.stdout.readline())[0]
        finally:
            process.kill()

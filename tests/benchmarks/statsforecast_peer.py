import json
import subprocess
from contextlib import contextmanager
from pathlib import Path

import numpy as np

from tests.support import ROOT, noise


@contextmanager
def statsforecast():
    """Yields a function of a task and its arguments, which gives the seconds and the result."""
    script = Path(__file__).with_name("statsforecast_process.py")
    command, pipe = [ROOT / ".venv-peers/bin/python", script], subprocess.PIPE
    with subprocess.Popen(command, stdin=pipe, stdout=pipe, text=True) as peer:

        def ask(task, values, *settings):
            question = [task, np.asarray(values, float).tolist(), *map(int, settings)]
            print(json.dumps(question), file=peer.stdin, flush=True)
            seconds, found = json.loads(peer.stdout.readline())
            return seconds, np.array(found)

        ask("auto", noise(50), 4, 2)  # its start-up is not timed
        yield ask

"""What a run has finished, a line for each series, so that an interrupted one can carry on."""

import hashlib
import json
from contextlib import suppress
from importlib import metadata
from pathlib import Path

import pandas as pd

from tsdash.batch.outcome import Outcome, Plan, Task


class Journal:
    """A file of finished series. An entry is reused only for the same data, plan and version."""

    def __init__(self, path: Path, plan: Plan) -> None:
        self.path, self._settings = path, repr((plan, metadata.version("tsdash")))
        self._done: dict[str, Outcome] = {}
        for line in path.read_bytes().splitlines() if path.exists() else ():
            with suppress(ValueError, TypeError):  # a line that was cut short is done again
                key, outcome = json.loads(line)
                self._done[key] = outcome
        self._append("")

    def key(self, task: Task) -> str:
        """A hash of the task's name, values and dates, the plan and the version."""
        digest = hashlib.sha256(ascii((self._settings, task.name)).encode())
        series = pd.Series([task.series]) if isinstance(task.series, str) else task.series
        digest.update(str(series.index.dtype).encode())
        digest.update(pd.util.hash_pandas_object(series, categorize=False).to_numpy().tobytes())
        return digest.hexdigest()[:32]

    def get(self, key: str) -> Outcome | None:
        return self._done.get(key)

    def record(self, outcomes: dict[str, Outcome]) -> None:
        self._done |= outcomes
        self._append("\n".join(json.dumps(entry) for entry in outcomes.items()))

    def _append(self, text: str) -> None:
        with self.path.open("a", encoding="ascii", newline="") as file:
            file.write(f"{text}\n")

"""Compiles the engine while the server is already answering."""

import logging
import threading
from collections.abc import Iterable
from typing import Any

from tsdash.fitting import FAMILIES
from tsdash.model.family import Family
from tsdash.model.spec import Spec
from tsdash.warmup import compile_family, compile_in_background, compile_rarer_cases


class Compilation:
    """Which families' kernels are ready."""

    def __init__(self) -> None:
        self._ready = {family.spec_type: threading.Event() for family in FAMILIES}
        self.fault = ""  # why the engine cannot run, if it cannot

    @property
    def is_done(self) -> bool:
        return all(event.is_set() for event in self._ready.values())

    def wait(self, models: Iterable[Spec] | None, seconds: float | None) -> bool:
        """Whether the kernels for `models` were ready in time; None stands for every family.

        The first family's are always awaited, since identification and Auto use them.
        """
        kinds = self._ready.keys() if models is None else set(map(type, models))
        events = [
            event for at, (kind, event) in enumerate(self._ready.items()) if not at or kind in kinds
        ]
        return events[-1].wait(seconds)  # they are compiled in this order

    def skip(self) -> None:
        """Let each kernel compile on its first use, for a caller that can wait."""
        for event in self._ready.values():
            event.set()

    def start(self) -> None:
        """Compile each family's kernels in a background thread."""
        threading.Thread(
            target=self._compile, args=[list(FAMILIES)], name="compile", daemon=True
        ).start()

    def _compile(self, families: list[Family[Any]]) -> None:
        try:
            if elsewhere := compile_in_background():
                elsewhere.join()
            for family in families:
                compile_family(family)
                self._ready[family.spec_type].set()
            compile_rarer_cases()
        except Exception as error:
            self.fault = f"The engine could not be compiled ({type(error).__name__}): see the log."
            logging.getLogger("tsdash").exception("The engine could not be compiled")
        finally:
            self.skip()

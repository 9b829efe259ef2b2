"""The Lab's simulated series as Workbench examples. An example's name encodes its parameters."""

from contextlib import suppress
from urllib.parse import parse_qsl, urlencode

import pandas as pd

from tsdash.base.errors import InputError
from tsdash.data.catalogue import EXAMPLES, Example
from tsdash.lab.quiz import PERIOD, puzzle
from tsdash.settings.values import integer

from .lab import LAB_PARAMETERS, MOST_ROUNDS, Lab, lab_after

_SOURCE = "simulated by tsdash"


def example_name_and_period(lab: Lab, panel: str) -> tuple[str, int]:
    """The example name and the seasonal period of the series on the Lab's open `panel`."""
    if panel == "quiz":
        pairs = {"difficulty": lab.difficulty, "seed": lab.seed, "number": lab.round}
        return f"puzzle:{urlencode(pairs)}", PERIOD if lab.difficulty == "hard" else 1
    lab.to_process().simulate(lab.T, lab.seed)  # refuses one that overflows
    return (
        f"simulated:{urlencode(lab.process_parameters(), safe='(),[]')}",
        lab.process.differencing.period,
    )


def example_named(name: str) -> Example | None:
    """The bundled or simulated example with this name, or None if there is none."""
    kind, _, query = name.partition(":")
    if kind not in ("simulated", "puzzle"):
        return EXAMPLES.get(name)
    given, lab = dict(parse_qsl(query)), Lab()
    with suppress(InputError):
        for key in filter(given.__contains__, LAB_PARAMETERS):
            lab = lab_after(lab, key, given[key])
        if kind == "puzzle":
            return _puzzle_example(
                name, lab, integer("number", given.get("number"), 1, MOST_ROUNDS)
            )
        values = ", ".join(f"{key} = {value:g}" for key, value in lab.coefficients.items())
        return Example(
            name,
            f"Simulated {lab.process}",
            f"A sample from {lab.process} with {values}, and seed {lab.seed}.",
            _SOURCE,
            "The true model is known: see whether the five steps find it.",
            lambda: lab.to_process().simulate(lab.T, lab.seed).to_frame(),
        )
    return None


def _puzzle_example(name: str, lab: Lab, number: int) -> Example:
    def frame() -> pd.DataFrame:
        return puzzle(lab.difficulty, lab.seed, number).series.to_frame()

    description = f"Puzzle {number} of the {lab.difficulty} set {lab.seed}."
    return Example(
        name,
        f"Puzzle {number}",
        description,
        _SOURCE,
        "See which model the five steps find.",
        frame,
    )

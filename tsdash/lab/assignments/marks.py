"""The lecturer's table of marks."""

from collections.abc import Iterable

import pandas as pd

from tsdash.base.errors import InputError
from tsdash.lab.assignments.answers import Answer
from tsdash.lab.assignments.draw import Draw
from tsdash.lab.marking import mark_answer

_COLUMNS = (
    *("student", "answer", "true model", "mark", "exact", "reason", "coefficients"),
    *("handed in (UTC)", "attempts"),
)


def row_for(answer: Answer, truth: Draw) -> dict[str, object]:
    row: dict[str, object] = {"student": answer.student, "mark": 0, "exact": 0}
    row |= {"answer": answer.model, "handed in (UTC)": answer.time, "attempts": answer.attempts}
    if not answer.model:
        return row | {"reason": "This answer's file is damaged: restore it from a backup."}
    process = truth.process
    row["true model"] = process.model
    row["coefficients"] = ", ".join(f"{name} = {x:g}" for name, x in process.params.items())
    try:
        mark = mark_answer(truth.series, process.model, answer.model)
    except InputError as error:  # one answer that cannot be fitted must not hold up the others
        return row | {"reason": str(error)}
    return row | {"mark": int(mark.is_right), "exact": int(mark.is_exact), "reason": mark.reason}


def marks_table(rows: Iterable[dict[str, object]]) -> pd.DataFrame:
    cells = [[row.get(name, "") for name in _COLUMNS] for row in rows]
    return pd.DataFrame(cells, columns=_COLUMNS).set_index("student")

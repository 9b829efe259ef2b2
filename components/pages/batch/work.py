"""Assesses a table's series in the visitor's time slices, helped by any idle cores."""

from tsdash.batch.outcome import Outcome, Plan, assessing, task_for
from tsdash.data.table import Table
from tsdash.numerics.jobs import Work

from ...runtime.workspace import Workspace

_CHUNK = 4
_WORTH_HELP = 40  # series; fewer are done before another process has started


def assessing_table(
    table: Table, plan: Plan, workspace: Workspace, done: dict[str, Outcome]
) -> Work[None]:
    """Fill in `done` from the first series on, while the idle cores work back from the last.

    They get work only as this does, and while no other long job waits. So they stop when the
    visitor does, and give way to others.
    """
    names, helpers = table.series_names, workspace.idle_cores
    offered = len(names)  # the first of those that the idle cores have

    def receive(outcomes: list[Outcome]) -> None:
        done.update({outcome["series"]: outcome for outcome in outcomes})

    for number, name in enumerate(names):
        work = assessing(task_for(table, name), plan)
        while name not in done:
            has_room = len(names) >= _WORTH_HELP and workspace.scheduler.waiting <= 1
            if has_room and helpers.wants_work and offered - _CHUNK > number + 1:
                offered -= _CHUNK
                helpers.offer([task_for(table, x) for x in names[offered:][:_CHUNK]], plan, receive)
            try:
                next(work)
            except StopIteration as end:
                done[name] = end.value
            yield len(done) / len(names)

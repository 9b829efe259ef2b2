"""A batch from a table to files, for the command line."""

from collections.abc import Callable, Sequence
from pathlib import Path

from tsdash.base.errors import InputError, quoted
from tsdash.batch import executors, tables
from tsdash.batch.journal import Journal
from tsdash.batch.outcome import Outcome, Plan, Task
from tsdash.batch.saving import write_whole, writing_to
from tsdash.data import spreadsheets
from tsdash.numerics.cores import workers as worker_count


def files_for(output: Path) -> list[Path]:
    """The files that a batch writes: one workbook, or two CSV files (summary and forecasts)."""
    if output.suffix.lower() not in (".csv", ".xlsx"):
        raise InputError(f"{quoted(output.name)} is neither .csv nor .xlsx: give another --output.")
    return [
        output,
        *[output.with_stem(f"{output.stem}-forecasts")] * (output.suffix.lower() == ".csv"),
    ]


def run_batch(
    tasks: Sequence[Task],
    plan: Plan,
    output: Path,
    workers: int | None,
    scheduler: str | None,
    report: Callable[[int], None],
) -> list[Outcome]:
    """Assess every task, resuming any interrupted run, and write the results to `output`.

    `report` is called with the number done: first those of an earlier run, and then as it goes.
    """
    plan.check()
    targets, workers = files_for(output), worker_count("workers", workers)
    with writing_to(output):
        journal = Journal(output.with_name(f"{output.name}.progress"), plan)
        keys = {task.name: journal.key(task) for task in tasks}
        left = [task for task in tasks if not journal.get(keys[task.name])]
        report(done := len(tasks) - len(left))
        found = (
            executors.on_cluster(left, plan, scheduler)
            if scheduler
            else executors.locally(left, plan, workers)
        )
        for some in found:
            journal.record({keys[outcome["series"]]: outcome for outcome in some})
            report(done := done + len(some))
        outcomes = list(filter(None, map(journal.get, keys.values())))
        both = {"summary": tables.summary(outcomes), "forecasts": tables.forecasts(outcomes)}
        contents = (
            [spreadsheets.workbook(both)]
            if len(targets) == 1
            else [spreadsheets.csv(each).encode() for each in both.values()]
        )
        for target, content in zip(targets, contents, strict=True):
            write_whole(target, content)
        journal.path.unlink()
    return outcomes

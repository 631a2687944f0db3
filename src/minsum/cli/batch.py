"""`minsum solve` on several files."""

import json
import sys
from collections.abc import Iterator
from dataclasses import dataclass

from minsum.cli.inputs import JobsFile
from minsum.cli.outputs import Outputs
from minsum.cli.statuses import BAD_INPUT, INTERRUPTED, OUR_BUG
from minsum.core.errors import CheckFailed, InputError
from minsum.core.objectives import ObjectiveName
from minsum.report.batch import batch_document, batch_table
from minsum.report.progress import live_line
from minsum.report.wording import visible
from minsum.results import Solution
from minsum.solver.batch import Assignment, solve_batch
from minsum.solver.running.executors import open_executor
from minsum.solver.running.tasks import Failure


@dataclass(frozen=True)
class Settings:
    """The options of `minsum solve`."""

    objective: ObjectiveName | None
    time_limit: float | None
    work_limit: float | None
    seed: int
    workers: int | None
    scheduler: str | None
    guarantee: bool


def solve_files(files: tuple[JobsFile, ...], outputs: Outputs, settings: Settings) -> None:
    """Solve every file that can be solved, print the table, and exit with the worst status."""
    outcomes: dict[int, Solution | BaseException] = {}

    def assignments(cores_each: int) -> Iterator[Assignment]:
        for number, file in enumerate(files):
            try:
                instance = file.load()
            except InputError as error:
                outcomes[number] = error
                continue
            yield Assignment(
                number,
                instance,
                objective=settings.objective,
                time_limit=settings.time_limit,
                work_limit=settings.work_limit,
                seed=settings.seed,
                workers=cores_each,
                guarantee=settings.guarantee,
            )

    def deliver(task: Assignment, outcome: Solution | Failure) -> None:
        outcomes[task.number] = outcome.error if isinstance(outcome, Failure) else outcome
        if isinstance(outcome, Solution):
            try:
                outputs.for_file(files[task.number].path).write_files(outcome)
            except InputError as error:
                outcomes[task.number] = error
        show(f"{len(outcomes)} of {len(files)} files done")

    with (
        open_executor(settings.workers, settings.scheduler) as (executor, workers),
        live_line() as show,
    ):
        show(f"0 of {len(files)} files done")
        cores_each = 1 if settings.scheduler else max(1, workers // len(files))
        solve_batch(assignments(cores_each), executor, workers, deliver)

    unsolved = InterruptedError("interrupted before there was a result")
    rows = [(file.path, outcomes.get(number, unsolved)) for number, file in enumerate(files)]
    if outputs.as_json:
        print(json.dumps(batch_document(rows)))
    else:
        print(batch_table(rows))
    if errors := [(path, error) for path, error in rows if isinstance(error, BaseException)]:
        for path, error in errors:
            place = "" if path in str(error) else f"{path}: "
            print(f"minsum: error: {visible(place + str(error))}", file=sys.stderr)
        sys.exit(max(_status(error) for _, error in errors))


def _status(error: BaseException) -> int:
    if isinstance(error, InterruptedError):
        return INTERRUPTED
    return OUR_BUG if isinstance(error, CheckFailed) else BAD_INPUT

"""`minsum solve` on several files."""

import json
import sys
from collections.abc import Iterator
from concurrent.futures import BrokenExecutor
from dataclasses import dataclass, replace

from minsum.cli.inputs import JobsFile, remark
from minsum.cli.journal import printing_warnings
from minsum.cli.outputs import Outputs
from minsum.cli.statuses import BAD_INPUT, INTERRUPTED, OUR_BUG, UNDECIDED, VERDICT_OF_NO
from minsum.core.errors import CheckFailed, InputError
from minsum.core.objectives import ObjectiveName
from minsum.io.rules.horizon import require_within_hours
from minsum.report.batch import batch_document, batch_table
from minsum.report.progress import live_line
from minsum.report.wording import visible
from minsum.results import Infeasible, NoScheduleFound, Solution
from minsum.solver.batch import Assignment, Outcome, solve_batch
from minsum.solver.running.crew import exit_past_stragglers
from minsum.solver.running.executors import open_executor
from minsum.solver.running.tasks import Failure
from minsum.toolkit.own_work import own_work

_STATUSES = {Infeasible: VERDICT_OF_NO, NoScheduleFound: UNDECIDED, InterruptedError: INTERRUPTED}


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
    own_warnings: list[str] = []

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

    def deliver(task: Assignment, outcome: Outcome | Failure) -> None:
        own = outputs.for_file(path := files[task.number].path)
        try:
            if isinstance(outcome, Failure):
                outcomes[task.number] = outcome.error
            elif isinstance(outcome, Solution):
                with own_work("a worker's answer"):
                    require_within_hours(task.instance, outcome.certificate)
                warnings = (*journal.warnings, *outcome.warnings)
                own_warnings.extend(f"{path}: {text}" for text in outcome.warnings)
                outcomes[task.number] = outcome = replace(outcome, warnings=warnings)
                own.write_files(outcome)
            else:
                outcomes[task.number] = outcome
                own.write_refusal(outcome)
        except (InputError, CheckFailed) as error:
            outcomes[task.number] = error
        show(f"{len(outcomes)} of {len(files)} files done")

    with (
        printing_warnings() as journal,
        open_executor(settings.workers, settings.scheduler) as (executor, workers),
        live_line() as show,
    ):
        show(f"0 of {len(files)} files done")
        cores_each = 1 if settings.scheduler else max(1, workers // len(files))
        solve_batch(assignments(cores_each), executor, workers, deliver)

    remark(warnings=own_warnings)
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
        status = max(status_of(error) for _, error in errors)
        exit_past_stragglers(status)
        sys.exit(status)


def status_of(error: BaseException) -> int:
    for kind, status in _STATUSES.items():
        if isinstance(error, kind):
            return status
    not_ours = InputError | BrokenExecutor | ImportError | MemoryError | OSError
    return BAD_INPUT if isinstance(error, not_ours) else OUR_BUG

"""`minsum solve`"""

import gc
import sys
from typing import Any

import rich_click as click

from minsum.api.solving import solve
from minsum.cli.batch import Settings, solve_files, status_of
from minsum.cli.inputs import JobsFile, objective_option, several_jobs_argument
from minsum.cli.outputs import Outputs, output_options
from minsum.report.progress import describe_progress, live_line
from minsum.results import Infeasible, NoScheduleFound
from minsum.solver.running.crew import exit_past_stragglers
from minsum.solver.running.executors import open_executor
from minsum.solver.running.limits import Limits

SECONDS_TO_WRITE_A_JOB = 5e-6


@click.command("solve")
@output_options
@several_jobs_argument
@objective_option
@click.option(
    "--time-limit",
    type=float,
    metavar="SECONDS",
    help="For each file, checking included. Default: 10, or none with --work-limit.",
)
@click.option(
    "--work-limit",
    type=float,
    metavar="WORK",
    help="Stop after this much counted work, so that the same seed gives the same output. "
    "1 is about a second.",
)
@click.option("--seed", default=0, show_default=True, help="For the search.")
@click.option("--workers", type=click.IntRange(min=1), metavar="N", help="Default: all cores.")
@click.option(
    "--scheduler",
    metavar="ADDRESS",
    help="Run files, or the blocks of a long instance, on this Dask cluster.",
)
@click.option(
    "--guarantee/--no-guarantee",
    default=True,
    show_default=True,
    help="Also run the paper's algorithm for a faster machine.",
)
def command(jobs: tuple[JobsFile, ...], outputs: Outputs, **options: Any) -> None:
    """Find the best schedule for one machine, with a certified lower bound.

    Several files are solved side by side and summed up in a table. Then write {name} in
    --certificate, --out and --report to stand for each file's name.
    """
    settings = Settings(**options)
    limits = Limits(settings.time_limit, settings.work_limit)
    if len(jobs) > 1:
        solve_files(jobs, outputs, settings)
    else:
        try:
            _solve_file(jobs[0], outputs, settings, limits)
        except (Infeasible, NoScheduleFound) as refusal:
            outputs.deliver_refusal(refusal)
            exit_past_stragglers(status := status_of(refusal))
            sys.exit(status)
    exit_past_stragglers(0)


def _solve_file(jobs: JobsFile, outputs: Outputs, settings: Settings, limits: Limits) -> None:
    instance = jobs.load()
    gc.freeze()  # The jobs stay to the end, so the collector need not scan them again.
    copies = 1 + sum(map(bool, (outputs.as_json, outputs.certificate, outputs.out, outputs.report)))
    writing = SECONDS_TO_WRITE_A_JOB * len(instance) * copies
    with (
        open_executor(settings.workers, settings.scheduler) as (executor, workers),
        live_line() as show,
    ):
        solution = solve(
            instance,
            settings.objective,
            time_limit=max(0.0, limits.seconds - limits.elapsed - writing),
            work_limit=settings.work_limit,
            seed=settings.seed,
            workers=workers,
            executor=executor,
            guarantee=settings.guarantee,
            progress=lambda now: show(describe_progress(limits.elapsed, now.cost, now.lower_bound)),
        )
    outputs.deliver(solution)

"""The options for reading a schedule beside its jobs, shared by `audit` and `verify`."""

import functools
from dataclasses import replace
from typing import Any

import rich_click as click

from minsum.cli.inputs import Command, JobsFile, column_option, with_options
from minsum.io.schedules import divided

_OPTIONS = (
    column_option("--schedule-column", "schedule_columns", "As --column, for the schedule alone."),
    click.option("--schedule-header", metavar="NAMES", help="As --header, for the schedule."),
    click.option("--schedule-sheet", metavar="NAME", help="As --sheet, for the schedule."),
)


def schedule_options(command: Command) -> Command:
    """Add them, and pass them as `for_schedule: ReadOptions`, with the jobs' options that apply."""

    @functools.wraps(command)
    def run(jobs: JobsFile, **rest: Any) -> None:
        own = {name: rest.pop(f"schedule_{name}") for name in ("columns", "header", "sheet")}
        for_jobs, for_schedule = divided(jobs.options, **own)
        command(jobs=replace(jobs, options=for_jobs), for_schedule=for_schedule, **rest)

    return with_options(run, _OPTIONS)

"""The JOBS argument and the options for reading it, shared by the commands."""

import functools
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

import rich_click as click

from minsum.core.model import Instance
from minsum.io.reading import read

Command = Callable[..., None]


@dataclass(frozen=True)
class JobsFile:
    """A file named on the command line, with the options for reading it."""

    path: str
    first: int | None
    instance: int | None

    def load(self) -> Instance:
        """Read the jobs, and tell standard error how the file was understood."""
        return read(self.path, first=self.first, instance=self.instance)


def jobs_argument(command: Command) -> Command:
    """Add JOBS and the reading options, and pass them as `jobs: JobsFile`."""
    return _with_jobs(command, several=False)


def several_jobs_argument(command: Command) -> Command:
    """Add JOBS... and the reading options, and pass them as `jobs: tuple[JobsFile, ...]`."""
    return _with_jobs(command, several=True)


def _with_jobs(command: Command, several: bool) -> Command:
    @click.argument("jobs", nargs=-1 if several else 1, required=True)
    @click.option("--first", type=int)
    @click.option("--instance", type=int)
    @functools.wraps(command)
    def run(jobs: Any, first: int | None, instance: int | None, **rest: Any) -> None:
        files = tuple(JobsFile(path, first, instance) for path in (jobs if several else [jobs]))
        command(jobs=files if several else files[0], **rest)

    return run

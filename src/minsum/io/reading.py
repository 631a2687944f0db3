"""Jobs from a file or from Python data."""

import csv
import os
from collections.abc import Iterable, Mapping
from typing import Any

from minsum.core.errors import InputError
from minsum.core.model import Instance, Job
from minsum.io.files import read_bytes

_FIELDS = {"release": "release_date", "due": "due_date"}


def read(
    source: object,
    *,
    first: int | None = None,
    instance: int | None = None,
    columns: Mapping[str, str] | None = None,
) -> Instance:
    """Read the jobs in a file."""
    if not isinstance(source, str | os.PathLike):
        if not isinstance(source, Iterable):
            raise InputError(f"cannot read jobs from a {type(source).__name__}")
        return Instance(job if isinstance(job, Job) else _job(job) for job in source)
    lines = read_bytes(source).decode().splitlines()
    if lines[0].startswith(";"):
        rows = [line.split() for line in lines if line.strip() and not line.startswith(";")]
        jobs = [Job(name=r[0], release_date=r[1], duration=r[3]) for r in rows if int(r[3]) > 0]
    elif all(word.isdigit() for word in lines[0].split()):
        words = " ".join(lines).split()
        if len(lines[0].split()) == 1:
            size, words = int(words[0]), words[1:]
        else:
            size = len(words) // 375
            words = words[3 * size * ((instance or 1) - 1) :]
        jobs = [
            Job(duration=words[j], weight=words[size + j], due_date=words[2 * size + j])
            for j in range(size)
        ]
    else:
        jobs = [_job(row) for row in csv.DictReader(lines)]
    return Instance(jobs[:first])


def _job(row: Mapping[str, Any]) -> Job:
    return Job(**{_FIELDS.get(key, key): cell for key, cell in row.items() if cell != ""})


def as_instance(jobs: object) -> Instance:
    """Return an instance as it is, and read anything else."""
    return jobs if isinstance(jobs, Instance) else read(jobs)

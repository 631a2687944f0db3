"""Jobs, and the instance that holds them as integers."""

import hashlib
import json
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, replace
from functools import cached_property
from math import lcm

from minsum.core.errors import InputError
from minsum.core.numbers import MAX_DIGITS, TOO_LARGE, Exact, Number, exact, show


@dataclass(frozen=True, slots=True, init=False)
class Job:
    """A job, or for broadcast a request whose `duration` is the size of its page."""

    name: str
    duration: Exact
    release_date: Exact
    weight: Exact
    due_date: Exact | None
    page: str | None

    def __init__(
        self,
        *,
        name: str = "",
        duration: Number,
        release_date: Number = 0,
        weight: Number = 1,
        due_date: Number | None = None,
        page: str | None = None,
    ) -> None:
        put = object.__setattr__
        put(self, "name", str(name))
        put(self, "duration", _amount(name, "duration", duration))
        put(self, "release_date", _amount(name, "release_date", release_date))
        put(self, "weight", _amount(name, "weight", weight))
        put(self, "due_date", None if due_date is None else _amount(name, "due_date", due_date))
        put(self, "page", None if page is None else str(page))


def _amount(name: str, field: str, value: Number) -> Exact:
    if type(value) is int and 0 <= value < TOO_LARGE:
        return value
    try:
        amount = exact(value)
    except InputError as error:
        raise InputError(f"job {name!r}, {field}: {error}") from None
    if amount.numerator < 0:
        raise InputError(f"job {name!r}, {field}: {show(amount)} is negative")
    return amount


def _scaled(value: Exact, scale: int) -> int:
    return value.numerator * (scale // value.denominator)


def _common_denominator(values: Iterable[Exact]) -> int:
    common = 1
    for denominator in {value.denominator for value in values}:
        common = lcm(common, denominator)
        if common >= TOO_LARGE:
            raise InputError(f"the jobs' common denominator has more than {MAX_DIGITS} digits")
    return common


class Instance:
    """The jobs to schedule. A job without a name takes its position, counted from 1.

    The columns hold times multiplied by `time_scale` and weights by `weight_scale`.
    """

    def __init__(self, jobs: Iterable[Job]) -> None:
        named: list[Job] = []
        self.position: dict[str, int] = {}
        sizes: dict[str, Exact] = {}
        for index, job in enumerate(jobs):
            if not isinstance(job, Job):
                raise InputError(f"item {index + 1} is a {type(job).__name__}, not a Job")
            job = job if job.name else replace(job, name=str(index + 1))
            if (first := self.position.setdefault(job.name, index)) != index:
                raise InputError(f"jobs {first + 1} and {index + 1} are both named {job.name!r}")
            if job.page is not None and sizes.setdefault(job.page, job.duration) != job.duration:
                both = f"{show(sizes[job.page])} and {show(job.duration)}"
                raise InputError(f"job {job.name!r}: page {job.page!r} has two sizes, {both}")
            named.append(job)
        self.jobs = tuple(named)
        self.time_scale = scale = _common_denominator(
            time for job in named for time in (job.release_date, job.duration, job.due_date or 0)
        )
        self.weight_scale = _common_denominator(job.weight for job in named)
        self.names = tuple(job.name for job in named)
        self.release = tuple(_scaled(job.release_date, scale) for job in named)
        self.duration = tuple(_scaled(job.duration, scale) for job in named)
        self.weight = tuple(_scaled(job.weight, self.weight_scale) for job in named)
        self.due = tuple(None if j.due_date is None else _scaled(j.due_date, scale) for j in named)
        self.page = tuple(job.page for job in named)

    @cached_property
    def digest(self) -> str:
        """Identify these jobs in this order, whatever file they were read from."""
        columns = (self.names, self.release, self.duration, self.weight, self.due, self.page)
        text = json.dumps([self.time_scale, self.weight_scale, *columns], separators=(",", ":"))
        return "sha256:" + hashlib.sha256(text.encode()).hexdigest()

    def __len__(self) -> int:
        return len(self.jobs)

    def __iter__(self) -> Iterator[Job]:
        return iter(self.jobs)

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Instance) and self.jobs == other.jobs

    def __hash__(self) -> int:
        return hash(self.jobs)

    def __repr__(self) -> str:
        return f"Instance({list(self.jobs) if len(self) <= 20 else f'<{len(self)} jobs>'})"

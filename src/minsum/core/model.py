"""The instance: jobs and rules, held as integers."""

import hashlib
import json
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import astuple, replace
from functools import cached_property, partial
from itertools import chain
from math import lcm

from minsum.core.errors import InputError
from minsum.core.job import Job, amount
from minsum.core.numbers import MAX_DIGITS, TOO_LARGE, Exact, Number, show
from minsum.core.rules.columns import Rules, rules_of
from minsum.core.rules.stated import Setups, stated_breaks, stated_setups

__all__ = ["Instance", "Job"]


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

    `setups` holds the changeover times between families, as `{(from, to): time}` or
    `{from: {to: time}}`, where "start" stands before the first job. The machine stands during
    `breaks`, pairs of a start and an end. It is free from `now`, and set up for `current_family`.

    The columns hold times multiplied by `time_scale` and weights by `weight_scale`. So does
    `rules`, which is None unless some rule can make a difference.
    """

    provenance: Mapping[str, object] = {}
    """How a reader made these jobs. Certificates repeat it, and the core never reads it."""

    def __init__(
        self,
        jobs: Iterable[Job],
        *,
        setups: Setups | None = None,
        breaks: Iterable[tuple[Number, Number]] = (),
        now: Number = 0,
        current_family: str | None = None,
    ) -> None:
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
        self.setups = None if setups is None else stated_setups(setups, named)
        self.breaks, self.now = stated_breaks(breaks), amount("now", now)
        self.current_family = None if current_family is None else str(current_family)
        hard = [j for j in named if j.latest_end is not None or j.fixed_start is not None]
        linked = [job for job in named if job.setup or job.after]
        self.time_scale = scale = _common_denominator(
            chain(
                (time for j in named for time in (j.release_date, j.duration, j.due_date or 0)),
                (time or 0 for job in hard for time in (job.latest_end, job.fixed_start)),
                (job.setup for job in linked),
                (self.setups or {}).values(),
                chain([self.now], *self.breaks),
            )
        )
        self.weight_scale = _common_denominator(job.weight for job in named)
        self.names = tuple(job.name for job in named)
        self.release = tuple(_scaled(job.release_date, scale) for job in named)
        self.duration = tuple(_scaled(job.duration, scale) for job in named)
        self.weight = tuple(_scaled(job.weight, self.weight_scale) for job in named)
        self.due = tuple(None if j.due_date is None else _scaled(j.due_date, scale) for j in named)
        self.page = tuple(job.page for job in named)
        self.rules: Rules | None = None
        if hard or linked or self.setups is not None or self.breaks or self.now:
            stated = self.setups, self.breaks, self.now, self.current_family
            self.rules = rules_of(named, *stated, partial(_scaled, scale=scale))

    def in_order(self, names: tuple[str, ...]) -> "Instance":
        """Return the same jobs and rules in the order of these names, which are all of theirs."""
        if names == self.names:
            return self
        jobs = (self.jobs[self.position[name]] for name in names)
        setups, family = self.setups, self.current_family
        return Instance(
            jobs, setups=setups, breaks=self.breaks, now=self.now, current_family=family
        )

    @cached_property
    def digest(self) -> str:
        """Identify these jobs in this order, whatever file they were read from."""
        columns = (self.names, self.release, self.duration, self.weight, self.due, self.page)
        parts = [self.time_scale, self.weight_scale, *columns]
        text = json.dumps(
            parts + ([astuple(self.rules)] if self.rules else []), separators=(",", ":")
        )
        return "sha256:" + hashlib.sha256(text.encode()).hexdigest()

    def __len__(self) -> int:
        return len(self.jobs)

    def __iter__(self) -> Iterator[Job]:
        return iter(self.jobs)

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Instance) and self._stated() == other._stated()

    def _stated(self) -> tuple[object, ...]:
        return self.jobs, self.setups, self.breaks, self.now, self.current_family

    def __hash__(self) -> int:
        return hash(self.jobs)

    def __repr__(self) -> str:
        return f"Instance({list(self.jobs) if len(self) <= 20 else f'<{len(self)} jobs>'})"

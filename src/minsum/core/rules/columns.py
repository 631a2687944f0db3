"""The rules as columns of integers, in which jobs and families are numbers."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property

from minsum.core.errors import RuleError
from minsum.core.job import Job
from minsum.core.numbers import Exact
from minsum.core.rules.calendar import Calendar

Changeovers = Mapping[tuple[str | None, str], Exact]
"""The time from one family to another. From None is the first job's."""


@dataclass(frozen=True)
class Rules:
    """At first the machine is set up for `first_family`, which may be that of no job.

    `changeover[f][g]` is the time from family f to family g. Without rows, all of them are 0.
    """

    family: tuple[int, ...]
    setup: tuple[int, ...]
    after: tuple[tuple[int, ...], ...]
    latest_end: tuple[int | None, ...]
    fixed_start: tuple[int | None, ...]
    unbroken: tuple[bool, ...]
    changeover: tuple[tuple[int, ...], ...]
    first_family: int
    breaks: tuple[tuple[int, int], ...]
    now: int

    @property
    def families(self) -> int:
        return max((self.first_family, *self.family)) + 1

    @property
    def steps(self) -> int:
        """Return what one pass over all of the rules takes."""
        links = sum(map(len, self.after))
        return 10 * (len(self.family) + len(self.breaks)) + len(self.changeover) ** 2 + links

    @cached_property
    def has_setups(self) -> bool:
        return any(self.setup) or any(map(any, self.changeover))

    def setup_time(self, family: int, job: int) -> int:
        """Return the working time that the job needs before it, after a job of this family."""
        if family == (own := self.family[job]):
            return 0
        return self.setup[job] + (self.changeover[family][own] if self.changeover else 0)

    @cached_property
    def calendar(self) -> Calendar:
        return Calendar(self.breaks)

    @cached_property
    def predecessors_first(self) -> list[int]:
        """Return the jobs, each after its predecessors, but for those that wait on a cycle."""
        waits = [len(before) for before in self.after]
        successors: list[list[int]] = [[] for _ in waits]
        for job, before in enumerate(self.after):
            for other in before:
                successors[other].append(job)
        order = [job for job, count in enumerate(waits) if not count]
        for job in order:
            for other in successors[job]:
                waits[other] -= 1
                if not waits[other]:
                    order.append(other)
        return order

    def times(self) -> Iterator[int]:
        hard_times = filter(None, self.latest_end + self.fixed_start)
        for times in (*self.changeover, *self.breaks, self.setup, hard_times, [self.now]):
            yield from times

    def retimed(self, convert: Callable[[int], int]) -> "Rules":
        """Return the same rules in another unit of time."""
        return replace(
            self,
            setup=tuple(map(convert, self.setup)),
            latest_end=tuple(time and convert(time) for time in self.latest_end),
            fixed_start=tuple(time and convert(time) for time in self.fixed_start),
            changeover=tuple(tuple(map(convert, row)) for row in self.changeover),
            breaks=tuple((convert(start), convert(end)) for start, end in self.breaks),
            now=convert(self.now),
        )


def family_of(job: Job) -> str:
    return job.name if job.family is None else job.family


def rules_of(
    jobs: Sequence[Job],
    setups: Changeovers | None,
    breaks: Sequence[tuple[Exact, Exact]],
    now: Exact,
    current_family: str | None,
    scaled: Callable[[Exact], int],
) -> Rules:
    """Number the jobs and families, and refuse rules that make no sense."""
    position = {job.name: index for index, job in enumerate(jobs)}
    for job in jobs:
        if unknown := [name for name in job.after if name not in position]:
            cause = f"job {job.name!r} is to follow {unknown[0]!r}, which is not among the jobs"
            raise RuleError(cause, "after", job.name)
    # A job of zero duration needs no setup, so its family plays no part.
    names = list(dict.fromkeys(family_of(job) for job in jobs if job.duration))
    number: dict[str | None, int] = {name: index for index, name in enumerate(names)}
    number.setdefault(current_family, len(names))
    table = () if setups is None else ([*_row(setups, first, names)] for first in number)
    rules = Rules(
        family=tuple(number[family_of(job)] if job.duration else 0 for job in jobs),
        setup=tuple(scaled(job.setup) if job.duration else 0 for job in jobs),
        after=tuple(tuple(sorted(position[name] for name in job.after)) for job in jobs),
        latest_end=tuple(None if j.latest_end is None else scaled(j.latest_end) for j in jobs),
        fixed_start=tuple(None if j.fixed_start is None else scaled(j.fixed_start) for j in jobs),
        unbroken=tuple(job.unbroken for job in jobs),
        changeover=tuple(tuple(map(scaled, row)) for row in table),
        first_family=number[current_family],
        breaks=tuple((scaled(start), scaled(end)) for start, end in breaks),
        now=scaled(now),
    )
    if cycle := [jobs[job].name for job in _cycle(rules)]:
        chain = " after ".join(map(repr, cycle if len(cycle) < 12 else [*cycle[:10], "..."]))
        raise RuleError(f"the predecessors form a cycle: {chain}", "after", cycle[0])
    return rules


def _row(setups: Changeovers, first: str | None, names: list[str]) -> Iterator[Exact]:
    is_free = first is None and not any(source is None for source, _ in setups)
    for name in names:
        if is_free or name == first:
            yield 0
        elif (first, name) in setups:
            yield setups[first, name]
        else:
            source = "the start" if first is None else repr(first)
            raise RuleError(f"the setups have no changeover from {source} to {name!r}", "setups")


def _cycle(rules: Rules) -> list[int]:
    """Return jobs of which each follows the next, and the last is the first; or none."""
    stuck = set(range(len(rules.after))).difference(rules.predecessors_first)
    if not stuck:
        return []
    job = min(stuck)
    seen: dict[int, int] = {}
    while job not in seen:
        seen[job] = len(seen)
        job = min(stuck.intersection(rules.after[job]))
    return [*list(seen)[seen[job] :], job]

"""When each job can run, in working time, and how the other jobs flow around the fixed ones."""

from collections.abc import Iterable, Iterator

from minsum.core.workshop.problem import Workshop
from minsum.toolkit.links import successors_of


class Windows:
    """Each job's earliest start and latest end, narrowed along the predecessors.

    `fixed` lists the jobs that take time and have a fixed start, by that start.
    """

    def __init__(self, workshop: Workshop) -> None:
        self.workshop, rules, duration = workshop, workshop.rules, workshop.duration
        self.successors, order = successors_of(rules.after), rules.predecessors_first
        self.now = rules.calendar.worked(rules.now)
        self.opens, self.closes = list(workshop.opens), workshop.closes
        for job in order:
            ends = (self.opens[other] + duration[other] for other in rules.after[job])
            self.opens[job] = max([self.opens[job], *ends])
        fixed = (job for job in order if duration[job] and rules.fixed_start[job] is not None)
        self.fixed = sorted(fixed, key=self.opens.__getitem__)

    def end(self, free: int, family: int, job: int) -> int:
        """Return when the job ends in working time if it runs next, whatever its latest end."""
        rules, duration = self.workshop.rules, self.workshop.duration[job]
        start = max(free + rules.setup_time(family, job), self.opens[job])
        return (rules.calendar.room(start, duration) if rules.unbroken[job] else start) + duration


class Flow:
    """Runs jobs one by one, but first each fixed job that the next would delay."""

    def __init__(self, windows: Windows) -> None:
        self._windows, self._rules = windows, windows.workshop.rules
        self._fixed = windows.fixed[::-1]
        self.free, self._family = windows.now, self._rules.first_family

    def run(self, job: int) -> Iterator[int]:
        if self._windows.workshop.duration[job]:
            while self._fixed and self._delays(job, self._fixed[-1]):
                yield self._take(self._fixed.pop())
            self._take(job)
        yield job

    def run_all(self, jobs: Iterable[int]) -> Iterator[int]:
        for job in jobs:
            yield from self.run(job)
        yield from reversed(self._fixed)

    def _delays(self, job: int, fixed: int) -> bool:
        end = self._windows.end(self.free, self._family, job)
        return (
            end + self._rules.setup_time(self._rules.family[job], fixed)
            > self._windows.opens[fixed]
        )

    def _take(self, job: int) -> int:
        self.free = self._windows.end(self.free, self._family, job)
        self._family = self._rules.family[job]
        return job

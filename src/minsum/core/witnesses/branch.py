"""Two cases: a job starts before some time, or it does not. The weaker of their bounds holds."""

from dataclasses import dataclass

from minsum.core.errors import Rejected
from minsum.core.problem import Problem
from minsum.core.witnesses.base import Meter, Witness
from minsum.core.witnesses.job_tolls import Window, Windows, bound_for_jobs
from minsum.core.witnesses.tariff import Tariff
from minsum.core.witnesses.tolls import Tolls


@dataclass(frozen=True)
class Branch(Witness):
    """`before` is for the schedules that start `job` before `time`, and `after` for the others."""

    kind = "branch"

    job: int
    time: int
    before: Witness
    after: Witness

    def derive(self, problem: Problem, meter: Meter) -> int:
        return _within(self, problem, {}, meter)


@dataclass(frozen=True)
class _Case(Witness):
    """Tolls with their windows. As a witness, it has its numbers weighed by the meter."""

    kind = "tolls"

    tariff: Tariff
    tolls: tuple[Tariff, ...]
    windows: tuple[tuple[int, Window], ...]

    def derive(self, problem: Problem, meter: Meter) -> int:
        return bound_for_jobs(problem, self.tariff, self.tolls, dict(self.windows), meter)


def _within(witness: Witness, problem: Problem, windows: Windows, meter: Meter) -> int:
    """Bound the schedules that start the jobs in their windows."""
    if isinstance(witness, Tolls):
        return _Case(witness.tariff, witness.tolls, tuple(windows.items())).bound(problem, meter)
    if not isinstance(witness, Branch):
        raise Rejected(f"a branch holds a witness of kind {witness.kind!r}, not tolls or a branch")
    job, time = witness.job, witness.time
    if not 0 <= job < len(problem):
        raise Rejected(f"a branch is on job number {job}, which is unknown")
    first, last = windows.get(job, (problem.release[job], None))
    if time <= first or (last is not None and time > last):
        raise Rejected(f"a branch at {time} leaves job number {job} no start on one side")
    before = _within(witness.before, problem, {**windows, job: (first, time - 1)}, meter)
    return min(before, _within(witness.after, problem, {**windows, job: (time, last)}, meter))

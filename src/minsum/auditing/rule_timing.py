"""The times that a plan leaves open, under a workshop's rules.

`work` is a moment of working time, which stands still in a break. Other times are clock times.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import count, repeat
from typing import NamedTuple

from minsum.core.rules.columns import Rules
from minsum.toolkit.links import successors_of


class TimedRow(NamedTuple):
    """A row of the plan, and whether it says where its own work ends."""

    row: int
    start: int
    end: int
    is_closed: bool


@dataclass(frozen=True)
class Timer:
    """`release` and `duration` go by job. A run's job is negative if it is unknown."""

    rules: Rules
    release: Sequence[int]
    duration: Sequence[int]
    slack: int

    def runs(
        self,
        jobs: Sequence[int],
        starts: Sequence[int] | None,
        ends: Sequence[int | None] | None,
        lengths: Sequence[int],
    ) -> list[TimedRow]:
        """Return the runs that a plan's rows stand for. Without any times they are an order."""
        if starts is None and ends is not None:
            starts = list(map(self._start_before, jobs, (end or 0 for end in ends), lengths))
        elif starts is None:
            starts = self._in_order(jobs)
        pieces = map(self._piece, count(), jobs, starts, ends or repeat(None), lengths)
        return self._joined(jobs, list(pieces))

    def _end_after(self, start: int, length: int) -> int:
        """Return when this much work is done. A rest within the tolerance waits out no break."""
        calendar = self.rules.calendar
        if length <= 0:
            return start + length
        rest = self.slack if length > self.slack else 0
        return calendar.end_of(calendar.worked(start) + length - rest) + rest

    def _start_before(self, job: int, end: int, length: int) -> int:
        calendar = self.rules.calendar
        if length <= 0:
            return end - length
        work = calendar.worked(end) - length
        fixed = self.rules.fixed_start[job] if job >= 0 else None
        if fixed is not None and abs(calendar.worked(fixed) - work) <= self.slack:
            return fixed
        lead = self.slack if length > self.slack else 0
        return calendar.start_of(work + lead) - lead

    def _piece(self, row: int, job: int, start: int, end: int | None, length: int) -> TimedRow:
        """Complete a row. Its length may be in working time, or all the time up to its end."""
        needed, worked = self.duration[job] if job >= 0 else 0, self.rules.calendar.worked
        if end is not None:
            return TimedRow(row, start, end, True)
        if length > needed and abs(worked(start + length) - worked(start) - needed) <= self.slack:
            return TimedRow(row, start, start + length, True)
        return TimedRow(row, start, self._end_after(start, length), length != needed)

    def _joined(self, jobs: Sequence[int], pieces: Sequence[TimedRow]) -> list[TimedRow]:
        """Make one run of the rows that a job was cut into by breaks. It keeps its first row."""
        runs: list[TimedRow] = []
        latest: dict[int, int] = {}
        for piece in sorted(pieces, key=lambda piece: piece.start):
            job = jobs[piece.row]
            if job >= 0 and job in latest and self._goes_on(job, run := runs[latest[job]], piece):
                whole = self._end_after(run.start, self.duration[job])
                end = piece.end if piece.is_closed else whole
                runs[latest[job]] = run._replace(end=end, is_closed=piece.is_closed)
            else:
                latest[job] = len(runs)
                runs.append(piece)
        return sorted(runs)

    def _goes_on(self, job: int, run: TimedRow, piece: TimedRow) -> bool:
        calendar, slack = self.rules.calendar, self.slack
        resumed = calendar.worked(piece.start)
        if resumed - calendar.worked(run.start) >= self.duration[job] - slack:
            return False
        if run.is_closed:
            is_in_order = run.start < run.end <= piece.start + slack and piece.start < piece.end
            return is_in_order and resumed - calendar.worked(run.end) <= slack
        is_after_break = calendar.worked(piece.start - slack - 1) > resumed - slack - 1
        return is_after_break and run.start < piece.start

    def _in_order(self, jobs: Sequence[int]) -> list[int]:
        """Start each run as soon as it can, and leave it to the audit to say what that breaks.

        A job of zero duration waits only for its release and predecessors, wherever it is listed.
        """
        rules = self.rules
        ready = [max(r, at or 0) for r, at in zip(self.release, rules.fixed_start, strict=True)]
        waits = [len(before) for before in rules.after]
        successors = list(successors_of(rules.after))

        def finish(ended: list[tuple[int, int]]) -> None:
            for job, end in ended:
                for other in successors[job]:
                    ready[other], waits[other] = max(ready[other], end), waits[other] - 1
                    if not (waits[other] or self.duration[other]):
                        ended.append((other, ready[other]))
                successors[job] = ()

        finish([(j, ready[j]) for j, left in enumerate(waits) if not (left or self.duration[j])])
        free, family = rules.now, rules.first_family
        starts: dict[int, int] = {}
        for run, job in enumerate(jobs):
            if job >= 0 and self.duration[job]:
                starts[run] = self.earliest_start(job, ready[job], free, family)
                free, family = self._exact_end(job, starts[run]), rules.family[job]
                finish([(job, free)])
            elif job < 0:
                starts[run] = free
        return [starts[run] if run in starts else ready[job] for run, job in enumerate(jobs)]

    def earliest_start(self, job: int, ready: int, free: int, family: int) -> int:
        """Return when the job's work can begin, or its fixed start if that is just as good."""
        rules, calendar = self.rules, self.rules.calendar
        work = max(calendar.worked(ready), calendar.worked(free) + rules.setup_time(family, job))
        fixed = rules.fixed_start[job]
        if fixed is not None and fixed >= max(ready, free) and calendar.worked(fixed) >= work:
            return fixed
        return calendar.start_of(
            calendar.room(work, self.duration[job]) if rules.unbroken[job] else work
        )

    def _exact_end(self, job: int, start: int) -> int:
        calendar = self.rules.calendar
        return calendar.end_of(calendar.worked(start) + self.duration[job])

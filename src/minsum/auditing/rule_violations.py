"""The violations of a workshop's rules."""

from bisect import bisect_right
from collections.abc import Iterator

from minsum.auditing.findings import Violation
from minsum.auditing.timetable import UNKNOWN, Timetable
from minsum.auditing.violations import Inspection
from minsum.core.rules.columns import Rules, family_of


class RuleInspection(Inspection):
    """An inspection in which lengths count in working time. `rules` are on the table's scale."""

    def __init__(self, table: Timetable, rules: Rules) -> None:
        self._rules, self._worked = rules, rules.calendar.worked
        self._known = [(run, job) for run, job in enumerate(table.job) if job != UNKNOWN]
        super().__init__(table)

    def _all(self) -> Iterator[Violation]:
        yield from super()._all()
        yield from self._setups()
        yield from self._precedences()
        yield from self._hard_times()
        self._remark_on_starts()

    def _lengths(self) -> Iterator[Violation]:
        schedule, slack = self._schedule, self._table.slack
        for run, job in self._known:
            name, needed = repr(self._names[run]), self._table.needed[run]
            start, end = schedule.start[run], schedule.end[run]
            working = self._worked(end) - self._worked(start) if needed else end - start
            standing, lack = end - start - working, needed - working
            is_cut_short = lack > slack and standing > 0 and lack <= standing + slack
            if is_cut_short:
                text = (
                    f"{name} runs from {self._time(start)} to {self._time(end)}, but "
                    f"{self._break_after(start)}, which leaves it {self._length(working)} "
                    f"of the {self._length(needed)} that it needs"
                )
                yield self._found("break", (run,), text, lack)
                continue
            if abs(lack) > slack:
                kind = " of working time" if standing else ""
                text = f"runs for {self._length(working)}{kind}, but needs {self._length(needed)}"
                yield self._found("length", (run,), f"{name} {text}", abs(lack))
            if self._rules.unbroken[job] and standing > slack:
                text = f"{name} must run unbroken, but {self._break_after(start)}"
                yield self._found("break", (run,), text, standing)

    def _break_after(self, time: int) -> str:
        calendar = self._rules.calendar
        index = bisect_right(calendar.ends, time)
        start, end = calendar.starts[index], calendar.ends[index]
        since = f"from {self._time(start)} to" if start else "until"
        return f"the machine stands {since} {self._time(end)}"

    def _early(self) -> Iterator[Violation]:
        yield from super()._early()
        now = self._rules.now
        for run, job in self._known:
            start = self._schedule.start[run]
            is_told = self._table.release[job] >= now
            if self._table.needed[run] and now - start > self._table.slack and not is_told:
                text = (
                    f"{self._names[run]!r} starts at {self._time(start)}, which is "
                    f"{self._length(now - start)} before the machine is free at {self._time(now)}"
                )
                yield self._found("early", (run,), text, now - start)

    def _setups(self) -> Iterator[Violation]:
        table, rules, schedule = self._table, self._rules, self._schedule
        previous: int | None = None
        for run in table.by_start():
            if (job := table.job[run]) != UNKNOWN and not table.needed[run]:
                continue
            before = None if previous is None else table.job[previous]
            if UNKNOWN not in (job, before):
                free = rules.now if previous is None else schedule.end[previous]
                family = rules.first_family if before is None else rules.family[before]
                needed = rules.setup_time(family, job)
                left = max(self._worked(schedule.start[run]) - self._worked(free), 0)
                if needed - left > table.slack:
                    yield self._setup(previous, run, needed, left)
            previous = run

    def _setup(self, previous: int | None, run: int, needed: int, left: int) -> Violation:
        instance, jobs = self._table.instance, self._table.job
        source, place = instance.current_family, "as the first job"
        if previous is not None:
            source = family_of(instance.jobs[jobs[previous]])
            place = f"after {self._names[previous]!r}"
        job = instance.jobs[jobs[run]]
        change = f" from {source!r} to {job.family!r}" if source and job.family else ""
        text = (
            f"{job.name!r} needs a setup of {self._length(needed)}{change} {place}, but has "
            f"{self._length(left) if left else 'no time'} before its start at "
            f"{self._time(self._schedule.start[run])}"
        )
        runs = (run,) if previous is None else (previous, run)
        return self._found("setup", runs, text, needed - left)

    def _precedences(self) -> Iterator[Violation]:
        schedule = self._schedule
        by_end = sorted(self._known, key=lambda pair: schedule.end[pair[0]])
        last_run = {job: run for run, job in by_end}
        for run, job in self._known:
            start = schedule.start[run]
            for other in (last_run[it] for it in self._rules.after[job] if it in last_run):
                if (early := schedule.end[other] - start) > self._table.slack:
                    text = (
                        f"{self._names[run]!r} starts at {self._time(start)}, but must follow "
                        f"{self._names[other]!r}, which ends at {self._time(schedule.end[other])}"
                    )
                    yield self._found("precedence", (other, run), text, early)

    def _hard_times(self) -> Iterator[Violation]:
        slack = self._table.slack
        for run, job in self._known:
            name, start, end = self._names[run], self._schedule.start[run], self._schedule.end[run]
            if (latest := self._rules.latest_end[job]) is not None and end - latest > slack:
                text = (
                    f"{name!r} ends at {self._time(end)}, which is {self._length(end - latest)} "
                    f"after its latest end at {self._time(latest)}"
                )
                yield self._found("deadline", (run,), text, end - latest)
            if (fixed := self._rules.fixed_start[job]) is not None and abs(start - fixed) > slack:
                text = f"starts at {self._time(start)}, but is fixed at {self._time(fixed)}"
                yield self._found("fixed", (run,), f"{name!r} {text}", abs(start - fixed))

    def _remark_on_starts(self) -> None:
        """A start in a break breaks no rule, but whoever wrote it may have meant night work."""
        table, calendar, starts = self._table, self._rules.calendar, self._schedule.start
        waiting = [
            (run, begins)
            for run, job in self._known
            if table.needed[run] and self._rules.fixed_start[job] is None
            if (begins := calendar.start_of(self._worked(starts[run]))) > starts[run] + table.slack
        ]
        if waiting:
            run, begins = waiting[0]
            more = f" So do {len(waiting) - 1} more." if waiting[1:] else ""
            self.notes.append(
                f"{self._names[run]!r} starts at {self._time(starts[run])}, while the machine "
                f"stands; its work counts only from {self._time(begins)}.{more}"
            )

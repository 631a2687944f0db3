"""Every rule that a schedule breaks. The core stops at the first, and has the last word."""

from collections import Counter
from collections.abc import Iterator
from difflib import get_close_matches
from fractions import Fraction
from heapq import heappop, heappush

from minsum.auditing.findings import Violation
from minsum.auditing.timetable import UNKNOWN, Timetable
from minsum.core.numbers import Exact, quotient, show
from minsum.io.clock import clock_of
from minsum.toolkit.arguments import argument

MAX_OVERLAPS = 100_000
"""Past this many pairs, a run's overlap is listed only with the run that ends last."""

_MAX_SUGGESTIONS = 30
_FLOAT_NOISE = Fraction(1, 10**6)


class Inspection:
    """The `violations` of a timetable, and `notes` on what may explain them."""

    def __init__(self, table: Timetable) -> None:
        self._table, self._schedule = table, table.schedule
        self._clock = clock_of(table.instance)
        self._names = table.schedule.names
        self.notes: list[str] = []
        self.violations = tuple(self._all())
        amounts = [violation.amount for violation in self.violations]
        if amounts and all(amount is not None and amount <= _FLOAT_NOISE for amount in amounts):
            self.notes.append(
                "Every violation is tiny. If the times came from floating-point numbers, "
                f"pass {argument('tolerance', show(_FLOAT_NOISE))}."
            )

    def _all(self) -> Iterator[Violation]:
        is_broadcast = self._table.arrivals is not None
        yield from self._unknown()
        yield from self._unserved() if is_broadcast else self._not_once()
        yield from self._machines()
        yield from self._lengths()
        yield from () if is_broadcast else self._early()
        yield from self._overlaps()

    def _amount(self, ticks: int) -> Exact:
        return quotient(ticks, self._schedule.time_scale)

    def _time(self, ticks: int) -> str:
        return self._clock.show_time(self._amount(ticks))

    def _length(self, ticks: int) -> str:
        return self._clock.show_length(self._amount(ticks))

    def _machine(self, machine: int) -> str:
        return f"machine {self._table.machine_names.get(machine, machine)}"

    def _found(self, kind: str, runs: tuple[int, ...], text: str, ticks: int = 0) -> Violation:
        jobs = tuple(dict.fromkeys(self._names[run] for run in runs))
        return Violation(kind, jobs, text, self._amount(ticks) if ticks else None, runs)

    def _unknown(self) -> Iterator[Violation]:
        table = self._table
        runs: dict[str, list[int]] = {}
        for run, job in enumerate(table.job):
            if job == UNKNOWN:
                runs.setdefault(self._names[run], []).append(run)
        if not runs:
            return
        known, among = table.instance.names, "jobs"
        if table.arrivals is not None:
            known, among = tuple(table.arrivals), "pages"
        absent = {name.casefold(): name for name in sorted(set(known).difference(self._names))}
        is_few = max(len(runs), len(absent)) <= _MAX_SUGGESTIONS
        for name, found in runs.items():
            alike = get_close_matches(name.casefold(), absent, n=1) if is_few else []
            question = f"; is it {absent[alike[0]]!r}?" if alike else ""
            yield self._found(
                "unknown", tuple(found), f"{name!r} is not among the {among}{question}"
            )

    def _not_once(self) -> Iterator[Violation]:
        table = self._table
        counts = Counter(table.job)
        if len(counts) == len(table.job) == len(table.instance) and UNKNOWN not in counts:
            return
        for job, name in enumerate(table.instance.names):
            if job not in counts:
                yield Violation("missing", (name,), f"{name!r} is missing from the schedule")
        repeats: dict[int, list[int]] = {}
        for run, job in enumerate(table.job):
            if counts[job] > 1 and job != UNKNOWN:
                repeats.setdefault(job, []).append(run)
        for runs in repeats.values():
            starts = ", ".join(self._time(self._schedule.start[run]) for run in runs[:5])
            text = f"{self._names[runs[0]]!r} runs {len(runs)} times, starting at {starts}"
            yield self._found("repeated", tuple(runs), text + ", ..." * (len(runs) > 5))

    def _unserved(self) -> Iterator[Violation]:
        table, instance = self._table, self._table.instance
        last = {self._names[run]: self._schedule.start[run] for run in table.by_start()}
        for name, page, size, release in zip(
            instance.names, instance.page, instance.duration, table.release, strict=True
        ):
            if size and (page not in last or last[page] + table.slack < release):
                why, amount = "is never broadcast", None
                if page in last:
                    why = f"is last broadcast at {self._time(last[page])}"
                    amount = self._amount(release - last[page])
                text = f"request {name!r} arrives at {self._time(release)} and is never served"
                yield Violation("unserved", (name,), f"{text}: page {page!r} {why}", amount)

    def _machines(self) -> Iterator[Violation]:
        count, used = self._schedule.machines, set(self._schedule.machine)
        there = "there is only one machine" if count == 1 else f"there are only {count} machines"
        for run, machine in enumerate(self._schedule.machine):
            if not 0 <= machine < count:
                text = f"{self._names[run]!r} runs on {self._machine(machine)}, but {there}"
                yield self._found("machine", (run,), text)
        if len(used) > count and not self._table.timer:
            self.notes.append(
                f"If the schedule is for several, pass {argument('machines', len(used))}."
            )

    def _lengths(self) -> Iterator[Violation]:
        table, schedule = self._table, self._schedule
        speeds: set[Fraction | None] = set()
        for run, needed in enumerate(table.needed):
            length = schedule.end[run] - schedule.start[run]
            if abs(length - needed) > table.slack and table.job[run] != UNKNOWN:
                text = f"runs for {self._length(length)}, but needs {self._length(needed)}"
                text = f"{self._names[run]!r} {text}"
                yield self._found("length", (run,), text, abs(length - needed))
                if len(speeds) < 2:
                    speeds.add(Fraction(needed, length) if min(needed, length) > 0 else None)
            elif needed and None not in speeds:
                speeds.add(None)
        if len(speeds) == 1 and (factor := speeds.pop()) and len(schedule) > 1:
            speed = show(factor * schedule.speed)
            option = argument("speed", int(speed) if speed.isdigit() else speed)
            self.notes.append(f"The lengths fit a machine of speed {speed}; pass {option}.")

    def _early(self) -> Iterator[Violation]:
        table = self._table
        for run, (job, start) in enumerate(zip(table.job, self._schedule.start, strict=True)):
            if job != UNKNOWN and (early := table.release[job] - start) > table.slack:
                text = (
                    f"{self._names[run]!r} starts at {self._time(start)}, which is "
                    f"{self._length(early)} before its release at {self._time(table.release[job])}"
                )
                yield self._found("early", (run,), text, early)

    def _overlaps(self) -> Iterator[Violation]:
        schedule, slack = self._schedule, self._table.slack
        running: dict[int, list[tuple[int, int]]] = {lane: [] for lane in set(schedule.machine)}
        longest: dict[int, tuple[int, int]] = {}
        pairs = 0
        for run in self._table.by_start():
            start, end, machine = schedule.start[run], schedule.end[run], schedule.machine[run]
            if end <= start or (end - start <= slack and not self._table.needed[run]):
                continue
            others = running[machine]
            while others and others[0][0] <= start + slack:
                heappop(others)
            if others:
                pairs += len(others)
                for _, other in sorted(others) if pairs <= MAX_OVERLAPS else [longest[machine]]:
                    yield self._overlap(other, run)
            if not others or end > longest[machine][0]:
                longest[machine] = end, run
            heappush(others, (end, run))
        if pairs > MAX_OVERLAPS:
            self.notes.append(
                f"{pairs} pairs of runs overlap. After the first {MAX_OVERLAPS}, "
                "one overlap is listed for each run."
            )

    def _overlap(self, first: int, second: int) -> Violation:
        schedule = self._schedule
        start, end = schedule.start[second], min(schedule.end[first], schedule.end[second])
        several = schedule.machines > 1 or len(self._table.machine_names) > 1
        where = f" on {self._machine(schedule.machine[first])}" if several else ""
        text = (
            f"{self._names[first]!r} and {self._names[second]!r} overlap{where} by "
            f"{self._length(end - start)}, from {self._time(start)} to {self._time(end)}"
        )
        return self._found("overlap", (first, second), text, end - start)

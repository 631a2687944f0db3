"""What the Gantt charts draw. Positions are floats, for pictures only; texts are exact."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field

from minsum.auditing.findings import Audit, Violation
from minsum.core.job import Job
from minsum.core.numbers import Exact
from minsum.core.objectives import OBJECTIVES
from minsum.core.schedule import Schedule
from minsum.io.clock import Clock
from minsum.io.rules.hours import Stretch
from minsum.report.summaries import AnyResult
from minsum.report.wording import brief, time_on, visible
from minsum.report.worksheet import Worksheet

Drawn = tuple[float, float]

_FAR = 10**6
_MOST_MARKS = 50_000


@dataclass
class Line:
    """A job or a page.

    `work` is the runs without their pauses, if they have any. `faults` are the stretches in which
    a rule is broken. From `forgotten` on, it waits for a run that never comes.
    """

    name: str
    runs: list[Drawn] = field(default_factory=list)
    work: list[Drawn] | None = None
    setups: list[Drawn] = field(default_factory=list)
    colour: str | None = None
    releases: list[float] = field(default_factory=list)
    due: float | None = None
    forgotten: float | None = None
    faults: list[Drawn] = field(default_factory=list)
    details: list[str] = field(default_factory=list)


@dataclass(frozen=True)
class Lane:
    """A machine. Each run is a start, an end and the position of its line."""

    title: str
    runs: list[tuple[float, float, int]] = field(default_factory=list)
    setups: list[Drawn] = field(default_factory=list)


@dataclass(frozen=True)
class Gantt:
    """Times count from `offset`, which keeps large ones apart as floats.

    `counts_from` is what the numbers on the axis then lack.
    `violations` has the line on which to look for each violation.
    """

    offset: Exact
    counts_from: Exact
    lines: list[Line]
    lanes: list[Lane]
    breaks: list[Drawn]
    violations: list[int]
    runs_left_out: int


def gantt_of(result: AnyResult, sheets: Sequence[Worksheet], colours: Mapping[str, str]) -> Gantt:
    """Lay out the result's worksheet, with a line for each job or page in order of start.

    A second worksheet is that of a better schedule.
    """
    sheet, *better = sheets
    drawing = _Drawing(result, sheet.clock)
    drawing.add_runs(sheet, colours)
    violations = result.violations[:_MOST_MARKS] if isinstance(result, Audit) else ()
    culprits = [drawing.add_violation(violation) for violation in violations]
    for job in result.instance:
        drawing.add_job(job)
    for line in drawing.lines:
        line.releases = sorted(set(line.releases))[:_MOST_MARKS]
    lanes = drawing.lanes(sheet, "this schedule" if better else "machine")
    lanes += [lane for other in better for lane in drawing.lanes(other, "better schedule")]
    last = max((step.run.end for one in sheets for step in one.steps), default=0)
    breaks = drawing.all_at(pair for pair in sheet.breaks if pair[0] < 2 * last)
    left_out = len(sheet.schedule) - len(sheet.steps)
    counts_from = 0 if sheet.clock.origin else sheet.clock.stated(drawing.offset)
    return Gantt(drawing.offset, counts_from, drawing.lines, lanes, breaks, culprits, left_out)


class _Drawing:
    def __init__(self, result: AnyResult, clock: Clock) -> None:
        self._instance, self._schedule, self._clock = result.instance, result.schedule, clock
        self._is_broadcast = OBJECTIVES[result.objective].is_broadcast
        self._position: dict[str, int] = {}
        self.offset = _offset(result.schedule) or clock.shift
        self.lines: list[Line] = []

    def _line_of(self, name: str) -> Line:
        if self._position.setdefault(name, len(self.lines)) == len(self.lines):
            self.lines.append(Line(visible(name)))
        return self.lines[self._position[name]]

    def _at(self, time: Exact) -> float:
        return float(time - self.offset)

    def all_at(self, stretches: Iterable[Stretch]) -> list[Drawn]:
        return [(self._at(start), self._at(end)) for start, end in stretches]

    def add_runs(self, sheet: Worksheet, colours: Mapping[str, str]) -> None:
        for step in sheet.steps:
            line, run = self._line_of(step.run.name), step.run
            if step.work[1:] or line.work:
                line.work = [*(line.work or line.runs), *self.all_at(step.work)]
            line.runs.append((self._at(run.start), self._at(run.end)))
            line.setups += self.all_at(step.setting_up)
            line.colour = colours.get(step.family or "")
            if len(line.runs) <= 5:
                start, end = time_on(self._clock, run.start), time_on(self._clock, run.end)
                line.details.append(f"runs {start} to {end}")
                if step.setup:
                    line.details.append(f"after a setup of {self._clock.show_length(step.setup)}")

    def add_violation(self, violation: Violation) -> int:
        """Mark it, and return the line on which to look for it."""
        instance = self._instance
        for name in violation.jobs:
            waiting = None if violation.runs else instance.jobs[instance.position[name]]
            line = self._line_of(
                culprit := (self._is_broadcast and waiting and waiting.page) or name
            )
            if waiting:
                since = self._at(waiting.release_date)
                line.forgotten = since if line.forgotten is None else min(line.forgotten, since)
            line.details += [visible(violation.message)] if len(line.details) < 8 else []
        for run in map(self._schedule.__getitem__, violation.at_fault):
            start, end, amount = run.start, run.end, violation.amount or 0
            if violation.kind in ("overlap", "early"):
                start = self._schedule[violation.runs[-1]].start
                end = start + amount
            elif violation.kind == "setup":
                start, end = start - amount, start
            elif violation.kind == "deadline":
                start = max(start, end - amount)
            self._line_of(run.name).faults.append((self._at(start), self._at(end)))
        return self._position[culprit]

    def add_job(self, job: Job) -> None:
        if (owner := (job.page or "") if self._is_broadcast else job.name) not in self._position:
            return
        line, clock = self._line_of(owner), self._clock
        line.releases.append(self._at(job.release_date))
        if not self._is_broadcast:
            facts = f"family {visible(job.family)}, " if job.family else ""
            facts += f"release {time_on(clock, job.release_date)}, weight {brief(job.weight)}"
            if job.due_date is not None:
                line.due = self._at(job.due_date)
                facts += f", due {time_on(clock, job.due_date)}"
            line.details.insert(0, facts)

    def lanes(self, sheet: Worksheet, title: str) -> list[Lane]:
        steps = [step for step in sheet.steps if step.run.name in self._position]
        machines = sorted({step.run.machine for step in steps})
        lanes = {it: Lane(f"machine {it}" if machines[1:] else title) for it in machines}
        for step in steps:
            lane, line = lanes[step.run.machine], self._position[step.run.name]
            lane.runs.extend((start, end, line) for start, end in self.all_at(step.work))
            lane.setups.extend(self.all_at(step.setting_up))
        return list(lanes.values())


def _offset(schedule: Schedule) -> Exact:
    first, last = min(schedule.start, default=0), max(schedule.end, default=0)
    if first <= _FAR * max(1, last - first):
        return 0
    return first // schedule.time_scale

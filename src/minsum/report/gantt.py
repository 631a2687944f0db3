"""What the Gantt charts draw. Positions are floats, for pictures only; texts are exact."""

from dataclasses import dataclass, field
from heapq import nsmallest

from minsum.auditing.findings import Audit
from minsum.core.numbers import Exact
from minsum.core.objectives import OBJECTIVES
from minsum.core.schedule import Schedule
from minsum.io.clock import clock_of
from minsum.report.summaries import AnyResult
from minsum.report.wording import brief, time_on, visible

_FAR = 10**6


@dataclass
class Line:
    """A job or a page.

    `faults` are the stretches of its runs in which a rule is broken. From `forgotten` on, it
    waits for a run that never comes.
    """

    name: str
    runs: list[tuple[float, float]] = field(default_factory=list)
    releases: list[float] = field(default_factory=list)
    due: float | None = None
    forgotten: float | None = None
    faults: list[tuple[float, float]] = field(default_factory=list)
    details: list[str] = field(default_factory=list)


@dataclass(frozen=True)
class Lane:
    """A machine. Each run is a start, an end and the position of its line."""

    title: str
    runs: list[tuple[float, float, int]]


@dataclass(frozen=True)
class Gantt:
    """Times count from `offset`, which keeps large ones apart as floats.

    `violations` has the line on which to look for each violation.
    """

    offset: Exact
    lines: list[Line]
    lanes: list[Lane]
    violations: list[int]
    runs_left_out: int


def gantt_of(result: AnyResult, limit: int) -> Gantt:
    """Lay out the first `limit` runs, with a line for each job or page, in order of start."""
    instance, schedule, clock = result.instance, result.schedule, clock_of(result.instance)
    is_broadcast = OBJECTIVES[result.objective].is_broadcast
    violations = result.violations[:limit] if isinstance(result, Audit) else ()
    offset = _offset(result)
    position: dict[str, int] = {}
    lines: list[Line] = []

    def line_of(name: str) -> Line:
        if position.setdefault(name, len(lines)) == len(lines):
            lines.append(Line(visible(name)))
        return lines[position[name]]

    def at(time: Exact) -> float:
        return float(time - offset)

    for run in map(schedule.__getitem__, _first_runs(schedule, limit)):
        line = line_of(run.name)
        line.runs.append((at(run.start), at(run.end)))
        if len(line.runs) <= 5:
            line.details.append(f"runs {time_on(clock, run.start)} to {time_on(clock, run.end)}")

    culprits = []
    for violation in violations:
        for name in violation.jobs:
            waiting = None if violation.runs else instance.jobs[instance.position[name]]
            line = line_of(culprit := (is_broadcast and waiting and waiting.page) or name)
            if waiting and (line.forgotten is None or at(waiting.release_date) < line.forgotten):
                line.forgotten = at(waiting.release_date)
            line.details += [visible(violation.message)] if len(line.details) < 8 else []
        culprits.append(position[culprit])
        for run in map(schedule.__getitem__, violation.runs):
            start, end = run.start, run.end
            if violation.kind in ("overlap", "early"):
                start = schedule[violation.runs[-1]].start
                end = start + (violation.amount or 0)
            line_of(run.name).faults.append((at(start), at(end)))

    for job in instance:
        if (owner := (job.page or "") if is_broadcast else job.name) in position:
            line = lines[position[owner]]
            line.releases.append(at(job.release_date))
            if not is_broadcast:
                facts = f"release {time_on(clock, job.release_date)}, weight {brief(job.weight)}"
                if job.due_date is not None:
                    line.due = at(job.due_date)
                    facts += f", due {time_on(clock, job.due_date)}"
                line.details.insert(0, facts)

    for line in lines:
        line.releases = sorted(set(line.releases))[:limit]

    def lanes(of: Schedule, title: str) -> list[Lane]:
        runs: dict[int, list[tuple[float, float, int]]] = {}
        for run in map(of.__getitem__, _first_runs(of, limit)):
            if run.name in position:
                runs.setdefault(run.machine, []).append(
                    (at(run.start), at(run.end), position[run.name])
                )
        return [Lane(title if len(runs) == 1 else f"machine {m}", runs[m]) for m in sorted(runs)]

    better = result.better_schedule if isinstance(result, Audit) else None
    shown = lanes(schedule, "machine" if better is None else "this schedule")
    shown += [] if better is None else lanes(better, "better schedule")
    return Gantt(offset, lines, shown, culprits, max(0, len(schedule) - limit))


def _first_runs(schedule: Schedule, limit: int) -> list[int]:
    return nsmallest(limit, range(len(schedule)), key=schedule.start.__getitem__)


def _offset(result: AnyResult) -> Exact:
    schedule = result.schedule
    first, last = min(schedule.start, default=0), max(schedule.end, default=0)
    if first <= _FAR * max(1, last - first):
        return 0
    return first // schedule.time_scale

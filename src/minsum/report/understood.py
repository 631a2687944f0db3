"""What `minsum show` prints: the jobs as they were understood, and what was left out."""

from collections.abc import Callable

from minsum.core.model import Job
from minsum.core.numbers import Exact
from minsum.io.certificates import json_number
from minsum.io.clock import Clock, LoadedInstance
from minsum.io.headers import JOBS
from minsum.report.documents import Document
from minsum.report.terminal import aligned
from minsum.report.wording import brief, counted, time_on, visible, warning_lines
from minsum.toolkit.arguments import argument

_SHOWN_JOBS = 20
_SHOWN_LINES = 40
_ATTRIBUTES = {"release": "release_date", "due": "due_date"}
_POINTS = ("release", "due", "latest_end", "fixed_start")
_IF_ABSENT = {"name": "the position", "release": "the start", "weight": "1", "due": "none"}
_BLANK = Job(duration=0)


def understood_text(jobs: LoadedInstance) -> str:
    clock = jobs.clock
    headline = counted(len(jobs), "job") + (f", with times in {clock.unit}" if clock.unit else "")
    headline += f" from {clock.show_time(0)}" if clock.origin else ""
    headline += f" ({clock.timezone})" if clock.timezone else ""
    fields = _fields(jobs)
    rows = [[_shown(job, field, clock) for field in fields] for job in jobs.jobs[:_SHOWN_JOBS]]
    parts = [
        [f"{headline}.", *warning_lines(jobs.warnings)],
        aligned([["field", "read from", "stated in" if jobs.units else ""], *_sources(jobs)])
        if jobs.headers
        else [],
        _section("Rules", _rules(jobs)),
        _section("Left out", [*jobs.left_out]),
        aligned([fields, *rows], numeric=True) + _more(len(jobs) - len(rows)) if rows else [],
    ]
    return "\n\n".join("\n".join(lines) for lines in parts if lines)


def understood_document(jobs: LoadedInstance) -> Document:
    clock, fields = jobs.clock, _fields(jobs)

    def point(time: Exact) -> int | str:
        return json_number(clock.stated(time))

    setups = [
        {"from": first, "to": second, "time": json_number(time)}
        for (first, second), time in (jobs.setups or {}).items()
    ]
    return {
        "unit": clock.unit,
        "origin": clock.date_at(0, with_seconds=True),
        "timezone": clock.timezone,
        "columns": dict(jobs.headers),
        "units": dict(jobs.units),
        "rules": _rules(jobs),
        "left_out": [*jobs.left_out],
        "notes": [*jobs.notes],
        "warnings": [*jobs.warnings],
        "jobs": [{field: _stored(job, field, point) for field in fields} for job in jobs],
        "setups": None if jobs.setups is None else setups,
        "breaks": [{"start": point(start), "end": point(end)} for start, end in jobs.breaks],
        "now": point(jobs.now),
        "current_family": jobs.current_family,
    }


def _sources(jobs: LoadedInstance) -> list[list[str]]:
    rows = []
    for field in JOBS.spellings:
        if (header := jobs.headers.get(field)) is not None:
            rows.append([field, repr(header) if header else "untitled", jobs.units.get(field, "")])
        elif field in _IF_ABSENT:
            rows.append([field, f"no column, so {_IF_ABSENT[field]}", ""])
    return rows


def _value(job: Job, field: str) -> object:
    return getattr(job, _ATTRIBUTES.get(field, field))


def _count(jobs: LoadedInstance, field: str) -> int:
    """Return how many jobs state the field."""
    return sum(_value(job, field) != _value(_BLANK, field) for job in jobs)


def _fields(jobs: LoadedInstance) -> list[str]:
    usual = ["name", "release", "duration", "weight"]
    return usual + [field for field in JOBS.spellings if field not in usual and _count(jobs, field)]


def _shown(job: Job, field: str, clock: Clock) -> str:
    value = _value(job, field)
    if isinstance(value, bool):
        return "yes" * value
    if isinstance(value, Exact):
        return time_on(clock, value) if field in _POINTS else brief(value)
    return "; ".join(value) if isinstance(value, tuple) else str(value or "")


def _stored(job: Job, field: str, point: Callable[[Exact], int | str]) -> object:
    value = _value(job, field)
    if isinstance(value, Exact) and not isinstance(value, bool):
        return point(value) if field in _POINTS else json_number(value)
    return value


def _rules(jobs: LoadedInstance) -> list[str]:
    clock, rules = jobs.clock, []
    for field, phrase in (
        ("setup", "with a setup"),
        ("after", "with predecessors"),
        ("latest_end", "with a hard deadline"),
        ("fixed_start", "with a fixed start"),
        ("unbroken", "that no break may interrupt"),
    ):
        if count := _count(jobs, field):
            rules.append(f"{counted(count, 'job')} {phrase}")
    if jobs.setups:
        families = len({second for _, second in jobs.setups})
        longest = clock.show_length(max(jobs.setups.values()))
        rules.append(f"changeovers to {families} families, of up to {longest}")
    if jobs.current_family is not None:
        rules.append(f"the machine is set up for {jobs.current_family!r} at first")
    if jobs.hours:
        rules.append(f"working hours {jobs.hours}")
    if jobs.breaks:
        start, end = map(clock.show_time, jobs.breaks[0])
        rules.append(f"{counted(len(jobs.breaks), 'break')}, the first from {start} to {end}")
    if jobs.now:
        rules.append(f"the machine is free from {clock.show_time(jobs.now)}")
    return rules


def _section(title: str, lines: list[str]) -> list[str]:
    shown = [f"  {visible(line)}" for line in lines[:_SHOWN_LINES]]
    return [title, *shown, *_more(len(lines) - len(shown))] if lines else []


def _more(count: int) -> list[str]:
    return [f"... and {count} more, which {argument('json')} lists"] if count else []

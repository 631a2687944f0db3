"""The page's first parts: the plan at a glance, and the list of runs that goes to the machine."""

import datetime as dt
from collections.abc import Callable, Mapping
from heapq import nlargest
from itertools import groupby

from minsum.core.numbers import quotient
from minsum.report import markup
from minsum.report.planner_words import day_name, length_on, time_seen_from, wall_time
from minsum.report.wording import counted
from minsum.report.worksheet import Step, Worksheet

_NAMED_LATE = 5

Cell = Callable[[Step, dt.date | None], str]


def at_a_glance(sheet: Worksheet, has_due_dates: bool) -> str:
    """Return a few large figures: how many jobs are late, the setups, and when it all ends."""
    schedule, clock = sheet.schedule, sheet.clock
    if not sheet.steps:
        return ""
    tiles = []
    if has_due_dates:
        kind = "late" if sheet.late_count else ""
        tiles.append((kind, f"{sheet.late_count} of {len(schedule)}", "jobs late"))
    if sheet.setup_count:
        setups = f"in {counted(sheet.setup_count, 'setup')}"
        tiles.append(("", length_on(clock, sheet.setup_time), setups))
    end = quotient(max(schedule.end), schedule.time_scale)
    tiles.append(("", time_seen_from(clock, end, None), "the last run ends"))
    boxes = (f'<p class="{k}"><b>{markup.text(value)}</b> {what}</p>' for k, value, what in tiles)
    return f'<div class="glance">{"".join(boxes)}</div>'


def late_jobs(sheet: Worksheet) -> str:
    late = nlargest(_NAMED_LATE, sheet.steps, key=lambda step: step.late_by)
    named = [f"{it.run.name} ({length_on(sheet.clock, it.late_by)})" for it in late if it.late_by]
    rest = sheet.late_count - len(named)
    text = f"Late: {', '.join(named)}{f' and {rest} more' if rest else ''}."
    return markup.paragraphs([text] if named else [], "late")


def run_list(sheet: Worksheet, colours: Mapping[str, str], noun: str) -> str:
    """Return the runs as a table, under the days on which they start if there are several a day."""
    days = [(wall := wall_time(sheet.clock, s.run.start)) and wall.date() for s in sheet.steps]
    is_by_day = all(days) and 2 * len(set(days)) <= len(days)
    listed = list(zip(days if is_by_day else [None] * len(days), sheet.steps, strict=True))
    columns = {
        title: cells
        for title, cell in _columns(sheet, colours, noun).items()
        if any(cells := [cell(step, day) for day, step in listed])
    }
    head = "".join(f'<th class="{_class_of(title, noun)}">{title}</th>' for title in columns)
    parts = [f'<table class="runs"><thead><tr>{head}</tr></thead>']
    for day, rows in groupby(enumerate(listed), key=lambda row: row[1][0]):
        parts.append("<tbody>")
        if day:
            title = f"{day_name(day)} {day.year}"
            parts.append(f'<tr class="day"><th colspan="{len(columns)}">{title}</th></tr>')
        for row, (_, step) in rows:
            line = (f'<td class="{_class_of(t, noun)}">{c[row]}</td>' for t, c in columns.items())
            kind = "faulty" if step.faults else "late" if step.late_by else ""
            parts.append(f'<tr class="{kind}">{"".join(line)}</tr>')
        parts.append("</tbody>")
    return "".join([*parts, "</table>"])


def _class_of(title: str, noun: str) -> str:
    return {"#": "number", noun: "name"}.get(title, title.replace(" ", "-"))


def _columns(sheet: Worksheet, colours: Mapping[str, str], noun: str) -> dict[str, Cell]:
    clock, is_shared = sheet.clock, sheet.schedule.machines > 1

    def family(step: Step, _: dt.date | None) -> str:
        if not step.family:
            return ""
        return f'<i style="background:{colours[step.family]}"></i>{markup.text(step.family)}'

    def remarks(step: Step, day: dt.date | None) -> str:
        said = [f"violation: {', '.join(step.faults)}"] if step.faults else []
        if job := step.job:
            if job.fixed_start is not None:
                said.append(f"fixed at {time_seen_from(clock, job.fixed_start, day)}")
            said += ["unbroken"] if job.unbroken else []
            if job.latest_end is not None:
                said.append(f"must end by {time_seen_from(clock, job.latest_end, day)}")
            said += [f"after {', '.join(job.after)}"] if job.after else []
        said += ["pauses"] if step.work[1:] else []
        return markup.text("; ".join(said))

    return {
        "#": lambda step, _: str(step.number),
        noun: lambda step, _: markup.text(step.run.name),
        "family": family,
        "machine": lambda step, _: str(step.run.machine) if is_shared else "",
        "setup": lambda step, _: length_on(clock, step.setup) if step.setup else "",
        "start": lambda step, day: time_seen_from(clock, step.run.start, day),
        "end": lambda step, day: time_seen_from(clock, step.run.end, day),
        "due": lambda step, day: "" if step.due is None else time_seen_from(clock, step.due, day),
        "late by": lambda step, _: length_on(clock, step.late_by) if step.late_by else "",
        "remarks": remarks,
    }

"""A Gantt chart with a row for each day, so that nights take no room. It needs no script."""

import datetime as dt
import html
from collections.abc import Iterable, Iterator, Mapping
from itertools import pairwise
from typing import NamedTuple

from minsum.core.numbers import Exact, quotient
from minsum.io.clock import Clock
from minsum.io.dates import DAY
from minsum.io.rules.hours import Stretch, joined
from minsum.report import markup
from minsum.report.planner_words import day_name, length_on, time_seen_from, wall_time
from minsum.report.wording import visible
from minsum.report.worksheet import Step, Worksheet

_HOUR = 3600
_MOST_DAYS = 400
_MOST_RUNS_A_DAY = 100


class _Bar(NamedTuple):
    """Its times are seconds on the wall clock, from the start of year 1."""

    start: Exact
    end: Exact
    kind: str
    style: str = ""
    tip: str = ""
    caption: str = ""


def day_chart(sheet: Worksheet, colours: Mapping[str, str]) -> str:
    """Return the chart, or "" if the plan has no dates, or is too long or too dense for it."""
    clock, steps = sheet.clock, sheet.steps
    if not steps or len(steps) < len(sheet.schedule):
        return ""
    span = steps[0].run.start, max(step.run.end for step in steps)
    if not all(wall_time(clock, time) for time in span):
        return ""
    days = (_wall(clock, span[1]) - _wall(clock, span[0])) // DAY + 1
    if days > _MOST_DAYS or len(steps) > days * _MOST_RUNS_A_DAY:
        return ""
    bars = [bar for step in steps for bar in _bars(step, clock, colours)]
    opens, length = _window(bars)
    rows: dict[int, list[str]] = {}
    for day, drawn in _by_day(bars, opens, length):
        rows.setdefault(day, []).append(drawn)
    margin = quotient(2 * DAY, clock.seconds_per_unit)
    near = ((max(a, span[0] - margin), min(b, span[1] + margin)) for a, b in sheet.breaks)
    breaks = (_Bar(_wall(clock, a), _wall(clock, b), "break") for a, b in near if a < b)
    for day, drawn in _by_day(breaks, opens, length):
        rows.get(day, []).insert(0, drawn)
    lines = [f'<div class="hours"><b></b><div>{_hours(opens, length)}</div></div>']
    for day in sorted(rows):
        title = day_name(dt.date.fromordinal(max(day, 0) + 1))
        lines.append(f'<div class="day"><b>{title}</b><div>{"".join(rows[day])}</div></div>')
    grid = f"--hour:{100 * _HOUR / length:.4f}%"
    return f'<div class="days" style="{grid}">{"".join(lines)}</div>'


def _wall(clock: Clock, time: Exact) -> Exact:
    moment = clock.moment_at(time)
    return moment.seconds + (moment.zone or 0) if moment else time


def _bars(step: Step, clock: Clock, colours: Mapping[str, str]) -> Iterator[_Bar]:
    run = step.run
    for start, end in step.setting_up:
        tip = f"setup for {run.name}: {length_on(clock, step.setup)}"
        yield _Bar(_wall(clock, start), _wall(clock, end), "setup", tip=tip)
    start_text, end_text = (time_seen_from(clock, time, None) for time in (run.start, run.end))
    tip = f"{step.number}. {run.name}: {start_text} to {end_text}"
    tip += f", late by {length_on(clock, step.late_by)}" if step.late_by else ""
    kind = "run" + " late" * bool(step.late_by) + " faulty" * bool(step.faults)
    style = f"background:{colours[step.family]}" if step.family else ""
    caption = f"<span>{step.number}</span><span>{markup.text(run.name)}</span>"
    for start, end in [(run.start, run.end)] if "break" in step.faults else step.work:
        if start <= end:
            yield _Bar(_wall(clock, start), _wall(clock, end), kind, style, tip, caption)


def _window(bars: Iterable[_Bar]) -> tuple[int, int]:
    """Return the time of day at which each row begins, and its length.

    The rows leave out the longest part of the day without work, so a night shift is one row.
    """
    hours: list[Stretch] = []
    for bar in bars:
        first, last = bar.start // _HOUR, max(-(-bar.end // _HOUR), bar.start // _HOUR + 1)
        hours += [(hour % 24, hour % 24 + 1) for hour in range(first, min(last, first + 24))]
    busy = joined(hours) or [(0, 24)]
    around = pairwise([*busy, (busy[0][0] + 24, 0)])
    idle, opens = max((start - end, start % 24) for (_, end), (start, _) in around)
    return (int(opens) * _HOUR, DAY - int(idle) * _HOUR) if idle else (0, DAY)


def _by_day(bars: Iterable[_Bar], opens: int, length: int) -> Iterator[tuple[int, str]]:
    """Yield each bar's part in each row, as HTML after the number of the row's day."""
    for bar in bars:
        for day in range((bar.start - opens) // DAY, (bar.end - opens) // DAY + 1):
            left, right = (time - opens - day * DAY for time in (bar.start, bar.end))
            left, right = max(left, 0), min(right, length)
            if left < right or bar.start == bar.end:
                place = f"left:{_percent(left, length)};width:{_percent(right - left, length)}"
                tip = f' title="{html.escape(visible(bar.tip))}"' if bar.tip else ""
                yield (
                    day,
                    (f'<p class="{bar.kind}" style="{place};{bar.style}"{tip}>{bar.caption}</p>'),
                )


def _hours(opens: int, length: int) -> str:
    stride = _HOUR * (1 if length <= 12 * _HOUR else 2)
    return "".join(
        f'<span style="left:{_percent(time, length)}">{(opens + time) // _HOUR % 24:02}</span>'
        for time in range(0, length, stride)
    )


def _percent(part: Exact, whole: int) -> str:
    return f"{float(100 * part / whole):.3f}%"

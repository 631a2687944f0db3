"""A result as one HTML page that needs no network and no other file."""

import base64
import hashlib
import json
from collections.abc import Iterator, Mapping
from dataclasses import replace
from importlib.resources import files

from minsum.auditing.findings import Audit
from minsum.core.numbers import Exact, quotient, show
from minsum.core.objectives import OBJECTIVES
from minsum.io.clock import Clock
from minsum.io.dates import DAY
from minsum.report import markup
from minsum.report.colours import colours_of
from minsum.report.day_chart import day_chart
from minsum.report.gantt import Gantt, gantt_of
from minsum.report.run_list import at_a_glance, late_jobs, run_list
from minsum.report.speed_chart import speed_chart
from minsum.report.summaries import AnyResult, credit, summarise
from minsum.report.wording import machine, visible
from minsum.report.worksheet import Worksheet, worksheet_of
from minsum.results import Guarantee, Solution, StagePicture

MAX_RUNS = 50_000
_LISTED_RUNS = 10_000
_LISTED_VIOLATIONS = 1000
_LONG_LIST = 100
"""On a screen, a longer list scrolls in a box of its own, so that the charts stay in reach."""
_MOST_FAMILIES = 24
_DAYS_BEFORE_1970 = 719_162

_BUTTONS = (
    '<button data-zoom="0.5" aria-label="Zoom in">+</button>'
    '<button data-zoom="2" aria-label="Zoom out">&minus;</button>'
    '<button data-zoom="Infinity">All</button>'
)
_HOW = "Scroll to zoom, drag to move, and point at a bar for its details."


def as_page(result: AnyResult) -> str:
    """Return the page: first what goes to the machine, then what is known of its quality."""
    summary, instance = summarise(result), result.instance
    better = result.better_schedule if isinstance(result, Audit) else None
    schedules = [result.schedule] if better is None else [result.schedule, better]
    sheets = [worksheet_of(result, schedule, MAX_RUNS) for schedule in schedules]
    sheet, colours = sheets[0], colours_of(job.family for job in instance)
    gantt = gantt_of(result, sheets, colours)
    guarantee = result.guarantee if isinstance(result, Solution) else result
    stages = guarantee.stages if isinstance(guarantee, Guarantee) else ()
    stages = stages if any(stage.bars for stage in stages) else ()
    noun = "page" if OBJECTIVES[result.objective].is_broadcast else "job"
    has_due_dates = noun == "job" and any(due is not None for due in instance.due)
    body = [
        f'<header class="{summary.tone}">{markup.paragraphs([summary.title], "title")}'
        f"<h1>{markup.text(summary.verdict)}</h1></header>",
        markup.warnings(result),
        _box(markup.violations(summary, _LISTED_VIOLATIONS), len(summary.violations)),
        markup.paragraphs(summary.notes),
        at_a_glance(sheet, has_due_dates) if result.cost is not None else "",
        _runs_section("runs", "Run list", sheet, colours, noun),
        _days_section(sheet, colours) if instance.rules else "",
        _gantt_section(gantt, colours, noun, sheet.clock),
        *(_runs_section("better", "A better schedule", it, colours, noun) for it in sheets[1:]),
        _section("figures", "Figures", markup.table(summary.facts, "facts"), ""),
    ]
    if chart := speed_chart(result):
        about = (
            "The cost of the same order on a faster or slower machine, with no needless waiting."
        )
        body.append(_section("speed", "Cost against speed", chart, about))
    if stages and isinstance(guarantee, Guarantee):
        body.append(_stages_section(guarantee))

    data = {
        "axis": _axis(sheet, gantt),
        "lines": [vars(line) for line in gantt.lines],
        "lanes": [vars(lane) for lane in gantt.lanes],
        "breaks": gantt.breaks,
        "violations": gantt.violations[:_LISTED_VIOLATIONS],
        "stages": [_stage(stage, gantt) for stage in stages],
    }
    return _document(summary.title, "\n".join(filter(None, body)), data)


def _document(title: str, body: str, data: object) -> str:
    assets = files("minsum.report") / "assets"
    style = (assets / "page.css").read_text(encoding="utf-8")
    script = "".join((assets / name).read_text("utf-8") for name in ("timeline.js", "charts.js"))
    digest = base64.b64encode(hashlib.sha256(script.encode()).digest()).decode()
    # Only our own script may run, and nothing may be fetched, whatever a name holds.
    policy = f"default-src 'none'; style-src 'unsafe-inline'; script-src 'sha256-{digest}'"
    payload = json.dumps(data, separators=(",", ":")).replace("<", "\\u003c")
    return (
        '<!doctype html>\n<html lang="en"><head><meta charset="utf-8">\n'
        f'<meta http-equiv="Content-Security-Policy" content="{policy}">\n'
        '<meta name="viewport" content="width=device-width, initial-scale=1">\n'
        f"<title>minsum: {markup.text(title)}</title>\n<style>{style}</style></head>\n"
        f'<body><main>{body}</main><div id="tip" hidden></div>\n'
        f'<script type="application/json" id="data">{payload}</script>\n'
        f"<script>{script}</script></body></html>\n"
    )


def _section(name: str, title: str, content: str, about: str, tools: str = "") -> str:
    head = f'<div class="head"><h2>{title}</h2>{tools}</div>'
    how = markup.paragraphs([_HOW], "note how") if "<canvas" in content else ""
    notes = markup.paragraphs(filter(None, [about]))
    return f'<section id="{name}">{head}{content}{how}{notes}</section>'


def _box(content: str, rows: int) -> str:
    return f'<div class="scroll">{content}</div>' if rows > _LONG_LIST else content


def _legend(*entries: str, colours: Mapping[str, str] | None = None) -> str:
    keys = [
        f'<span><i style="background:{colour}"></i>{markup.text(family)}</span>'
        for family, colour in (colours or {}).items()
    ]
    keys = keys if len(keys) <= _MOST_FAMILIES else []
    keys += [f'<span><i class="{entry.split()[0]}"></i>{entry}</span>' for entry in entries]
    return f'<div class="legend">{" ".join(keys)}</div>'


def _runs_section(
    name: str, title: str, sheet: Worksheet, colours: Mapping[str, str], noun: str
) -> str:
    if not sheet.steps:
        return ""
    listed = replace(sheet, steps=sheet.steps[:_LISTED_RUNS])
    about = []
    if len(listed.steps) < len(sheet.schedule):
        about.append(f"These are the first {len(listed.steps)} of {len(sheet.schedule)} runs.")
    if sheet.setup_count:
        about.append("A setup takes working time before the start beside it.")
    if sheet.clock.timezone:
        about.append(f"Times are those of {sheet.clock.timezone}.")
    rows = _box(run_list(listed, colours, noun), len(listed.steps))
    return _section(name, title, late_jobs(sheet) + rows, " ".join(about))


def _days_section(sheet: Worksheet, colours: Mapping[str, str]) -> str:
    if not (chart := day_chart(sheet, colours)):
        return ""
    shown = {
        "setup": sheet.setup_count,
        "break": sheet.breaks,
        "late": sheet.late_count,
        "violation": any(step.faults for step in sheet.steps),
    }
    legend = _legend(*filter(shown.get, shown), colours=colours)
    about = "The numbers are those of the run list. Days without work are left out."
    return _section("days", "Day by day", legend + chart, about)


def _gantt_section(gantt: Gantt, colours: Mapping[str, str], noun: str, clock: Clock) -> str:
    if not gantt.lines:
        return ""
    has_due_dates = any(line.due is not None for line in gantt.lines)
    shown = {
        "run": not all(line.colour for line in gantt.lines),
        "setup": any(line.setups for line in gantt.lines),
        "break": gantt.breaks,
        "release": True,
        "waiting": True,
        "due date": has_due_dates,
        "late": has_due_dates,
        "violation": gantt.violations,
    }
    tools = '<input type="search" placeholder="Find by name" aria-label="Find by name">' + _BUTTONS
    about = f"The last {gantt.runs_left_out} runs are not drawn." if gantt.runs_left_out else ""
    about += f" The axis counts from {show(gantt.counts_from)}." if gantt.counts_from else ""
    about += " No break is drawn longer than an hour." if gantt.breaks and clock.origin else ""
    canvas = '<canvas tabindex="0" role="img" aria-label="Gantt chart"></canvas>'
    legend = _legend(*filter(shown.get, shown), colours=colours)
    return _section("gantt", f"{noun.title()} by {noun}", legend + canvas, about.strip(), tools)


def _stages_section(guarantee: Guarantee) -> str:
    about = (
        "Sizes are rounded down into classes. The LP spreads each job over slots of its size; "
        "rounding picks one slot for each, so that jobs of different classes may still overlap; "
        f"FIT packs them onto {machine(guarantee.machines, guarantee.speed)}, each small job "
        "early or late within the largest, maximal, job around it."
    )
    canvas = '<canvas tabindex="0" role="img" aria-label="The stages"></canvas>'
    title, legend = f"How {credit(guarantee)} got its schedule", _legend("early", "maximal", "late")
    return _section("stages", title, legend + canvas, about, _BUTTONS)


def _axis(sheet: Worksheet, gantt: Gantt) -> dict[str, object]:
    """Describe the time axis. With dates, `zero` is its 0 in local seconds since 1970.

    Each of `changes` is a time, and how many seconds the wall clock is ahead from then on.
    """
    clock, zero = sheet.clock, sheet.clock.moment_at(gantt.offset)
    if zero is None:
        return {"unit": clock.unit}
    seconds = zero.seconds + (zero.zone or 0) - (_DAYS_BEFORE_1970 * DAY if zero.has_date else 0)
    last = max((step.run.end for step in sheet.steps), default=0)
    return {
        "zero": float(seconds),
        "step": float(clock.seconds_per_unit),
        "dated": zero.has_date,
        "changes": [
            (float(time - gantt.offset), east - (zero.zone or 0))
            for time, east in _changes_of_offset(clock, gantt.offset, last)
        ],
    }


def _changes_of_offset(clock: Clock, first: Exact, last: Exact) -> Iterator[tuple[Exact, int]]:
    """Yield, to the hour, each time in the first two years at which the clocks change."""
    hour, before = quotient(3600, clock.seconds_per_unit), clock.moment_at(first)
    if before is None or before.zone is None or not (clock.timezone or clock.offsets):
        return
    for time in (first + hour * count for count in range(min((last - first) // hour + 2, 17_600))):
        if (moment := clock.moment_at(time)) and moment.zone != before.zone:
            before = moment
            yield time, moment.zone or 0


def _stage(stage: StagePicture, gantt: Gantt) -> dict[str, object]:
    offset = float(gantt.offset - stage.origin)
    bars = [
        (
            visible(bar.name),
            bar.start - offset,
            bar.end - offset,
            bar.size_class,
            bar.share,
            bar.role,
        )
        for bar in sorted(stage.bars, key=lambda bar: bar.start)[:MAX_RUNS]
    ]
    return {"title": stage.title, "bars": bars}

"""A result as one HTML page that needs no network and no other file."""

import base64
import hashlib
import json
from importlib.resources import files

from minsum.core.numbers import show
from minsum.io.clock import Clock, LoadedInstance, clock_of
from minsum.io.dates import DAY
from minsum.report import markup
from minsum.report.gantt import Gantt, gantt_of
from minsum.report.speed_chart import speed_chart
from minsum.report.summaries import AnyResult, credit, schedule_table, summarise
from minsum.report.wording import machine, visible
from minsum.results import Guarantee, Solution, StagePicture

MAX_RUNS = 50_000
_TABLE_ROWS = 1000
_DAYS_BEFORE_1970 = 719_162

_BUTTONS = (
    '<button data-zoom="0.5" aria-label="Zoom in">+</button>'
    '<button data-zoom="2" aria-label="Zoom out">&minus;</button>'
    '<button data-zoom="Infinity">All</button>'
)
_HOW = "Scroll to zoom, drag to move, and point at a bar for its details."


def as_page(result: AnyResult) -> str:
    summary, gantt = summarise(result), gantt_of(result, MAX_RUNS)
    guarantee = result.guarantee if isinstance(result, Solution) else result
    stages = guarantee.stages if isinstance(guarantee, Guarantee) else ()
    stages = stages if any(stage.bars for stage in stages) else ()
    warnings = result.instance.warnings if isinstance(result.instance, LoadedInstance) else ()
    body = [
        f'<header class="{summary.tone}">{markup.paragraphs([summary.title], "title")}'
        f"<h1>{markup.text(summary.verdict)}</h1></header>",
        markup.table(summary.facts, "facts"),
        f'<div class="scroll">{markup.violations(summary, _TABLE_ROWS)}</div>',
        markup.paragraphs((*summary.notes, *warnings)),
        _gantt_section(gantt),
    ]
    if chart := speed_chart(result):
        about = (
            "The cost of the same order on a faster or slower machine, with no needless waiting."
        )
        body.append(_section("speed", "Cost against speed", chart, about))
    if stages and isinstance(guarantee, Guarantee):
        body.append(_stages_section(guarantee))
    if len(result.schedule):
        rows = markup.table(
            schedule_table(result, result.schedule, _TABLE_ROWS), "runs", has_header=True
        )
        about = f"The first {_TABLE_ROWS} runs." if len(result.schedule) > _TABLE_ROWS else ""
        body.append(_section("runs", "Runs", f'<div class="scroll">{rows}</div>', about))

    data = {
        "axis": _axis(clock_of(result.instance), gantt),
        "lines": [vars(line) for line in gantt.lines],
        "lanes": [vars(lane) for lane in gantt.lanes],
        "violations": gantt.violations[:_TABLE_ROWS],
        "stages": [_stage(stage, gantt) for stage in stages],
    }
    return _document(summary.title, "\n".join(body), data)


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
    return (
        f'<section id="{name}">{head}{content}{markup.paragraphs(filter(None, [about]))}</section>'
    )


def _legend(*entries: str) -> str:
    keys = "".join(f'<span><i class="{entry.split()[0]}"></i>{entry}</span>' for entry in entries)
    return f'<div class="legend">{keys}</div>'


def _gantt_section(gantt: Gantt) -> str:
    if not gantt.lines:
        return ""
    keys = ["run", "release", "waiting"]
    keys += ["due date", "late"] if any(line.due is not None for line in gantt.lines) else []
    keys += ["violation"] if gantt.violations else []
    search = '<input type="search" placeholder="Find by name" aria-label="Find by name">'
    about = _HOW
    if gantt.offset:
        about += f" The axis counts from {show(gantt.offset)}."
    if gantt.runs_left_out:
        about += f" The last {gantt.runs_left_out} runs are not drawn."
    canvas = '<canvas tabindex="0" role="img" aria-label="Gantt chart"></canvas>'
    return _section("gantt", "Schedule", canvas, about, _legend(*keys) + search + _BUTTONS)


def _stages_section(guarantee: Guarantee) -> str:
    about = (
        "Sizes are rounded down into classes. The LP spreads each job over slots of its size; "
        "rounding picks one slot for each, so that jobs of different classes may still overlap; "
        f"FIT packs them onto {machine(guarantee.machines, guarantee.speed)}, each small job "
        f"early or late within the largest, maximal, job around it. {_HOW}"
    )
    canvas = '<canvas tabindex="0" role="img" aria-label="The stages"></canvas>'
    tools = _legend("early", "maximal", "late") + _BUTTONS
    return _section("stages", f"How {credit(guarantee)} got its schedule", canvas, about, tools)


def _axis(clock: Clock, gantt: Gantt) -> dict[str, object]:
    """Describe the time axis. With dates, `zero` is its 0 in local seconds since 1970."""
    zero = clock.moment_at(gantt.offset)
    if zero is None:
        return {"unit": clock.unit}
    seconds = zero.seconds + (zero.zone or 0) - (_DAYS_BEFORE_1970 * DAY if zero.has_date else 0)
    return {"zero": float(seconds), "step": float(clock.seconds_per_unit), "dated": zero.has_date}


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

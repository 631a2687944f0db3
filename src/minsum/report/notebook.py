"""A result in a notebook: its summary and, since notebooks drop scripts, a still picture."""

import html
from fractions import Fraction

from minsum.auditing.findings import Audit
from minsum.report import markup
from minsum.report.colours import colours_of
from minsum.report.gantt import gantt_of
from minsum.report.speed_chart import ticks
from minsum.report.summaries import AnyResult, schedule_table, summarise
from minsum.report.worksheet import worksheet_of
from minsum.results import Guarantee, Solution

_ROWS = 30
_TABLE_ROWS = 10
_WIDTH, _LEFT, _ROW = 760, 130, 18
_TONES = {"good": "#1a7f4b", "fair": "#3b6fd4", "bad": "#d12f3f"}
_STYLE = (
    "<style>.minsum td,.minsum th{text-align:left;padding:1px 12px 1px 0}"
    ".minsum table{margin:8px 0}.minsum .facts td+td+td,.minsum .note{opacity:.7}"
    ".minsum .warning{border-left:4px solid #e08a1e;padding-left:8px}</style>"
)


def as_html(result: object) -> str:
    """Return a fragment of HTML for a `Solution`, a `Guarantee` or an `Audit`."""
    if not isinstance(result, Solution | Guarantee | Audit):
        raise TypeError(f"cannot display a {type(result).__name__}")
    summary = summarise(result)
    edge = f"border-left:4px solid {_TONES[summary.tone]};padding-left:8px"
    parts = [
        f'<p style="{edge}"><b>{markup.text(summary.verdict)}</b></p>',
        markup.warnings(result),
        markup.table(summary.facts, "facts"),
        markup.violations(summary, _ROWS),
        markup.paragraphs(summary.notes),
        _picture(result),
    ]
    if len(result.schedule) and not isinstance(result, Audit):
        rows = schedule_table(result, result.schedule, _TABLE_ROWS)
        parts.append(markup.table(rows, "runs", has_header=True))
    if len(result.schedule) > _TABLE_ROWS:
        parts.append(markup.paragraphs([f"The schedule has {len(result.schedule)} runs in all."]))
    return f'<div class="minsum">{_STYLE}{"".join(parts)}</div>'


def _picture(result: AnyResult) -> str:
    sheet = worksheet_of(result, result.schedule, _ROWS)
    colours = colours_of(step.family for step in sheet.steps)
    gantt, clock = gantt_of(result, [sheet], colours), sheet.clock
    lines = gantt.lines[:_ROWS]
    times = [time for line in lines for run in line.runs + line.setups for time in run]
    if not times:
        return ""
    low = min(times + [time for line in lines for time in line.releases])
    high = max(times) if max(times) > low else low + max(1, abs(low))
    bottom = _ROW * len(lines)

    def x(time: float) -> float:
        return round(_LEFT + (min(time, high) - low) / (high - low) * (_WIDTH - _LEFT - 60), 1)

    def bar(start: float, end: float, row: int, colour: str) -> str:
        size = f'width="{max(1, x(end) - x(start)):.1f}" height="{_ROW - 4}"'
        return f'<rect x="{x(start)}" y="{row * _ROW + 2}" {size} rx="2" fill="{colour}"/>'

    def label(left: float, top: float, content: str, anchor: str) -> str:
        return f'<text x="{left}" y="{top}" text-anchor="{anchor}">{html.escape(content)}</text>'

    parts = [
        f'<path d="M{x(max(start, low))} 0H{x(end)}V{bottom}H{x(max(start, low))}" fill="#8882"/>'
        for start, end in gantt.breaks
        if start < high and end > low
    ]
    for time in ticks(low, high, 4):
        parts.append(f'<path d="M{x(time)} 0V{bottom}" stroke="#8884"/>')
        shown = (
            clock.date_at(gantt.offset + Fraction(time))
            or f"{'+' * bool(gantt.counts_from)}{time:.10g}"
        )
        parts.append(label(x(time), bottom + 14, shown, "middle"))
    for row, line in enumerate(lines):
        name = line.name if len(line.name) <= 18 else f"{line.name[:17]}\N{HORIZONTAL ELLIPSIS}"
        parts.append(label(_LEFT - 8, row * _ROW + 13, name, "end"))
        parts += [bar(*setup, row, "#888") for setup in line.setups]
        parts += [bar(*run, row, line.colour or _TONES["fair"]) for run in line.work or line.runs]
        parts += [bar(*fault, row, _TONES["bad"]) for fault in line.faults]
        for time in filter(high.__ge__, line.releases[:_ROWS]):
            parts.append(f'<circle cx="{x(time)}" cy="{row * _ROW + 9}" r="2.5"/>')
        if line.due is not None and low <= line.due <= high:
            parts.append(
                f'<path d="M{x(line.due)} {row * _ROW}v{_ROW}" stroke="#e08a1e" stroke-width="2"/>'
            )
    box = f'viewBox="0 0 {_WIDTH} {bottom + 20}" width="{_WIDTH}" style="max-width:100%"'
    return f'<svg {box} font-size="11" fill="currentColor" role="img">{"".join(parts)}</svg>'

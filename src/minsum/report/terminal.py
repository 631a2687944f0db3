"""A result as plain lines for a terminal. No markup is parsed, so names are shown as typed."""

import textwrap
from collections.abc import Sequence

import click
from rich.cells import cell_len

from minsum.auditing.findings import Audit
from minsum.report.summaries import AnyResult, Fact, schedule_table, summarise, warnings_on
from minsum.report.wording import visible, warning_lines

_COLOURS = {"good": "green", "fair": None, "bad": "red"}
_WRAPPER = textwrap.TextWrapper(56, break_on_hyphens=False, break_long_words=False)
_WIDEST = 26
_SHOWN_RUNS = 20
_SHOWN_VIOLATIONS = 1000


def as_text(result: AnyResult) -> str:
    summary = summarise(result)
    parts = [[click.style(summary.verdict, bold=True, fg=_COLOURS[summary.tone])]]
    parts[0] += warning_lines(warnings_on(result))
    if summary.violations:
        rest = len(summary.violations) - _SHOWN_VIOLATIONS
        parts.append(aligned(summary.violations[:_SHOWN_VIOLATIONS]))
        parts[-1] += [f"... and {rest} more, which --json lists"] if rest > 0 else []
    parts.append(aligned(_wrapped(summary.facts)))
    parts.append([visible(note) for note in summary.notes])
    if isinstance(result, Audit) and result.better_schedule is not None:
        parts[-1].append("--out writes the better schedule, and --report shows both.")
    if not isinstance(result, Audit) and len(result.schedule):
        header, *rows = aligned(schedule_table(result, result.schedule, _SHOWN_RUNS), numeric=True)
        rest = len(result.schedule) - len(rows)
        parts.append([click.style(header, bold=True), *rows])
        parts[-1] += [f"... and {rest} more, which --out writes"] if rest else []
    return "\n\n".join("\n".join(lines) for lines in parts if lines)


def _wrapped(facts: Sequence[Fact]) -> list[Fact]:
    """Continue a long meaning on further lines."""
    rows = []
    for label, value, meaning in facts:
        first, *rest = _WRAPPER.wrap(visible(meaning)) or [""]
        rows += [Fact(label, value, first), *(Fact("", "", line) for line in rest)]
    return rows


def aligned(rows: Sequence[Sequence[str]], *, numeric: bool = False) -> list[str]:
    """Pad the cells into columns. If `numeric`, all but the first are set to the right."""
    cells = [[visible(cell) for cell in row] for row in rows]
    # One very long cell runs over, rather than pushing every line apart.
    widths = [
        max((width for width in map(cell_len, column) if width <= _WIDEST), default=0)
        for column in zip(*cells, strict=True)
    ]

    def padded(position: int, cell: str) -> str:
        gap = " " * (widths[position] - cell_len(cell))
        return gap + cell if numeric and position else cell + gap

    return ["  ".join(padded(*entry) for entry in enumerate(row)).rstrip() for row in cells]

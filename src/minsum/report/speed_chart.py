"""Cost against speed, as SVG: what the same order would cost on a faster or slower machine."""

import math
from bisect import bisect_right
from collections.abc import Sequence
from dataclasses import dataclass
from fractions import Fraction

from minsum.core.numbers import Exact, show
from minsum.core.objectives import OBJECTIVES
from minsum.core.problem import Reduction, reduce
from minsum.core.schedule import Schedule
from minsum.report.summaries import AnyResult
from minsum.report.wording import brief
from minsum.results import Guarantee, Solution
from minsum.toolkit.placing import cost_at_speed

_HEIGHT, _RIGHT, _TOP, _BOTTOM = 280, 8, 16, 44
_LETTER = 7
"""About how wide a letter is."""
_WORK = 1_000_000
"""Points on the curve, times jobs."""


@dataclass(frozen=True)
class _Chart:
    """`marks` are named points, and `levels` named costs, of which the first is the lower bound.

    The axis of speeds is logarithmic, from e to the `low` up to e to the `high`.
    """

    curve: Sequence[tuple[Fraction, Exact]]
    marks: Sequence[tuple[str, Exact, Exact]]
    levels: Sequence[tuple[str, Exact]]
    low: float
    high: float


def speed_chart(result: AnyResult) -> str:
    """Return the chart, once for a wide page and once for a phone, or "" if there is none.

    A workshop's rules say nothing of other speeds, and some costs cannot depend on the speed.
    """
    if result.cost is None or result.instance.rules:
        return ""
    reduction = reduce(result.instance, OBJECTIVES[result.objective])
    if not reduction.jobs:
        return ""
    lanes = _lanes(reduction, result.schedule)
    marks: list[tuple[str, Exact, Exact]] = [("this schedule", result.schedule.speed, result.cost)]
    levels = [] if result.lower_bound is None else [("lower bound", result.lower_bound)]
    title, other = "", None
    if isinstance(result, Solution):
        title, other = "matching speed", result.matching_speed
    elif isinstance(result, Guarantee):
        title, other = "least speed", result.least_speed
        if result.ratio != 1:
            levels.append(
                (f"{brief(result.ratio)} x lower bound", result.ratio * result.lower_bound)
            )
    if other is not None and other == result.schedule.speed:
        marks[0] = (f"this schedule, at the {title} {show(other)}", *marks[0][1:])
    elif other is not None:
        there = cost_at_speed(reduction, lanes, Fraction(other))
        marks.append((f"{title} {show(other)}", other, there))

    logs = [math.log(speed) for _, speed, _ in marks]
    margin = max(0.15 * (max(logs) - min(logs)), 0.02 if len(marks) > 1 else 0.4)
    low, high = min(logs) - margin, max(logs) + 2 * margin
    count = max(4, min(120, _WORK // len(reduction.jobs) // (8 if reduction.problem.page else 1)))
    speeds = {Fraction(f"{math.exp(low + (high - low) * i / count):.4g}") for i in range(count + 1)}
    speeds |= {Fraction(speed) for _, speed, _ in marks}
    curve = [(speed, cost_at_speed(reduction, lanes, speed)) for speed in sorted(speeds)]
    chart = _Chart(curve, marks, levels, low, high)
    return _drawn(chart, "wide", 900) + _drawn(chart, "narrow", 350)


def _drawn(chart: _Chart, kind: str, width: int) -> str:
    low, high = chart.low, chart.high
    heights = (row[-1] for row in (*chart.marks, *chart.levels))
    top = 1.4 * float(max(heights) or chart.curve[0][1] or 1)
    costs = {cost: f"{cost:,.11g}" if kind == "wide" else _short(cost) for cost in ticks(0, top, 4)}
    left, right = 12 + _LETTER * max(map(len, costs.values())), width - _RIGHT

    def x(speed: float | Exact) -> float:
        return round(left + (math.log(speed) - low) / (high - low) * (right - left), 1)

    def y(cost: float | Exact) -> float:
        share = min(float(cost) / top, 20)
        return round(_HEIGHT - _BOTTOM - share * (_HEIGHT - _BOTTOM - _TOP), 1)

    def level(style: str, cost: float | Exact) -> str:
        return f'<path class="{style}" d="M{left} {y(cost)}H{right}"/>'

    parts = []
    for cost, label in costs.items():
        parts += [level("grid", cost), _text(left - 8, y(cost) + 4, label, "end")]
    speeds = _speed_ticks(math.exp(low), math.exp(high))
    for speed in speeds[:: 1 + len(speeds) * 50 // width]:
        parts.append(f'<path class="grid" d="M{x(speed)} {_TOP}V{y(0) + 4}"/>')
        parts.append(_text(x(speed), y(0) + 18, f"{speed:.6g}", "middle"))
    parts.append(_text((left + width) / 2, _HEIGHT - 6, "speed of the machine", "middle"))
    points = " ".join(f"{x(speed)},{y(cost)}" for speed, cost in chart.curve)
    parts.append(
        f'<svg x="{left}" y="{_TOP}" width="{right - left}" height="{_HEIGHT - _TOP}" '
        f'viewBox="{left} {_TOP} {right - left} {_HEIGHT - _TOP}">'
        f'<polyline class="curve" points="{points}"/></svg>'
    )
    for index, (name, height) in enumerate(chart.levels):
        parts.append(level("bound", height))
        # Marks are labelled above and to the right, so these go where the curve is not.
        is_above = index > 0 or y(0) - y(height) < 20
        place = (right, y(height) - 6) if is_above else (left + 6, y(height) + 16)
        parts.append(
            _text(*place, f"{name} {brief(height)}", "end" if is_above else "start", "bound")
        )
    taken = math.inf
    for name, where, height in sorted(chart.marks, key=lambda mark: mark[2]):
        parts.append(f'<circle class="mark" cx="{x(where)}" cy="{y(height)}" r="5"/>')
        taken = min(y(height) - (24 if y(0) - y(height) < 20 else 10), taken - 15)
        start = max(0, min(x(where) + 8, width - 1.1 * _LETTER * len(name)))
        parts.append(_text(start, taken, name, "start", "mark"))
    frame = f'viewBox="0 0 {width} {_HEIGHT}" role="img" aria-label="Cost against speed"'
    return f'<svg class="{kind}" {frame}>{"".join(parts)}</svg>'


def _short(cost: float) -> str:
    """Write 2,500,000 as 2.5M."""
    for size, suffix in ((1e9, "G"), (1e6, "M"), (1e3, "k")):
        if size <= cost < 1e12:
            return f"{cost / size:.4g}{suffix}"
    return f"{cost:.4g}"


def ticks(low: float, high: float, count: int) -> list[float]:
    """Return about `count` round numbers between the two."""
    rough = (high - low) / count
    power = 10.0 ** math.floor(math.log10(rough))
    step = next(factor * power for factor in (1, 2, 5, 10) if factor * power >= 0.7 * rough)
    return [index * step for index in range(math.ceil(low / step), math.floor(high / step) + 1)]


def _speed_ticks(low: float, high: float) -> list[float]:
    if high < 8 * low:
        return ticks(low, high, 6)
    powers = range(math.floor(math.log10(low)), math.ceil(math.log10(high)) + 1)
    return [t for power in powers for k in (1, 2, 5) if low <= (t := k * 10.0**power) <= high]


def _text(x: float, y: float, text: str, anchor: str, kind: str = "tick") -> str:
    return f'<text class="{kind}" x="{x:.1f}" y="{y:.1f}" text-anchor="{anchor}">{text}</text>'


def _lanes(reduction: Reduction, schedule: Schedule) -> list[list[int]]:
    """Return each machine's order. A broadcast stands for the last request that it serves."""
    instance, is_broadcast = reduction.instance, reduction.objective.is_broadcast
    labels = instance.page if is_broadcast else instance.names
    waiting: dict[str | None, list[tuple[int, int]]] = {}
    for index, job in sorted(enumerate(reduction.jobs), key=lambda pair: instance.release[pair[1]]):
        arrival = instance.release[job] * schedule.time_scale
        waiting.setdefault(labels[job], []).append((arrival, index))
    lanes: dict[int, list[int]] = {}
    for run in sorted(range(len(schedule)), key=schedule.start.__getitem__):
        requests = waiting.get(schedule.names[run], [])
        start = schedule.start[run] * instance.time_scale
        if arrived := bisect_right(requests, start, key=lambda request: request[0]):
            lanes.setdefault(schedule.machine[run], []).append(requests[arrived - 1][1])
    return list(lanes.values())

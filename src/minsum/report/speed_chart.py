"""Cost against speed, as SVG: what the same order would cost on a faster or slower machine."""

import math
from bisect import bisect_right
from fractions import Fraction

from minsum.core.numbers import Exact, show
from minsum.core.objectives import OBJECTIVES
from minsum.core.problem import Reduction, reduce
from minsum.core.schedule import Schedule
from minsum.report.summaries import AnyResult
from minsum.report.wording import brief
from minsum.results import Guarantee, Solution
from minsum.toolkit.placing import cost_at_speed

_WIDTH, _HEIGHT = 1000, 280
_LEFT, _RIGHT, _TOP, _BOTTOM = 130, 8, 16, 44
_WORK = 1_000_000
"""Points on the curve, times jobs."""


def speed_chart(result: AnyResult) -> str:
    """Return the chart for a feasible schedule, or "" if its cost cannot depend on the speed."""
    reduction = reduce(result.instance, OBJECTIVES[result.objective])
    if result.cost is None or not reduction.jobs:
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
    top = 1.4 * float(max(row[-1] for row in (*marks, *levels)) or curve[0][1] or 1)

    def x(speed: float | Exact) -> float:
        return round(_LEFT + (math.log(speed) - low) / (high - low) * (_WIDTH - _LEFT - _RIGHT), 1)

    def y(cost: float | Exact) -> float:
        share = min(float(cost) / top, 20)
        return round(_HEIGHT - _BOTTOM - share * (_HEIGHT - _BOTTOM - _TOP), 1)

    def level(kind: str, cost: float | Exact) -> str:
        return f'<path class="{kind}" d="M{_LEFT} {y(cost)}H{_WIDTH - _RIGHT}"/>'

    parts = []
    for cost in ticks(0, top, 4):
        parts += [level("grid", cost), _text(_LEFT - 8, y(cost) + 4, f"{cost:,.11g}", "end")]
    for speed in _speed_ticks(math.exp(low), math.exp(high)):
        parts.append(f'<path class="grid" d="M{x(speed)} {_TOP}V{y(0) + 4}"/>')
        parts.append(_text(x(speed), y(0) + 18, f"{speed:.6g}", "middle"))
    parts.append(_text((_LEFT + _WIDTH) / 2, _HEIGHT - 6, "speed of the machine", "middle"))
    points = " ".join(f"{x(speed)},{y(cost)}" for speed, cost in curve)
    box = f"{_WIDTH - _LEFT - _RIGHT} {_HEIGHT - _TOP}"
    parts.append(
        f'<svg x="{_LEFT}" y="{_TOP}" width="{_WIDTH - _LEFT - _RIGHT}" height="{_HEIGHT - _TOP}" '
        f'viewBox="{_LEFT} {_TOP} {box}"><polyline class="curve" points="{points}"/></svg>'
    )
    for name, height in levels:
        parts.append(level("bound", height))
        # Marks are labelled above and to the right, so these go where the curve is not.
        is_above = height != result.lower_bound or y(0) - y(height) < 20
        place = (_WIDTH - _RIGHT, y(height) - 6) if is_above else (_LEFT + 6, y(height) + 16)
        parts.append(
            _text(*place, f"{name} {brief(height)}", "end" if is_above else "start", "bound")
        )
    for name, where, height in marks:
        parts.append(f'<circle class="mark" cx="{x(where)}" cy="{y(height)}" r="5"/>')
        parts.append(_text(x(where) + 8, y(height) - 10, name, "start", "mark"))
    frame = f'viewBox="0 0 {_WIDTH} {_HEIGHT}" role="img" aria-label="Cost against speed"'
    return f"<svg {frame}>{''.join(parts)}</svg>"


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

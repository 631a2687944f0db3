"""The value of a `Tolls` witness in floats, with the direction in which it rises.

On whole numbers whose sums stay below 2^53 the value is the core's own.
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from minsum.solver.compiled import jit

Floats = NDArray[np.float64]
Integers = NDArray[np.int64]


class Layout(NamedTuple):
    """Requests sorted by page and release, and the times at which prices and tolls may change.

    `times` runs from 0 to infinity. A request's row of `knots` holds its moment and the ends of
    its toll's later periods. `by_moment[moments_before[i]:]` have theirs at `times[i]` or later.
    """

    release: Floats
    duration: Floats
    weight: Floats
    page: Integers
    page_ends: Integers
    first_cell: Integers
    times: Floats
    knots: Floats
    by_moment: Integers
    moments_before: Integers


@jit
def evaluate(
    layout: Layout, rates: Floats, tolls: Floats, usage: Floats, owed: Floats, served_at: Floats
) -> tuple[float, int, int]:
    """Return the bound, this call's steps, and the steps that the core would take.

    Each page takes its cheapest broadcasts. `usage` gets how long they use each cell beyond its
    length, and `owed` for how much of each toll period they pay beyond what is refunded.
    `served_at` gets the start of each request's broadcast.
    """
    release, duration, weight, page, page_ends, first_cell, times, knots, _, _ = layout
    cells = len(times) - 1
    price = np.zeros(cells)
    for cell in range(cells - 1):
        price[cell + 1] = price[cell] + rates[cell] * (times[cell + 1] - times[cell])
        usage[cell] = times[cell] - times[cell + 1]
    # A start is known by what it meets: a time, a time with its end, or a release.
    unpaid = np.empty(2 * cells + len(release))
    seen_for = np.full(len(unpaid), -1)
    tried, costs = np.empty(len(unpaid), np.int64), np.empty(len(unpaid))
    best_start, best_cell = np.empty(len(release)), np.empty(len(release), np.int64)
    total, steps, core_steps, first = -price[-1], 4 * len(unpaid), 0, 0
    for own in range(len(page_ends)):
        last, size = page_ends[own], duration[first]
        for job in range(last - 1, first - 1, -1):
            start, head, later = release[job], first_cell[job], job
            tail = _cell_of(times, head, start + size)
            end, bid, count, period, refund = start + size, np.inf, 0, -1, 0.0
            while True:
                while period < tolls.shape[1] and start >= knots[job, period + 1]:
                    if period >= 0:
                        refund += tolls[job, period] * (knots[job, period + 1] - knots[job, period])
                    period += 1
                cost = weight[job] * (start - release[job] + size) - refund
                if 0 <= period < tolls.shape[1]:
                    cost -= tolls[job, period] * (start - knots[job, period])
                if not cost < bid:
                    break
                while later < last and release[later] <= start:
                    later += 1
                node = 2 * cells + later - 1
                if release[later - 1] != start:
                    node = head if times[head] == start else cells + tail
                if seen_for[node] != own:
                    seen_for[node] = own
                    paid, held = _toll(layout, tolls, page[job], head, tail, end, owed, False)
                    paid += price[tail] + rates[tail] * (end - times[tail])
                    unpaid[node] = paid - price[head] - rates[head] * (start - times[head])
                    steps, core_steps = steps + held + 2, core_steps + 4 * held + 25
                tried[count], costs[count] = node, cost
                count += 1
                if cost + unpaid[node] < bid:
                    bid, best_start[job], best_cell[job] = cost + unpaid[node], start, head
                if head + 1 == cells:
                    break
                # Each step passes a time or a release, however the floats round.
                next_release = release[later] if later < last else np.inf
                start = min(times[head + 1], times[tail + 1] - size, next_release)
                end = times[tail + 1] if start == times[tail + 1] - size else start + size
                head += 1 if start >= times[head + 1] else 0
                tail = _cell_of(times, tail, end)
            for place in range(count):
                unpaid[tried[place]] -= max(0.0, bid - costs[place])
            total, steps, core_steps = total + bid, steps + 2 * count + 20, core_steps + 10 * count

        start = -1.0
        for job in range(first, last):
            if release[job] > start:
                start, head = best_start[job], best_cell[job]
                tail = _cell_of(times, head, start + size)
                _toll(layout, tolls, page[job], head, tail, start + size, owed, True)
                for cell in range(head, tail + 1):
                    usage[cell] += min(start + size, times[cell + 1]) - max(start, times[cell])
            served_at[job] = start
            for period in range(tolls.shape[1]):
                owed[job, period] -= max(
                    0.0, min(start, knots[job, period + 1]) - knots[job, period]
                )
        first = last
    return total, steps, core_steps


@jit
def _cell_of(times: Floats, cell: int, time: float) -> int:
    while times[cell + 1] <= time:
        cell += 1
    return cell


@jit
def _toll(
    layout: Layout,
    tolls: Floats,
    own: int,
    head: int,
    tail: int,
    end: float,
    owed: Floats,
    is_sent: bool,
) -> tuple[float, int]:
    """Return the tolls on a broadcast from cell `head` to `end`, and how many requests it holds."""
    knots, total = layout.knots, 0.0
    first, last = layout.moments_before[head + 1], layout.moments_before[tail + 1]
    for place in range(first, last):
        job = layout.by_moment[place]
        if layout.page[job] != own:
            for period in range(tolls.shape[1]):
                if end <= knots[job, period]:
                    break
                length = min(end, knots[job, period + 1]) - knots[job, period]
                total += tolls[job, period] * length
                if is_sent:
                    owed[job, period] += length
    return total, last - first

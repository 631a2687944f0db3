"""Section 2.6: the two ways to an LP of polynomial size."""

from bisect import bisect_left
from collections import defaultdict
from collections.abc import Hashable, Iterator
from dataclasses import replace
from fractions import Fraction
from itertools import groupby, pairwise
from math import ceil

from minsum.claims.as_written.given import horizon_of, rounded_as_given
from minsum.claims.as_written.programs import WrittenProgram, require_short
from minsum.core.lemmas.values import FractionalSchedule, RoundedInstance
from minsum.core.model import Instance
from minsum.core.numbers import Exact, quotient, round_up
from minsum.paper.program import blocking_costs

Interval = tuple[int, int]
Layout = dict[int, list[Interval]]
"""For each size, the intervals of its variables, in order. One longer than the size is smeared."""


def coarsened(jobs: Instance) -> Instance:
    """Round durations and release dates up to multiples of the longest duration over n cubed."""
    step = Fraction(max(job.duration for job in jobs), len(jobs) ** 3)
    return Instance(
        replace(
            job,
            duration=ceil(job.duration / step) * step,
            release_date=ceil(job.release_date / step) * step,
        )
        for job in jobs
    )


def smeared_layout(rounded: RoundedInstance, horizon: int) -> Layout:
    require_short(horizon)
    layout: Layout = {}
    for size in sorted(set(rounded.size)):
        interesting = set(_interesting_slots(rounded, horizon, size, layout))
        layout[size] = []
        for is_interesting, run in groupby(range(0, horizon, size), interesting.__contains__):
            slots = [(start, start + size) for start in run]
            layout[size] += slots if is_interesting else [(slots[0][0], slots[-1][1])]
        for smaller in list(layout)[:-1]:
            for inner in smeared(layout, size):
                layout[smaller] = [part for outer in layout[smaller] for part in _cut(outer, inner)]
    return layout


def smeared(layout: Layout, size: int) -> list[Interval]:
    return [(start, end) for start, end in layout[size] if end - start > size]


def _interesting_slots(
    rounded: RoundedInstance, horizon: int, size: int, smaller: Layout
) -> Iterator[int]:
    for release, own in zip(rounded.release, rounded.size, strict=True):
        yield release - release % size
        if own == size:
            first = round_up(release, size)
            yield from (first + 2**power * size for power in range(horizon.bit_length()))
    yield from (time - time % size for time in _boundaries(smaller) if time % size)


def _boundaries(layout: Layout) -> list[int]:
    return sorted({time for spans in layout.values() for span in spans for time in span})


def _cut(outer: Interval, inner: Interval) -> list[Interval]:
    if outer[0] <= inner[0] and inner[1] <= outer[1]:
        return list(pairwise(sorted({*outer, *inner})))
    return [outer]


def _capacity_used(rows_at: list[int], size: int, interval: Interval) -> dict[Hashable, Exact]:
    """Return a variable's entry in each capacity row. A row goes by the time at which it starts."""
    first, last = (bisect_left(rows_at, time) for time in interval)
    return dict.fromkeys(rows_at[first:last], quotient(size, interval[1] - interval[0]))


def highest_load(rounded: RoundedInstance, horizon: int, aligned: FractionalSchedule) -> Fraction:
    """Count each job of an aligned schedule in its slot's variable, and return the fullest row."""
    layout = smeared_layout(rounded, horizon)
    rows_at = _boundaries(layout)
    loads: dict[Hashable, Fraction] = defaultdict(Fraction)
    for job, start, _, _ in aligned.pieces:
        size = rounded.size[job]
        interval = next(each for each in layout[size] if start < each[1])
        for row, share in _capacity_used(rows_at, size, interval).items():
            loads[row] += share
    return max(loads.values())


def smeared_bound(jobs: Instance, *, smears: bool = True) -> Fraction:
    """Return the value of the LP that charges each variable at its interval's end.

    Without `smears`, every slot has a variable of its own, which is program (1).
    """
    rounded, horizon = rounded_as_given(jobs), horizon_of(jobs)
    full = {size: list(pairwise(range(0, horizon + 1, size))) for size in rounded.size}
    layout = smeared_layout(rounded, horizon) if smears else full
    rows_at = _boundaries(layout)
    program: WrittenProgram[tuple[int, int]] = WrittenProgram()
    for size, intervals in layout.items():
        blocking = blocking_costs(rounded, size)
        for start, end in intervals:
            rows = _capacity_used(rows_at, size, (start, end))
            for job, release in enumerate(rounded.release):
                if rounded.size[job] == size and release <= start:
                    program.require(("job", job), 1)
                    cost = rounded.cost(job, end) + rounded.least_cost(job) + blocking[start]
                    program.add((job, start), cost, {**rows, ("job", job): 1})
    # One halving averages the two bounds on flow time, and one undoes the doubling of time.
    return program.solve().value / (4 * jobs.time_scale * jobs.weight_scale)

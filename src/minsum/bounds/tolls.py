"""Finds prices and tolls for broadcast by a subgradient ascent, on ever finer grids of times."""

from bisect import bisect_left, bisect_right
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import accumulate

import numpy as np

from minsum.bounds.checking import checked_bound
from minsum.bounds.toll_kernels import Floats, Layout, evaluate
from minsum.budget import Budget
from minsum.core.problem import Problem
from minsum.core.witnesses.base import MAX_STEPS
from minsum.core.witnesses.tariff import Tariff
from minsum.core.witnesses.tolls import Tolls
from minsum.incumbent import Bound, Incumbent
from minsum.search.broadcast import Broadcast, broadcasts

_DENOMINATOR = 1024
_TOLL_PERIODS = 5
_FEWEST_CELLS = 200
_REFINEMENT = 3
_FIRST_ITERATIONS = 60
_ITERATIONS_PER_OFFER = 60
_LEAST_GAIN = 1e-4
_STEPS_PER_WORK = 110
_SECONDS_PER_CORE_STEP = 1.6e-7
_EXACT_IN_FLOATS = 2**50


@dataclass
class _Point:
    """A price for each cell, and for each period of each toll its share of the request's weight."""

    rates: Floats
    shares: Floats


def climb(incumbent: Incumbent, budget: Budget) -> None:
    """Refine the grid while the core can afford it, then climb for longer while that pays."""
    problem = incumbent.problem
    schedule = list(broadcasts(problem, incumbent.order))
    earliest = (start + size for start, size in zip(problem.release, problem.duration, strict=True))
    actual = (start + problem.duration[served[0]] for start, served in schedule)
    # Time 1 stays on every grid, so that each request has a moment there.
    times = sorted({1, *problem.release, *earliest, *actual} - {0})
    stride = 1
    while len(times) > _FEWEST_CELLS * stride * _REFINEMENT:
        stride *= _REFINEMENT

    grid = _Grid(problem, [0, *times[:-1:stride], times[-1]])
    point = _Point(grid.waiting(schedule) / 2, np.full((len(problem), _TOLL_PERIODS), 0.4))
    iterations, value, seconds = _FIRST_ITERATIONS, 0, 0.0
    while not (incumbent.is_closed or budget.is_spent):
        before = value
        for average in _ascend(grid, point, iterations, budget):
            bound = grid.bound(point := average, budget)
            value, seconds = max(value, bound.value), bound.seconds_to_check
            if seconds < 0.5 + budget.seconds_left:
                incumbent.offer_bound(bound)
        affordable = min(budget.seconds_left, MAX_STEPS * _SECONDS_PER_CORE_STEP) / 2
        if stride > 1 and seconds * _REFINEMENT < affordable:
            stride //= _REFINEMENT
            coarse, grid = grid, _Grid(problem, [0, *times[:-1:stride], times[-1]])
            point = _Point(point.rates[coarse.cells(grid.times)], point.shares)
        elif value <= before * (1 + _LEAST_GAIN):
            return
        else:
            iterations *= 2


def _ascend(grid: "_Grid", start: _Point, iterations: int, budget: Budget) -> Iterator[_Point]:
    """Take Adam's steps, ever shorter, and now and then yield the average of the latest points."""
    point = np.concatenate([start.rates, start.shares.ravel()])
    cells = len(start.rates)
    ceiling = np.where(np.arange(len(point)) < cells, np.inf, 1.0)
    floor = 0.1 * max(start.rates.mean(), grid.layout.weight.mean())
    average, momentum, square = point.copy(), np.zeros_like(point), np.full_like(point, 0.5)

    def unpack(vector: Floats) -> _Point:
        return _Point(vector[:cells], vector[cells:].reshape(start.shares.shape))

    for done in range(1, iterations + 1):
        slope = grid.slope(unpack(point), budget)
        momentum += 0.25 * (slope - momentum)
        square += 0.02 * (slope * slope - square)
        step = 0.2 * 0.03 ** (done / iterations) * momentum / np.sqrt(square + 1e-3)
        step[:cells] *= point[:cells] + floor
        point = np.clip(point + step, 0, ceiling)
        average = average + min(1, 20 / done) * (point - average)
        if budget.is_spent:
            return
        if done % max(_ITERATIONS_PER_OFFER, iterations // 8) == 0:
            yield unpack(average)


class _Grid:
    """A problem and the times at which its prices and tolls may change."""

    def __init__(self, problem: Problem, times: list[int]) -> None:
        page, self.problem, self.times = problem.page or (), problem, times
        self.jobs = sorted(range(len(problem)), key=lambda job: (page[job], problem.release[job]))
        release, duration, weight = (
            [column[job] for job in self.jobs]
            for column in (problem.release, problem.duration, problem.weight)
        )
        # A toll is paid by long broadcasts, so its periods span the lengths that occur.
        delays = np.geomspace(float(np.median(duration)), float(max(duration)), _TOLL_PERIODS)
        ends = [start + size for start, size in zip(release, duration, strict=True)]
        moments = np.array(self.cells(ends))
        floats = np.array([*times, np.inf], dtype=np.float64)
        later = np.searchsorted(floats[:-2], np.array(ends, dtype=np.float64)[:, None] + delays)
        self.knots = np.maximum.accumulate(np.column_stack([moments, later]), axis=1)
        pages, by_moment = np.array(page)[self.jobs], np.argsort(moments, kind="stable")
        self.layout = Layout(
            np.array(release, dtype=np.float64),
            np.array(duration, dtype=np.float64),
            np.array(weight, dtype=np.float64) * _DENOMINATOR,
            pages,
            np.flatnonzero(np.diff(pages, append=-1)) + 1,
            np.searchsorted(floats, np.array(release, dtype=np.float64), side="right") - 1,
            floats,
            floats[self.knots],
            by_moment,
            np.searchsorted(moments[by_moment], np.arange(len(floats))),
        )
        periods = np.diff(self.layout.knots, axis=1).ravel()
        self._lengths = np.maximum(1, np.concatenate([np.diff(floats), periods]))

    def cells(self, times: list[int]) -> list[int]:
        return [bisect_right(self.times, time) - 1 for time in times]

    def waiting(self, schedule: list[Broadcast]) -> Floats:
        """Return the weight that waits in each cell, which is about what its time is worth."""
        change = [0] * (len(self.times) + 1)
        for start, served in schedule:
            for job in served:
                weight = self.problem.weight[job] * _DENOMINATOR
                change[bisect_left(self.times, self.problem.release[job])] += weight
                change[bisect_left(self.times, start)] -= weight
        return np.array(list(accumulate(change))[:-1], dtype=np.float64)

    def slope(self, point: _Point, budget: Budget) -> Floats:
        """Return the subgradient for rates and shares, per unit of time."""
        tolls = point.shares * self.layout.weight[:, None]
        slope = self._evaluate(point.rates, tolls, budget)[2]
        slope /= self._lengths
        return slope

    def bound(self, point: _Point, budget: Budget) -> Bound:
        """Round the point to a witness, and value it as the core will."""
        # Rounding a float must not lift a toll above its weight.
        tolls = np.floor(point.shares * self.layout.weight[:, None] * (1 - 1e-12))
        rates = np.rint(point.rates)
        value, core_steps, _ = self._evaluate(rates, tolls, budget)
        tariffs = dict(zip(self.jobs, map(self._toll, self.knots.tolist(), tolls), strict=True))
        tariff = Tariff(_DENOMINATOR, tuple(self.times[1:]), tuple(map(int, rates[:-1])))
        witness = Tolls(tariff, tuple(tariffs[job] for job in range(len(tariffs))))
        budget.spend(10 * len(tariffs))
        seconds = (core_steps + 200 * len(tariffs)) * _SECONDS_PER_CORE_STEP
        horizon = self.times[-1] + max(self.problem.duration)
        dearest = horizon * (rates.max() + self.layout.weight.max())
        if value + dearest + tolls.ravel() @ self._lengths[len(rates) :] < _EXACT_IN_FLOATS:
            return Bound(-(-int(value) // _DENOMINATOR), witness, seconds)
        budget.spend(seconds * 1e6)
        return Bound(checked_bound(self.problem, witness).value, witness, seconds)

    def _toll(self, knots: list[int], rates: Floats) -> Tariff:
        periods = {self.times[knots[0]]: 0}
        for knot, rate in zip(knots[1:], rates.tolist(), strict=True):
            periods.setdefault(self.times[knot], int(rate))
        return Tariff(_DENOMINATOR, tuple(periods), tuple(periods.values()))

    def _evaluate(self, rates: Floats, tolls: Floats, budget: Budget) -> tuple[float, int, Floats]:
        slope = np.zeros(len(self._lengths))
        usage, owed = slope[: len(rates)], slope[len(rates) :].reshape(tolls.shape)
        value, steps, core_steps = evaluate(self.layout, rates, tolls, usage, owed)
        budget.spend(100 + steps / _STEPS_PER_WORK)
        return value, core_steps, slope

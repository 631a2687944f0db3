"""The times at which prices and tolls may change, and what a choice of them is worth."""

from bisect import bisect_left, bisect_right
from dataclasses import dataclass
from itertools import accumulate, groupby

import numpy as np

from minsum.core.problem import Problem
from minsum.core.witnesses.tariff import Tariff
from minsum.core.witnesses.tolls import Tolls
from minsum.solver.bounds.checking import checked_bound
from minsum.solver.bounds.tolls.kernels import Floats, Layout, evaluate
from minsum.solver.incumbent import Bound
from minsum.solver.search.broadcast_orders import Broadcast
from minsum.toolkit.budget import Budget

TOLL_PERIODS = 5
SECONDS_PER_CORE_STEP = 1.6e-7
_DENOMINATOR = 1024
_STEPS_PER_WORK = 110
_EXACT_IN_FLOATS = 2**50


@dataclass
class Point:
    """A price for each cell, and for each period of each toll its share of the request's weight."""

    rates: Floats
    shares: Floats


class TollGrid:
    """A problem and the times at which its prices and tolls may change."""

    def __init__(self, problem: Problem, times: list[int]) -> None:
        page, self.problem, self.times = problem.page or (), problem, times
        self.jobs = sorted(range(len(problem)), key=lambda job: (page[job], problem.release[job]))
        release, duration, weight = (
            [column[job] for job in self.jobs]
            for column in (problem.release, problem.duration, problem.weight)
        )
        # A toll is paid by long broadcasts, so its periods span the lengths that occur.
        delays = np.geomspace(float(np.median(duration)), float(max(duration)), TOLL_PERIODS)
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
        self.least_seconds = 150 * len(problem) * SECONDS_PER_CORE_STEP
        """The part of the core's check that takes as long on any grid."""
        self._served_at = np.zeros(len(problem))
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

    def slope(self, point: Point, budget: Budget) -> Floats:
        """Return the subgradient for rates and shares, per unit of time."""
        tolls = point.shares * self.layout.weight[:, None]
        slope = self._evaluate(point.rates, tolls, budget)[2]
        slope /= self._lengths
        return slope

    def bound(self, point: Point, budget: Budget) -> Bound:
        """Round the point to a witness, and value it as the core will."""
        # Rounding a float must not lift a toll above its weight.
        tolls = np.floor(point.shares * self.layout.weight[:, None] * (1 - 1e-12))
        rates = np.rint(point.rates)
        value, core_steps, _ = self._evaluate(rates, tolls, budget)
        tariffs = dict(zip(self.jobs, map(self._toll, self.knots.tolist(), tolls), strict=True))
        tariff = Tariff(_DENOMINATOR, tuple(self.times[1:]), tuple(map(int, rates[:-1])))
        witness = Tolls(tariff, tuple(tariffs[job] for job in range(len(tariffs))))
        budget.spend(10 * len(tariffs))
        seconds = self.least_seconds + core_steps * SECONDS_PER_CORE_STEP
        horizon = self.times[-1] + max(self.problem.duration)
        dearest = horizon * (rates.max() + self.layout.weight.max())
        if value + dearest + tolls.ravel() @ self._lengths[len(rates) :] < _EXACT_IN_FLOATS:
            return Bound(-(-int(value) // _DENOMINATOR), witness, seconds)
        budget.spend(seconds * 1e6)
        return Bound(checked_bound(self.problem, witness).value, witness, seconds)

    def holds(self) -> list[int]:
        """Return until when to hold each request, to follow the pages' latest choice of broadcasts.

        All wait for their broadcast's last request, and long pages for its start too.
        """
        problem, holds = self.problem, [0] * len(self.problem)
        keys = zip(self.layout.page.tolist(), self._served_at.tolist(), strict=True)
        is_long = self.layout.duration > self.layout.duration.mean()
        for (_, start), run in groupby(enumerate(keys), key=lambda entry: entry[1]):
            places = [place for place, _ in run]
            until = max(problem.release[self.jobs[places[-1]]], int(start * is_long[places[0]]))
            for place in places:
                holds[self.jobs[place]] = until
        return holds

    def _toll(self, knots: list[int], rates: Floats) -> Tariff:
        periods = {self.times[knots[0]]: 0}
        for knot, rate in zip(knots[1:], rates.tolist(), strict=True):
            periods.setdefault(self.times[knot], int(rate))
        return Tariff(_DENOMINATOR, tuple(periods), tuple(periods.values()))

    def _evaluate(self, rates: Floats, tolls: Floats, budget: Budget) -> tuple[float, int, Floats]:
        slope = np.zeros(len(self._lengths))
        usage, owed = slope[: len(rates)], slope[len(rates) :].reshape(tolls.shape)
        value, steps, core_steps = evaluate(self.layout, rates, tolls, usage, owed, self._served_at)
        budget.spend(100 + (steps + 4 * len(slope)) / _STEPS_PER_WORK)
        return value, core_steps, slope

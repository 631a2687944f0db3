"""Finds prices and tolls for broadcast by a subgradient ascent, on ever finer grids of times.

A *toll* is what a run pays for keeping a request waiting, by being on the air when it arrives.
The relaxation also shows which requests to serve together, which a local search is slow to find.
"""

from collections.abc import Iterator

import numpy as np

from minsum.core.witnesses.base import MAX_STEPS
from minsum.solver.bounds.tolls.grid import SECONDS_PER_CORE_STEP, TOLL_PERIODS, Point, TollGrid
from minsum.solver.bounds.tolls.kernels import Floats
from minsum.solver.incumbent import Incumbent
from minsum.solver.search.broadcast import improve
from minsum.solver.search.broadcast_orders import broadcasts, densest_first
from minsum.toolkit.budget import Budget

_FEWEST_CELLS = 200
_REFINEMENT = 3
_ITERATIONS = 60
_LEAST_GAIN = 1e-4
_POLISHING = 0.3
_WORK_PER_REQUEST = 10


def climb(incumbent: Incumbent, budget: Budget) -> None:
    """Refine the grid while the core can afford it, then climb for longer while that pays."""
    problem = incumbent.problem
    schedule = list(broadcasts(problem, incumbent.order))
    earliest = (start + size for start, size in zip(problem.release, problem.duration, strict=True))
    actual = (start + problem.duration[served[0]] for start, served in schedule)
    # Time 1 stays on every grid, so that each request has a moment there.
    times = sorted({1, *problem.release, *earliest, *actual} - {0})
    stride = 1
    while len(times) > max(_FEWEST_CELLS, len(problem) // 10) * stride * _REFINEMENT:
        stride *= _REFINEMENT

    grid = TollGrid(problem, [0, *times[:-1:stride], times[-1]])
    point = Point(grid.waiting(schedule) / 2, np.full((len(problem), TOLL_PERIODS), 0.4))
    iterations, value = _ITERATIONS, 0
    while not (incumbent.is_closed or budget.is_spent):
        point, reached, seconds = _round(incumbent, grid, point, iterations, budget)
        left = budget.work_left / 1e6 if budget.is_repeatable else budget.seconds_left
        affordable = min(left, MAX_STEPS * SECONDS_PER_CORE_STEP) / 2
        if stride > 1 and (seconds - grid.least_seconds) * _REFINEMENT < affordable:
            stride //= _REFINEMENT
            coarse, grid = grid, TollGrid(problem, [0, *times[:-1:stride], times[-1]])
            point = Point(point.rates[coarse.cells(grid.times)], point.shares)
        elif reached <= value * (1 + _LEAST_GAIN):
            return
        else:
            iterations *= 2
        value = reached


def _round(
    incumbent: Incumbent, grid: TollGrid, point: Point, iterations: int, budget: Budget
) -> tuple[Point, int, float]:
    """Offer bounds and an order. Return the last point, its value, and the time to check it."""
    value, seconds, spent_before = 0, 0.0, budget.work_spent
    guided: list[Incumbent] = []
    for average in _ascend(grid, point, iterations, budget):
        point, bound = average, grid.bound(average, budget)
        value, seconds = bound.value, bound.seconds_to_check
        if budget.is_repeatable or seconds < 0.5 + budget.seconds_left:
            incumbent.offer_bound(bound)
        guided.append(densest_first(grid.problem, grid.holds()))
        budget.spend(_WORK_PER_REQUEST * len(grid.problem))
    if guided:
        best = min(guided, key=lambda each: each.cost)
        incumbent.offer_order(best.order, best.cost)
        if best.cost > incumbent.cost:
            # The incumbent has been polished already, so the comparison is not yet fair.
            work = _POLISHING * (budget.work_spent - spent_before)
            improve(best, Budget(work=work, parent=budget), seed=iterations)
            incumbent.offer_order(best.order, best.cost)
    return point, value, seconds


def _ascend(grid: TollGrid, start: Point, iterations: int, budget: Budget) -> Iterator[Point]:
    """Take Adam's steps, ever shorter, and now and then yield the average of the latest points."""
    point = np.concatenate([start.rates, start.shares.ravel()])
    cells = len(start.rates)
    ceiling = np.where(np.arange(len(point)) < cells, np.inf, 1.0)
    floor = 0.1 * max(start.rates.mean(), grid.layout.weight.mean())
    average, momentum, square = point.copy(), np.zeros_like(point), np.full_like(point, 0.5)

    def unpack(vector: Floats) -> Point:
        return Point(vector[:cells], vector[cells:].reshape(start.shares.shape))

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
        if done % max(_ITERATIONS, iterations // 8) == 0:
            yield unpack(average)

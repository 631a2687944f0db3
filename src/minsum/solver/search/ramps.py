"""Drives the ramp kernels in rounds of growing length, each cooling from loose to strict.

Near full load, local optima differ in which jobs are put off for long, and no kick gets from one
to another. So a round that gains nothing is followed by one from a fresh order, whose better
stretches are spliced into the best. Beside long jobs, the fresh orders come from `holds`.
"""

from collections.abc import Sequence
from math import ceil
from random import Random

import numpy as np

from minsum.core.problem import Problem
from minsum.solver.incumbent import Incumbent
from minsum.solver.search import ramp_kernels as kernels
from minsum.solver.search.engines import SLICE_STEPS, STEPS_PER_WORK, Engine
from minsum.solver.search.holds import HoldSearch
from minsum.solver.search.orders import has_long_jobs, offer, order_cost, splice
from minsum.toolkit.budget import Budget

REACHES = 40, 125, 250, 250, 1000
"""How many positions a round's moves may span. Short reaches make many more kicks."""

JOBS_PER_SLICE = 100
WORK_PER_SLICE = SLICE_STEPS / STEPS_PER_WORK
GROWTH = 1.08
MOST_HEAT = 32


class RampSearch:
    """Searches `problem`, which is the incumbent's or a coarser copy of it."""

    def __init__(self, problem: Problem, engine: Engine, seed: int) -> None:
        self._problem, self._engine, self._random = problem, engine, Random(seed)
        columns = problem.release, problem.duration, problem.weight, problem.due
        self._jobs = engine.table([range(len(problem)), *columns]).T

    def run(self, incumbent: Incumbent, budget: Budget) -> None:
        slices, heat, holds = 1.0 + len(self._problem) / JOBS_PER_SLICE, 0.0, None
        if self._engine.is_compiled and has_long_jobs(self._problem):
            holds = HoldSearch(self._problem, self._random.getrandbits(32))
        is_fresh = holds is not None
        while not (budget.is_spent or incumbent.is_closed):
            before = incumbent.cost
            start: Sequence[int] = incumbent.order
            if is_fresh and holds:
                if heat and (luck := self._random.random()) < 0.7:
                    holds.restart(start if luck < 0.5 else ())
                start, heat = holds.search(budget.share(0.4, at_most=slices * WORK_PER_SLICE)), 0
                offer(incumbent, splice(incumbent.problem, incumbent.order, start))
            elif is_fresh:
                start = self._fresh_order()
            found = self._round(start, int(slices), heat, incumbent, budget)
            if is_fresh:
                offer(incumbent, splice(incumbent.problem, incumbent.order, found))
            budget.spend(4 * len(self._problem))
            is_stuck = incumbent.cost == before or holds is not None
            is_fresh = is_stuck and not (is_fresh and self._random.random() < 0.3)
            slices, heat = slices * GROWTH, MOST_HEAT ** self._random.random()

    def polish(self, incumbent: Incumbent, budget: Budget) -> None:
        self._round(incumbent.order, ceil(budget.work_left / WORK_PER_SLICE), 0, incumbent, budget)

    def _fresh_order(self) -> list[int]:
        """Return the jobs roughly by release."""
        problem, draw = self._problem, self._random.random
        blur = sum(problem.duration) / len(problem) * 2 ** self._random.uniform(-2, 5)
        return sorted(range(len(problem)), key=lambda job: problem.release[job] + blur * draw())

    def _round(
        self, order: Sequence[int], slices: int, heat: float, incumbent: Incumbent, budget: Budget
    ) -> list[int]:
        """Return the best order met. `heat` is the slack at first, in typical setbacks."""
        count = len(order)
        best = np.array(order, np.int64)
        line = self._engine.zeros(count + 2, kernels.SLOPE + 1)
        line[1:-1, : kernels.END] = self._jobs[best]
        agenda = self._engine.zeros(count, kernels.QUEUE + 1)
        agenda[:, kernels.IS_QUEUED], agenda[:, kernels.QUEUE] = 1, order
        state = self._engine.zeros(kernels.CELLS)
        state[kernels.BEST_TOTAL] = offered = order_cost(self._problem, order)
        state[kernels.LOW] = state[kernels.BEST_LOW] = count + 2
        state[kernels.QUEUED], state[kernels.REACH] = (
            count,
            self._random.choice(REACHES) if heat else max(REACHES),
        )
        state[kernels.RANDOM] = self._random.getrandbits(32)
        tables = line, line.copy(), best, agenda, state
        for index in range(slices):
            if budget.is_spent or incumbent.is_closed:
                break
            slack = int(heat * (1 - index / slices) ** 2 * state[kernels.SETBACK])
            self._engine.run_slice(kernels.search, budget, *tables, slack)
            if (cost := int(state[kernels.BEST_TOTAL])) < offered:
                offered = cost
                if self._problem is incumbent.problem:
                    incumbent.offer_order(best.tolist(), cost)
                else:
                    offer(incumbent, best.tolist())
        found: list[int] = best.tolist()
        return found

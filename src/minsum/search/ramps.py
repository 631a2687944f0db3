"""Drives the ramp kernels: rounds of growing length, each cooling from loose to strict."""

from random import Random

import numpy as np

from minsum.budget import Budget
from minsum.core.problem import Problem
from minsum.incumbent import Incumbent
from minsum.search import ramp_kernels as kernels
from minsum.search.engines import Engine
from minsum.search.orders import offer, order_cost

REACH = 1000
HEAT = 1.0
FIRST = 100
GROW = 4


class RampSearch:
    """Searches `problem`, which is the incumbent's or a coarser copy of it."""

    def __init__(self, problem: Problem, engine: Engine, seed: int) -> None:
        self._problem, self._engine, self._random = problem, engine, Random(seed)
        columns = problem.release, problem.duration, problem.weight, problem.due
        self._jobs = engine.table([range(len(problem)), *columns]).T

    def run(self, incumbent: Incumbent, budget: Budget) -> None:
        slices, heat = 1 + len(self._problem) // FIRST, 0.0
        while not (budget.is_spent or incumbent.is_closed):
            self._round(incumbent, budget, slices, heat)
            slices, heat = slices + 1 + slices // GROW, HEAT * 2 ** self._random.uniform(-2, 2)

    def _round(self, incumbent: Incumbent, budget: Budget, slices: int, heat: float) -> None:
        order, count = incumbent.order, len(self._problem)
        best = np.array(order, np.int64)
        line = self._engine.zeros(count + 2, kernels.SLOPE + 1)
        line[1:-1, : kernels.END] = self._jobs[best]
        agenda = self._engine.zeros(count, kernels.QUEUE + 1)
        agenda[:, kernels.IS_QUEUED], agenda[:, kernels.QUEUE] = 1, order
        state = self._engine.zeros(kernels.CELLS)
        state[kernels.BEST_TOTAL] = offered = order_cost(self._problem, order)
        state[kernels.LOW] = state[kernels.BEST_LOW] = count + 2
        state[kernels.QUEUED], state[kernels.REACH] = count, REACH
        state[kernels.RANDOM] = self._random.getrandbits(32)
        tables = line, line.copy(), best, agenda, state
        for index in range(slices):
            if budget.is_spent or incumbent.is_closed:
                return
            slack = int(heat * (1 - index / slices) ** 2 * state[kernels.SETBACK])
            self._engine.run_slice(kernels.search, budget, *tables, slack)
            if (cost := int(state[kernels.BEST_TOTAL])) < offered:
                offered = cost
                if self._problem is incumbent.problem:
                    incumbent.offer_order(best.tolist(), cost)
                else:
                    offer(incumbent, best.tolist())

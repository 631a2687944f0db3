"""Drives the ramp kernels: rounds of growing length, each cooling from loose to strict."""

from random import Random

import numpy as np

from minsum.budget import Budget
from minsum.compiled import interpreted
from minsum.core.problem import Problem
from minsum.incumbent import Incumbent
from minsum.search import ramp_kernels as kernels
from minsum.search.orders import offer, order_cost

STEPS_PER_WORK = 350
SLICE_STEPS = 4_000_000
INTERPRETER_SLOWDOWN = 500
REACH = 1000
HEAT = 0.3


class RampSearch:
    """The arrays of one search. With `is_exact` they hold Python integers and run uncompiled."""

    def __init__(self, problem: Problem, seed: int, is_exact: bool) -> None:
        self._problem, self._random = problem, Random(seed)
        self._kind = object if is_exact else np.int64
        self._kernel = interpreted(kernels.search) if is_exact else kernels.search
        self._slowdown = INTERPRETER_SLOWDOWN if is_exact else 1
        columns = range(len(problem)), problem.release, problem.duration, problem.weight
        self._jobs = np.array([*columns, problem.due], self._kind).T

    def run(self, incumbent: Incumbent, budget: Budget) -> None:
        count = len(self._problem)
        slices, heat = 1 + count * count // 20000, 0.0
        while not (budget.is_spent or incumbent.is_closed):
            self._load(incumbent.order)
            unit = self._state[kernels.BEST_TOTAL] / count / count
            for index in range(slices):
                if budget.is_spent or incumbent.is_closed:
                    break
                before = self._state[kernels.BEST_TOTAL]
                slack = int(heat * unit * (1 - index / slices) ** 2)
                arrays = self._line, self._kept, self._best, self._agenda, self._state
                self._kernel(*arrays, slack, SLICE_STEPS // self._slowdown)
                budget.spend(int(self._state[kernels.WORK]) * self._slowdown / STEPS_PER_WORK)
                if self._state[kernels.BEST_TOTAL] < before:
                    offer(incumbent, self._best.tolist())
            slices, heat = slices + 1 + slices // 4, HEAT * 2 ** self._random.uniform(0, 8)

    def _load(self, order: tuple[int, ...]) -> None:
        count = len(order)
        self._best = np.array(order, np.int64)
        self._line = np.zeros((count + 2, 8), self._kind)
        self._line[1:-1, : kernels.END] = self._jobs[self._best]
        self._kept = self._line.copy()
        self._agenda = np.ones((count, 3), self._kind)
        self._agenda[:, kernels.QUEUE] = order
        self._state = state = np.zeros(kernels.STATE_CELLS, self._kind)
        state[kernels.BEST_TOTAL] = order_cost(self._problem, order)
        state[kernels.LOW] = state[kernels.BEST_LOW] = count + 2
        state[kernels.QUEUED], state[kernels.REACH] = count, REACH
        state[kernels.RANDOM] = self._random.getrandbits(32)

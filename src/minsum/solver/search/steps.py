"""Drives the step kernels: on the whole of a small problem, else one stretch after another."""

from collections.abc import Sequence
from itertools import pairwise
from random import Random

import numpy as np

from minsum.core.problem import Problem
from minsum.solver.incumbent import Incumbent
from minsum.solver.search import step_kernels as kernels
from minsum.solver.search.engines import Engine
from minsum.solver.search.orders import offer, split_on_time
from minsum.toolkit.budget import Budget

WHOLE_UP_TO = 1000
STRETCH = 100
HEAT = 0.25


class StepSearch:
    """Searches `problem`, which is the incumbent's or a coarser copy of it."""

    def __init__(self, problem: Problem, engine: Engine, seed: int) -> None:
        self._problem, self._engine, self._random = problem, engine, Random(seed)
        self._release, self._duration, self._weight, self._due = engine.table(
            [problem.release, problem.duration, problem.weight, problem.due]
        )

    def run(self, incumbent: Incumbent, budget: Budget) -> None:
        slices = 1
        while not (budget.is_spent or incumbent.is_closed):
            on_time, late = split_on_time(self._problem, incumbent.order)
            if len(self._problem) <= WHOLE_UP_TO:
                span = 0, max(self._problem.due)
                on_time = self._anneal(on_time, late, span, slices, incumbent, budget)
                slices = min(slices + 1 + slices // 4, len(self._problem) // 4)
            else:
                on_time = self._sweep(on_time, late, incumbent, budget)
            offer(incumbent, list(dict.fromkeys([*on_time, *range(len(self._problem))])))
            budget.spend(len(self._problem))

    def _sweep(
        self, on_time: list[int], late: list[int], incumbent: Incumbent, budget: Budget
    ) -> list[int]:
        """Rework each stretch of the on-time jobs, within the time that its neighbours leave."""
        problem, now = self._problem, 0
        latest = [max(problem.due)]
        for job in reversed(on_time):
            latest.append(min(latest[-1], problem.due[job]) - problem.duration[job])
        latest.reverse()
        is_late = np.zeros(len(problem), np.bool_)
        is_late[late] = True
        cuts = [0, *range(self._random.randint(1, STRETCH), len(on_time), STRETCH), len(on_time)]
        result: list[int] = []
        for first, last in pairwise(cuts):
            if budget.is_spent:
                return result + on_time[first:]
            stretch, span = on_time[first:last], (now, latest[last])
            if rivals := self._rivals(np.flatnonzero(is_late), span):
                is_late[stretch] = True
                stretch = self._anneal(stretch, rivals, span, 1, incumbent, budget)
                is_late[stretch] = False
            budget.spend(len(problem) / 200)
            for job in stretch:
                now = max(now, problem.release[job]) + problem.duration[job]
            result += stretch
        return result

    def _rivals(self, late: kernels.Table, span: tuple[int, int]) -> list[int]:
        """Return a sample of the late jobs that could run within the span, mostly dense ones."""
        room = np.minimum(self._due[late], span[1]) - np.maximum(self._release[late], span[0])
        fitting = late[room >= self._duration[late]]
        noise = np.random.default_rng(self._random.getrandbits(32)).uniform(1, 2, len(fitting))
        sparseness = (self._duration[fitting] / self._weight[fitting]).astype(np.float64) * noise
        rivals: list[int] = fitting[np.argsort(sparseness, kind="stable")[:STRETCH]].tolist()
        return rivals

    def _anneal(
        self,
        on_time: list[int],
        late: Sequence[int],
        span: tuple[int, int],
        slices: int,
        incumbent: Incumbent,
        budget: Budget,
    ) -> list[int]:
        """Return the heaviest list of these jobs that was found to be on time within the span."""
        duration, weight = self._problem.duration, self._problem.weight
        members = sorted([*on_time, *late], key=lambda job: duration[job] / weight[job])
        number = {job: index for index, job in enumerate(members)}
        jobs = self._engine.zeros(len(members), kernels.STATUS + 1)
        jobs[:, kernels.RELEASE] = np.maximum(self._release[members], span[0])
        jobs[:, kernels.DURATION] = self._duration[members]
        jobs[:, kernels.WEIGHT] = self._weight[members]
        jobs[:, kernels.DUE] = np.minimum(self._due[members], span[1])
        plan = self._engine.zeros(len(members) + 2, kernels.BEST + 1)
        for column in (kernels.KEPT, kernels.BEST):
            plan[1 : len(on_time) + 1, column] = [number[job] for job in on_time]
        state = self._engine.zeros(kernels.CELLS)
        state[kernels.KEPT_COUNT] = state[kernels.BEST_COUNT] = len(on_time)
        state[kernels.KEPT_GAIN] = state[kernels.BEST_GAIN] = sum(weight[job] for job in on_time)
        state[kernels.HORIZON], state[kernels.RANDOM] = span[1], self._random.getrandbits(32)
        typical = sorted(weight[job] for job in members)[len(members) // 2]
        heat = HEAT * typical * 2 ** self._random.uniform(-1, 3)
        for index in range(slices):
            if budget.is_spent or incumbent.is_closed:
                break
            slack = int(heat * (1 - index / slices))
            self._engine.run_slice(kernels.search, budget, jobs, plan, state, slack)
        return [members[index] for index in plan[1 : state[kernels.BEST_COUNT] + 1, kernels.BEST]]

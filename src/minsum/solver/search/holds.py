"""Drives the search for good times for long jobs, whose orders the local search then polishes."""

from collections.abc import Sequence

import numpy as np

from minsum.core.problem import Problem
from minsum.solver.search import hold_kernels as kernels
from minsum.solver.search.hold_kernels import DURATION, HOLD, RELEASE, START, WEIGHT
from minsum.toolkit.budget import Budget

_STEPS_PER_WORK = 200
_SLICE_WORK = 10_000
_GROUPS = 200
_GROUP_SIZE = 3
_NEIGHBOURS = 4
_LEAST_HELD = 1.5
"""Jobs of this many mean durations get holds of their own."""


class HoldSearch:
    """Keeps its holds from one call to the next."""

    def __init__(self, problem: Problem, seed: int) -> None:
        origin, unit = min(problem.release), max(problem.weight)
        columns = zip(problem.release, problem.duration, problem.weight, problem.due, strict=True)
        self._jobs = jobs = np.zeros((len(problem), kernels.FREE + 1))
        jobs[:, :HOLD] = [(r - origin, p, w / unit, d - origin) for r, p, w, d in columns]
        self._heaps, self._state = np.zeros((2, len(problem) + 1, 2)), np.zeros(2)
        self._random = np.random.default_rng(seed)
        sizes = jobs[:, DURATION]
        count = max(1, int((sizes > _LEAST_HELD * sizes.mean()).sum()))
        self._long = np.argsort(-sizes, kind="stable")[:count]
        self._by_release = self._long[np.argsort(jobs[self._long, RELEASE], kind="stable")]
        self.restart()

    def restart(self, order: Sequence[int] = ()) -> None:
        """Hold the long jobs until this order starts them, or else until their release."""
        jobs, now = self._jobs, 0.0
        jobs[:, HOLD] = jobs[:, START] = jobs[:, RELEASE]
        for job, (release, size) in zip(order, jobs[list(order), :WEIGHT].tolist(), strict=True):
            jobs[job, START] = now = max(now, release)
            now += size
        jobs[self._long, HOLD] = jobs[self._long, START]
        self._line = np.argsort(jobs[:, HOLD], kind="stable")
        self._waiting = self._long[:, None].repeat(_GROUP_SIZE, axis=1)
        kernels.dispatch(*self._tables, (0, len(jobs)), -1, np.inf)

    def search(self, budget: Budget) -> list[int]:
        """Return the order for the best holds that the budget finds."""
        while not budget.is_spent:
            if not len(self._waiting):
                self._waiting = self._groups()
            steps = int(_STEPS_PER_WORK * min(_SLICE_WORK, budget.work_left))
            self._waiting = self._waiting[kernels.rehold(*self._tables, self._waiting, steps) :]
            budget.spend(20 + self._state[kernels.STEPS] / _STEPS_PER_WORK)
        order: list[int] = np.argsort(self._jobs[:, START], kind="stable").tolist()
        return order

    def _groups(self) -> kernels.Numbers:
        """Draw jobs that may want the same pause: of like size, or of like release."""
        draw, count = self._random, len(self._long)
        firsts = self._long[(count ** draw.random(_GROUPS) - 1).round().astype(np.int64)]
        firsts[::2] = draw.choice(self._long, _GROUPS // 2)
        by_size, by_release = np.zeros((2, len(self._jobs)), np.int64)
        by_size[self._long] = by_release[self._by_release] = np.arange(count)
        shifts = draw.integers(-_NEIGHBOURS, _NEIGHBOURS + 1, (_GROUPS, _GROUP_SIZE))
        alike = self._long[(by_size[firsts, None] + shifts).clip(0, count - 1)]
        near = self._by_release[(by_release[firsts, None] + shifts).clip(0, count - 1)]
        groups: kernels.Numbers = np.where(draw.random((_GROUPS, 1)) < 0.5, alike, near)
        return groups

    @property
    def _tables(self) -> tuple[kernels.Reals, kernels.Numbers, kernels.Reals, kernels.Reals]:
        return self._jobs, self._line, self._heaps, self._state

"""What routes should remember next, judged by the faults of the cheapest ones."""

from collections import Counter
from collections.abc import Iterable
from copy import deepcopy
from typing import Self

import numpy as np

from minsum.core.witnesses.routes import MOST_MEMORIES, Memory
from minsum.core.witnesses.runs_numpy import Runs
from minsum.solver.bounds.exact.kernels import Reals
from minsum.solver.workshop.routes.network import Route

_SHORT_LOOP, _FEW_LOOPS, _FOR_GOOD_AT_ONCE = 3, 4, 2


class Memories:
    """A short loop is cut by remembering its job through it, which takes few nodes.

    That pays for a job that is alone in its family: the swap rule cuts most loops of the others.
    Once such loops are rare, the jobs with the most faults are remembered for good.
    """

    def __init__(self, runs: Runs) -> None:
        self._links, self._count = runs.links, len(runs.workshop)
        rules = runs.workshop.rules
        sizes = Counter(rules.family)
        self._is_alone = [rules.has_setups and sizes[family] == 1 for family in rules.family]
        self._through: list[set[int]] = [set() for _ in range(self._count)]

    def widened(self, routes: Iterable[Route], worth: Reals) -> tuple[Self, tuple[Memory, ...]]:
        """Return the memories after the next stage, and that stage's. None, if no route errs."""
        loops: set[tuple[int, frozenset[int]]] = set()
        faults = np.zeros(self._count)
        for route in routes:
            jobs: list[int] = route.jobs.tolist()
            last: dict[int, int] = {}
            for at, job in enumerate(jobs):
                if job in last:
                    faults[job] += 1
                    loops.add((job, frozenset(jobs[last[job] + 1 : at])))
                last[job] = at
            for before, job in self._links:
                if job in last and before not in jobs[: jobs.index(job)]:
                    faults[before] += 1
            if faults.any():
                faults += 0.5 * (np.bincount(route.jobs, minlength=self._count) == 0)
        wider, changed = deepcopy(self), set[int]()
        for job, through in sorted(
            loops, key=lambda loop: (len(loop[1]), loop[0], sorted(loop[1]))
        ):
            if self._is_alone[job] and len(through) <= _SHORT_LOOP and len(changed) < MOST_MEMORIES:
                wider._through[job] |= through
                changed.add(job)
        if len(changed) < _FEW_LOOPS:
            faults[[len(through) == self._count for through in self._through]] = 0
            merit = faults * np.sqrt(np.abs(worth) + np.abs(worth).mean() / 100 + 1)
            for job in np.argsort(-merit, kind="stable")[:_FOR_GOOD_AT_ONCE].tolist():
                if merit[job]:
                    wider._through[job] = set(range(self._count))
                    changed.add(job)
        return wider, tuple(Memory(j, tuple(sorted(wider._through[j]))) for j in sorted(changed))

"""Splits the starts of long jobs into cases, each with prices and tolls of its own.

Tolls charge a long job for those that it holds up, but not for the queue that they then form, as
long as it can spread itself thinly over several times. A case leaves it fewer of those times.
"""

from dataclasses import dataclass

import numpy as np

from minsum.core.witnesses.base import Witness
from minsum.core.witnesses.branch import Branch
from minsum.core.witnesses.tariff import Tariff
from minsum.core.witnesses.tolls import Tolls
from minsum.solver.bounds.prices.annealing import anneal, cool
from minsum.solver.bounds.prices.market import Market
from minsum.solver.incumbent import Incumbent
from minsum.toolkit.budget import Budget

_WORK_PER_JOB, _TRIALS_PER_JOB = 400, 120
_ROOT_FACTOR = 3
_HEATS = np.geomspace(0.01, 5e-4, 4).tolist()
_GRID_GROWTH = 1.1
_MOST_DEPTH = 14
"""A certificate's nesting is limited."""
_MOST_JOBS_IN_ALL_CASES = 60_000
_TRIALS_TO_READ_A_JOB = 100


@dataclass
class _Case:
    """`split` names the job and the time at which it has `sides`, or would get them."""

    market: Market
    depth: int
    split: tuple[int, int] | None
    tolls: Tolls
    sides: "tuple[_Case, _Case] | None" = None

    def witness(self) -> Witness:
        if self.sides is None or self.split is None:
            return self.tolls
        return Branch(*self.split, *(side.witness() for side in self.sides))


class Cases:
    """A tree of cases, which grows at its weakest leaf."""

    def __init__(self, incumbent: Incumbent, budget: Budget) -> None:
        self._incumbent, self._count = incumbent, len(incumbent.problem)
        work, trials = _ROOT_FACTOR * _WORK_PER_JOB * self._count, _TRIALS_PER_JOB * self._count
        market = anneal(incumbent, budget, work, trials, has_tolls=True)
        self._root = self._leaf(market, 0, budget)
        self._leaves = [self._root]

    @property
    def value(self) -> float:
        return min(leaf.market.value for leaf in self._leaves)

    @property
    def trials(self) -> int:
        """Return about what the core's check takes."""
        reading = _TRIALS_TO_READ_A_JOB * self._count
        return sum(leaf.market.trials + reading for leaf in self._leaves)

    def witness(self) -> Witness:
        return self._root.witness()

    def grow(self, budget: Budget) -> bool:
        """Split the weakest case, and say whether that was possible."""
        weakest = min(self._leaves, key=lambda leaf: leaf.market.value)
        is_full = self._count * len(self._leaves) > _MOST_JOBS_IN_ALL_CASES
        if is_full or weakest.split is None or self.value > self._incumbent.cost - 1:
            return False
        sides = []
        for is_before in (True, False):
            market = weakest.market.narrowed(*weakest.split, is_before=is_before)
            sides.append(self._leaf(market, weakest.depth + 1, budget))
        weakest.sides = sides[0], sides[1]
        self._leaves = [leaf for leaf in self._leaves if leaf is not weakest] + sides
        return True

    def _leaf(self, market: Market, depth: int, budget: Budget) -> _Case:
        share = Budget(work=_WORK_PER_JOB * self._count, parent=budget)
        with np.errstate(all="ignore"):
            cool(market, _HEATS, _GRID_GROWTH * market.trials, share, is_timed=False)
            split = market.widest_split() if depth < _MOST_DEPTH else None
        prices, tolls = market.best_tariffs(budget)
        tolls = tolls or (Tariff(prices.denominator, (), ()),) * self._count
        return _Case(market, depth, split, Tolls(prices, tolls))

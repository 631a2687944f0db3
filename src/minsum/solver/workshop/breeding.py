"""A search that crosses good orders with each other, and keeps them diverse until near its end.

It begins from random orders, so it reaches optima that lie far from the one an annealing keeps to.
"""

import math
from typing import NamedTuple

import numpy as np

from minsum.solver.workshop.annealing_kernels import anneal
from minsum.solver.workshop.arrays import chain_of
from minsum.solver.workshop.chain_kernels import DRAWS, LOGGED_PER_WORK, Reals, Shop, Wholes
from minsum.solver.workshop.kick_kernels import Descent, kick_and_descend
from minsum.solver.workshop.orders import completed
from minsum.solver.workshop.windows import Windows
from minsum.toolkit.budget import Budget

_MEMBERS, _KICKS_PER_CHILD, _WORK_PER_JOB = 30, 2, 3
_FIRST_SPACING = 1 / 3
"""At first, orders are rivals unless this share of their jobs have different followers."""


class _Member(NamedTuple):
    """`follower` holds the job after each job, and in its last place the first job."""

    merits: tuple[float, ...]
    order: Wholes
    follower: Wholes


class Breeding:
    def __init__(
        self,
        windows: Windows,
        shop: Shop,
        descent: Descent,
        prices: Reals,
        random: np.random.Generator,
    ) -> None:
        self._windows, self._shop, self._descent = windows, shop, descent
        self._prices, self._random = prices, random
        self._jobs = len(windows.workshop)
        self._members: list[_Member] = []

    def step(self, budget: Budget) -> Wholes | None:
        """Make one order, and return it if it is the best yet. The budget must limit the work."""
        members = self._members
        best = min((member.merits for member in members), default=(math.inf,))
        if len(members) < _MEMBERS:
            members.append(child := self._settled(self._random.permutation(self._jobs), [], budget))
        else:
            parents = [members[at] for at in self._random.permutation(_MEMBERS)[:2]]
            child = self._settled(self._crossed(*parents), parents, budget)
            left = budget.work_left / (budget.work_left + budget.work_spent)
            self._admit(child, _FIRST_SPACING * self._jobs * left)
        return child.order if child.merits < best else None

    def _crossed(self, one: _Member, other: _Member) -> Wholes:
        """Keep a stretch of one order in its place, and take the rest as the other has them."""
        count = len(one.order)
        length = self._random.integers(count // 6, 2 * count // 3)
        low = self._random.integers(count - length + 1)
        is_left = np.ones(self._jobs, np.bool)
        is_left[kept := one.order[low : low + length]] = False
        rest = other.order[is_left[other.order]]
        return np.concatenate([rest[:low], kept, rest[low:]])

    def _settled(self, jobs: Wholes, parents: list[_Member], budget: Budget) -> _Member:
        """Descend from these jobs, wherever they have neighbours that no parent gives them."""
        shop, prices, order = self._shop, self._prices, jobs.tolist()
        if len(shop.links):
            order = completed(self._windows.workshop, order)
        chain = chain_of(self._windows, order)
        follower = self._followers(chain.order)
        is_new = follower >= 0
        for parent in parents:
            is_new &= follower != parent.follower
        is_new[follower[is_new]] = True
        self._descent.is_unsettled[:] = is_new
        anneal(shop, chain, prices, 0.0, np.empty(0))
        draws = self._random.random(DRAWS * _KICKS_PER_CHILD)
        logged = kick_and_descend(shop, chain, self._descent, prices, 0.0, draws)
        budget.spend(_WORK_PER_JOB * self._jobs + logged / LOGGED_PER_WORK)
        best = chain.best_order
        return _Member(tuple(chain.best_merits.tolist()), best, self._followers(best))

    def _followers(self, order: Wholes) -> Wholes:
        follower = np.full(self._jobs + 1, -1, np.int64)
        follower[order[:-1]], follower[-1] = order[1:], order[0]
        return follower

    def _admit(self, child: _Member, spacing: float) -> None:
        """Replace the nearest rival if the child beats them all, or without rivals the worst."""
        members = self._members
        distance = (np.array([member.follower for member in members]) != child.follower).sum(1)
        rivals = np.flatnonzero(distance <= spacing).tolist()
        worst = max(range(len(members)), key=lambda at: members[at].merits)
        if all(child.merits < members[at].merits for at in rivals or [worst]):
            members[int(distance.argmin()) if rivals else worst] = child

"""The search under a workshop's rules: annealings of growing length, from the best order so far.

A step is one move at random or, where there are many families, a kick and the descent after it.
There the annealings also take turns with breeding.
An order may overshoot hard times on the way, at a price that rises while it does.
"""

import math
import time
from collections.abc import Sequence
from itertools import count, cycle

import numpy as np

from minsum.solver.incumbent import Incumbent
from minsum.solver.workshop.annealing_kernels import anneal
from minsum.solver.workshop.arrays import can_estimate, chain_of, descent_of, shop_of
from minsum.solver.workshop.breeding import Breeding
from minsum.solver.workshop.chain_kernels import (
    DRAWS,
    LOGGED_PER_WORK,
    OVERSHOOT,
    Chain,
    Reals,
    Wholes,
)
from minsum.solver.workshop.dispatch import dispatched
from minsum.solver.workshop.kick_kernels import Descent, kick_and_descend
from minsum.solver.workshop.orders import completed, offer, workshop_of
from minsum.solver.workshop.windows import Flow, Windows
from minsum.toolkit.budget import Budget

Heats = tuple[float, float]

_LOGGED_PER_MOVE = 10
_SLICE_WORK, _WORK_BETWEEN_OFFERS = 4000, 200_000.0
_MOST_OF_THE_TIME = 0.8
_FIRST_WORK_PER_JOB, _MOST_WORK_PER_TRIPLE, _GROWTH = 300, 5, 1.5
_HEATS = (1.0, 0.3), (0.25, 0.1), (0.6, 0.15), (0.1, 0.05)
"""For each annealing in turn, its first heat as a share of the hottest that pays, and its last.

A heat of 1 is what it costs to delay one job by another.
"""
_KICKING_HEATS = (2.0, 0.1), (0.5, 0.03), (4.0, 0.1), (1.0, 0.02)
"""The first and last heats of kicks. Here 1 is what it costs to delay one job by a setup."""
_KICKING_HINT = 0.05
_KINDS = "breeding", "kicks", "kicks", "moves", "kicks"
"""What each turn does where kicks suit. They take seconds to compile, so openings have none."""
_TURNS_BEFORE_KICKS, _LEAST_BREEDING_WORK_PER_PAIR, _BREEDING_LENGTH = 6, 200, 3
_LEAST_FAMILIES, _MOST_JOBS_PER_FAMILY = 10, 10
_MOST_JOBS_KICKED, _MOST_JOBS_KICKED_WITHOUT_ESTIMATES = 1000, 120
_MENDING_HEATS, _TIDYING_HEATS = (0.3, 0.03), (0.1, 0.01)
_TIDYING_WORK_PER_JOB, _MOST_TIDYING_WORK = 2000, 500_000


def improve(incumbent: Incumbent, budget: Budget, seed: int) -> None:
    """Offer better orders until the incumbent is closed or the budget is spent."""
    search = _Annealing(incumbent, seed)
    jobs, heats, kicking_heats = len(incumbent.problem), cycle(_HEATS), cycle(_KICKING_HEATS)
    for turn in count():
        if incumbent.is_closed or budget.is_spent or not search.can_move:
            return
        wanted = _FIRST_WORK_PER_JOB * jobs * _GROWTH ** min(turn, 50)
        work = min(wanted, _MOST_WORK_PER_TRIPLE * (jobs + 5) ** 3, budget.work_left)
        kind = _KINDS[turn % len(_KINDS)]
        if kind == "moves" or turn < _TURNS_BEFORE_KICKS or not search.suits_kicks:
            # A changeover delays all later jobs, so more jobs need more heat, and longer to cool.
            hottest = max(1.0, min(jobs, math.sqrt(work / jobs)) / 8)
            share, last = next(heats)
            search.lower_cost(budget, work, (share * hottest, last))
        elif kind == "breeding" and work >= _LEAST_BREEDING_WORK_PER_PAIR * jobs**2:
            search.breed(budget, _BREEDING_LENGTH * work)
        else:
            search.kick(budget, work, next(kicking_heats))


def mend(incumbent: Incumbent, jobs: list[int], arcs: int, budget: Budget) -> None:
    """Make an order of a route, and anneal it gently, for a share of what its network takes."""
    search = _Annealing(incumbent, arcs)
    if search.can_move:
        place = {job: at / len(incumbent.order) for at, job in enumerate(incumbent.order)}
        place |= {job: at / len(jobs) for at, job in enumerate(jobs)}
        start = completed(workshop_of(incumbent), sorted(place, key=place.__getitem__))
        work = min(_FIRST_WORK_PER_JOB * len(start) + arcs / 30, _MOST_TIDYING_WORK)
        search.lower_cost(budget, work, _MENDING_HEATS, start)


def tidy(incumbent: Incumbent, budget: Budget, seed: int) -> None:
    """Look briefly for less changeover and an earlier finish, at no more cost."""
    search = _Annealing(incumbent, seed)
    if search.can_move and not budget.is_spent:
        search.tidy(budget, min(_MOST_TIDYING_WORK, _TIDYING_WORK_PER_JOB * len(incumbent.problem)))


def _suits_kicks(windows: Windows) -> bool:
    """A descent is quick only if few moves keep the changeovers short, or are quickly judged."""
    rules, jobs = windows.workshop.rules, len(windows.workshop)
    most = _MOST_JOBS_KICKED if can_estimate(windows) else _MOST_JOBS_KICKED_WITHOUT_ESTIMATES
    has_many_families = len(set(rules.family)) >= max(_LEAST_FAMILIES, jobs / _MOST_JOBS_PER_FAMILY)
    return jobs <= most and has_many_families and any(map(any, rules.changeover))


class _Annealing:
    def __init__(self, incumbent: Incumbent, seed: int) -> None:
        self._incumbent, self._random = incumbent, np.random.default_rng(abs(seed))
        self._workshop = workshop = workshop_of(incumbent)
        self._windows = Windows(workshop)
        self._shop = shop_of(self._windows)
        self._order = completed(workshop, dispatched(self._windows, workshop.due))
        self.can_move = len(workshop) > len(self._windows.fixed) + 1
        self.suits_kicks = _suits_kicks(self._windows)
        self._duration = max(1.0, sum(workshop.duration) / max(1, len(workshop)))
        weight = max(1.0, sum(workshop.weight) / max(1, len(workshop)))
        self._delay = weight if workshop.is_step else weight * self._duration * self._stretch()
        self._overshoot_price = 3 * self._delay / self._duration

    def lower_cost(
        self, budget: Budget, work: float, heats: Heats, start: Sequence[int] = ()
    ) -> None:
        # Changeovers cost nothing themselves, but saving them leads off a plateau.
        hint = 0.2 * heats[1] * self._delay / self._duration
        prices = np.array([1, self._overshoot_price, hint, 0])
        self._cool(self._chain(start), budget, work, prices, heats, self._delay)
        self._overshoot_price = prices[OVERSHOOT]

    def kick(self, budget: Budget, work: float, heats: Heats) -> None:
        descent, prices = descent_of(self._windows, self._shop), self._descent_prices()
        unit = self._delay / self._duration * float(descent.setups.mean())
        self._cool(self._chain(), budget, work, prices, heats, unit, descent)
        self._overshoot_price = prices[OVERSHOOT]

    def breed(self, budget: Budget, work: float) -> None:
        descent, prices = descent_of(self._windows, self._shop), self._descent_prices()
        breeding = Breeding(self._windows, self._shop, descent, prices, self._random)
        share = budget.share(1, at_most=work)
        while not (share.is_spent or self._incumbent.is_closed):
            if (order := breeding.step(share)) is not None:
                self._offer(order)

    def _descent_prices(self) -> Reals:
        return np.array([1, self._overshoot_price, _KICKING_HINT * self._delay / self._duration, 0])

    def tidy(self, budget: Budget, work: float) -> None:
        ban = 1e3 * self._duration
        prices = np.array([ban, ban, 1, 0.05])
        self._cool(self._chain(), budget, work, prices, _TIDYING_HEATS, self._duration)

    def _cool(
        self,
        chain: Chain,
        budget: Budget,
        work: float,
        prices: Reals,
        heats: Heats,
        unit: float,
        descent: Descent | None = None,
    ) -> None:
        was_closed = self._incumbent.is_closed
        anneal(self._shop, chain, prices, 0.0, np.empty(0))
        least_price, started = self._delay / self._duration, time.monotonic()
        seconds = math.inf if budget.is_repeatable else _MOST_OF_THE_TIME * budget.seconds_left
        spent, done, moves, next_offer = 0.0, 0.0, 1 if descent else 10, _WORK_BETWEEN_OFFERS
        while done < 1 and not budget.is_spent and self._incumbent.is_closed == was_closed:
            draws = self._random.random(DRAWS * moves)
            heat = unit * heats[0] * (heats[1] / heats[0]) ** done
            if descent:
                logged = kick_and_descend(self._shop, chain, descent, prices, heat, draws)
            else:
                logged = anneal(self._shop, chain, prices, heat, draws)
            budget.spend(used := (logged + _LOGGED_PER_MOVE * moves) / LOGGED_PER_WORK)
            spent, moves = spent + used, math.ceil(moves * min(_SLICE_WORK, work / 50) / used)
            done = max(spent / work, (time.monotonic() - started) / (seconds + 1e-3))
            factor = 1.1 if chain.merits[OVERSHOOT] else 0.95
            price = factor * float(prices[OVERSHOOT])
            prices[OVERSHOOT] = min(max(price, least_price), 1e4 * least_price)
            if spent >= next_offer:
                next_offer = spent + max(_WORK_BETWEEN_OFFERS, 200 * len(chain.order))
                self._offer(chain.best_order)
        self._offer(chain.best_order)

    def _offer(self, order: Wholes) -> None:
        self._order = list(Flow(self._windows).run_all(order.tolist()))
        offer(self._incumbent, self._order)

    def _chain(self, start: Sequence[int] = ()) -> Chain:
        return chain_of(self._windows, start or self._incumbent.order or self._order)

    def _stretch(self) -> float:
        """Return how much longer the work takes on the clock than in working time."""
        first = min(self._windows.opens, default=0)
        work, calendar = sum(self._workshop.duration) + 1, self._workshop.rules.calendar
        return (calendar.end_of(first + work) - calendar.start_of(first)) / work

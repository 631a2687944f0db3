"""The search under a workshop's rules: annealings of growing length, from the best order so far.

An order may overshoot hard times on the way, at a price that rises while it does.
"""

import math
import time
from collections.abc import Sequence
from itertools import accumulate, count

import numpy as np

from minsum.core.workshop.problem import Workshop
from minsum.solver.incumbent import Incumbent
from minsum.solver.workshop import annealing_kernels as kernels
from minsum.solver.workshop.annealing_kernels import OVERSHOOT, Chain, Shop
from minsum.solver.workshop.dispatch import dispatched
from minsum.solver.workshop.orders import completed, offer, workshop_of
from minsum.solver.workshop.windows import Flow, Windows
from minsum.toolkit.budget import Budget

Heats = tuple[float, float]

_LOGGED_PER_WORK, _LOGGED_PER_MOVE = 70, 10
_SLICE_WORK, _WORK_BETWEEN_OFFERS = 4000, 200_000.0
_MOST_OF_THE_TIME = 0.8
_FIRST_WORK_PER_JOB, _MOST_WORK_PER_TRIPLE, _GROWTH = 300, 5, 1.5
_HEATS = (1.0, 0.3), (0.25, 0.1), (0.6, 0.15), (0.1, 0.05)
"""For each annealing in turn, its first heat as a share of the hottest that pays, and its last.

A heat of 1 is what it costs to delay one job by another.
"""
_MENDING_HEATS, _TIDYING_HEATS = (0.3, 0.03), (0.1, 0.01)
_TIDYING_WORK_PER_JOB, _MOST_TIDYING_WORK = 2000, 500_000


def improve(incumbent: Incumbent, budget: Budget, seed: int) -> None:
    """Offer better orders until the incumbent is closed or the budget is spent."""
    search = _Annealing(incumbent, seed)
    jobs = len(incumbent.problem)
    for turn in count():
        if incumbent.is_closed or budget.is_spent or not search.can_move:
            return
        wanted = _FIRST_WORK_PER_JOB * jobs * _GROWTH ** min(turn, 50)
        work = min(wanted, _MOST_WORK_PER_TRIPLE * (jobs + 5) ** 3, budget.work_left)
        # A changeover delays all later jobs, so more jobs need more heat, and more time to cool.
        hottest = max(1.0, min(jobs, math.sqrt(work / jobs)) / 8)
        share, last = _HEATS[turn % len(_HEATS)]
        search.lower_cost(budget, work, (share * hottest, last))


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


class _Annealing:
    def __init__(self, incumbent: Incumbent, seed: int) -> None:
        self._incumbent, self._random = incumbent, np.random.default_rng(abs(seed))
        self._workshop = workshop = workshop_of(incumbent)
        self._windows = Windows(workshop)
        self._shop = _shop(self._windows)
        self._fixed = set(self._windows.fixed)
        self._order = completed(workshop, dispatched(self._windows, workshop.due))
        self.can_move = len(workshop) > len(self._fixed) + 1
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

    def tidy(self, budget: Budget, work: float) -> None:
        ban = 1e3 * self._duration
        prices = np.array([ban, ban, 1, 0.05])
        self._cool(self._chain(), budget, work, prices, _TIDYING_HEATS, self._duration)

    def _cool(
        self,
        chain: Chain,
        budget: Budget,
        work: float,
        prices: kernels.Reals,
        heats: Heats,
        unit: float,
    ) -> None:
        was_closed = self._incumbent.is_closed
        kernels.anneal(self._shop, chain, prices, 0.0, np.empty(0))
        least_price, started = self._delay / self._duration, time.monotonic()
        seconds = math.inf if budget.is_repeatable else _MOST_OF_THE_TIME * budget.seconds_left
        spent, done, moves, next_offer = 0.0, 0.0, 10, _WORK_BETWEEN_OFFERS
        while done < 1 and not budget.is_spent and self._incumbent.is_closed == was_closed:
            draws = self._random.random(5 * moves)
            heat = unit * heats[0] * (heats[1] / heats[0]) ** done
            logged = kernels.anneal(self._shop, chain, prices, heat, draws)
            budget.spend(used := (logged + _LOGGED_PER_MOVE * moves) / _LOGGED_PER_WORK)
            spent, moves = spent + used, math.ceil(moves * min(_SLICE_WORK, work / 50) / used)
            done = max(spent / work, (time.monotonic() - started) / (seconds + 1e-3))
            factor = 1.1 if chain.merits[OVERSHOOT] else 0.95
            price = factor * float(prices[OVERSHOOT])
            prices[OVERSHOOT] = min(max(price, least_price), 1e4 * least_price)
            if spent >= next_offer:
                next_offer = spent + max(_WORK_BETWEEN_OFFERS, 200 * len(chain.order))
                self._offer(chain)
        self._offer(chain)

    def _offer(self, chain: Chain) -> None:
        self._order = list(Flow(self._windows).run_all(chain.best_order.tolist()))
        offer(self._incumbent, self._order)

    def _chain(self, start: Sequence[int] = ()) -> Chain:
        jobs = start or self._incumbent.order or self._order
        order = np.array([job for job in jobs if job not in self._fixed], np.int64)
        log = np.zeros((len(order) + 1, kernels.LOG_COLUMNS))
        log[0, kernels.FREE] = self._windows.now
        log[0, kernels.LAST_FAMILY] = self._workshop.rules.first_family
        place = np.full(len(self._workshop), -1, np.int64)
        merits = np.zeros(kernels.MERITS), order.copy(), np.full(kernels.MERITS, math.inf)
        return Chain(order, order.copy(), place, log, log.copy(), *merits)

    def _stretch(self) -> float:
        """Return how much longer the work takes on the clock than in working time."""
        first = min(self._windows.opens, default=0)
        work, calendar = sum(self._workshop.duration) + 1, self._workshop.rules.calendar
        return (calendar.end_of(first + work) - calendar.start_of(first)) / work


def _shop(windows: Windows) -> Shop:
    workshop, rules = windows.workshop, windows.workshop.rules
    closes = [math.inf if end is None else end for end in windows.closes]
    times = windows.opens, closes, workshop.duration, workshop.weight, workshop.due, workshop.ready
    columns = np.array([*times, rules.family, rules.setup, rules.unbroken], np.float64)
    links = [
        (*before, *later) for before, later in zip(rules.after, windows.successors, strict=True)
    ]
    return Shop(
        jobs=columns.T.copy(),
        changeover=np.array(rules.changeover, np.float64, ndmin=2),
        marks=np.array([*rules.calendar.marks, math.inf], np.float64),
        idle=np.array(rules.calendar.idle, np.float64),
        fixed=np.array(windows.fixed, np.int64),
        first_link=np.array([0, *accumulate(map(len, links))], np.int64),
        links=np.array([other for each in links for other in each], np.int64),
        is_step=workshop.is_step,
        fitting_share=_fitting_share(workshop),
    )


def _fitting_share(workshop: Workshop) -> float:
    """Choosing moves by changeover pays where each job has its own. It makes batches too long."""
    rules = workshop.rules
    return 0.5 * (len(set(rules.family)) / max(1, len(workshop))) ** 2 if rules.changeover else 0.0

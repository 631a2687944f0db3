"""Proofs by the core's search over sets, whose work does not follow the unit of time.

Prices prune that search. It does best where jobs arrive over time, so that few wait at once.
"""

import time
from bisect import bisect_left
from contextlib import suppress

import numpy as np

from minsum.core.errors import Rejected
from minsum.core.problem import Problem
from minsum.core.witnesses.base import MAX_STEPS
from minsum.core.witnesses.network_numpy import Numbers
from minsum.core.witnesses.subsets import Subsets, suits_arrays
from minsum.core.witnesses.subsets_numpy import Layer, PricedSearch
from minsum.core.witnesses.tariff import Tariff
from minsum.solver.bounds.exact.focus import Focus
from minsum.solver.bounds.prices import find_prices
from minsum.solver.incumbent import Bound, Incumbent
from minsum.solver.search.orders import offer, order_cost
from minsum.toolkit.budget import WORK_PER_STEP, Budget, BudgetMeter

_MOST_WORK = 0.7 * MAX_STEPS * WORK_PER_STEP
_ROUNDS = (1500, 100, 600_000), (3000, 300, 6_000_000), (10_000, 1500, _MOST_WORK)
"""For each: the work on prices per job, the width for finding orders, and the work on a proof."""
_MOST_SHARE_FOR_PRICES = 0.3
_TRIALS_PER_WORK = 0.3
_PERIODS_PER_JOB = 8

_LEAST_PROGRESS = 0.25
"""The share of the prices' gap that a round must close for the next one to be worth its work."""
_LAYERS_AT_PEAK = 8
"""A layer may take one part in so many of the work that is left."""
_MOST_CHOICES = 8_000_000
"""Labels times the jobs that they choose from, which bounds the memory."""

Links = list[tuple[Numbers, Numbers]]
"""The parents and the jobs of each layer's labels, from which an order is read backwards."""


def prove(incumbent: Incumbent, budget: Budget, *, persists: bool = False) -> None:
    """Search with ever more work. Unless it `persists`, it gives up where that gains little."""
    focus = Focus(incumbent.problem)
    problem = focus.problem
    if not len(problem):
        offer(incumbent, focus.widen([]))
    with suppress(Rejected):  # How the core's code stops when the budget or its room runs out.
        for work_per_job, width, work in _ROUNDS:
            if incumbent.is_closed or budget.is_spent:
                return
            tariff = _tariff(incumbent, focus, work_per_job * len(problem), budget)
            if tariff is None:
                return
            search = _Search(incumbent, focus, tariff, budget)
            search.find_order(width)
            is_last = search.raise_bound(work)
            gain, gap = incumbent.bound.value - search.priced, incumbent.cost - search.priced
            if is_last or (gain < _LEAST_PROGRESS * gap and not persists):
                return


class _Search:
    """Passes over the layers with one tariff, which alone gives the bound `priced`."""

    def __init__(self, incumbent: Incumbent, focus: Focus, tariff: Tariff, budget: Budget) -> None:
        self._incumbent, self._focus, self._tariff, self._budget = incumbent, focus, tariff, budget
        self._release, meter = np.array(focus.problem.release), BudgetMeter(budget)
        self._core = PricedSearch(focus.problem, tariff, meter)
        self._first_steps = meter.spent
        self.priced = max(0, self._whole(self._core.first.least[0]))
        self._offer_bound(self.priced, 0)

    def find_order(self, width: int) -> None:
        """Keep the most promising labels of each layer. If that is all of them, it is a proof."""
        layer, ceiling, meter = self._core.first, self._incumbent.cost, BudgetMeter(self._budget)
        links: Links = []
        is_proof = True
        while layer.waiting.any():
            layer = self._core.next_layer(layer, ceiling, meter)
            if len(layer.least) > width:
                layer, is_proof = layer.where(np.argsort(layer.least, kind="stable")[:width]), False
            links.append((layer.parent, layer.job))
        self._offer_order(layer, links)
        if is_proof:
            self._offer_bound(int(layer.cost.min(initial=ceiling)), meter.spent)

    def raise_bound(self, work: float) -> bool:
        """Keep all labels below a ceiling, and lower that wherever they are too many.

        Says whether the budget, rather than `work`, was what set the limit.
        """
        layer, ceiling, meter = self._core.first, self._incumbent.cost, BudgetMeter(self._budget)
        links: Links = []
        started, is_last = time.monotonic(), False
        while layer.waiting.any():
            ceiling = min(ceiling, self._incumbent.cost)
            if ceiling <= self._incumbent.bound.value:
                return is_last
            before, labels = meter.spent, len(layer.least)
            layer = self._core.next_layer(layer, ceiling, meter)
            # A narrow layer's steps are mostly overhead, and say little about a wide one's.
            steps_per_label = 50 + (meter.spent - before) / (labels + 200)
            allowed = work / WORK_PER_STEP - meter.spent
            affordable = affordable_steps(self._budget, meter.spent, time.monotonic() - started)
            width = min(allowed, affordable) / _LAYERS_AT_PEAK / steps_per_label
            width = max(1, int(min(width, self._room(layer))))
            if len(layer.least) > width:
                ceiling = min(ceiling, self._whole(np.partition(layer.least, width)[width]))
                layer = layer.where(layer.least <= self._core.scale * (ceiling - 1))
                is_last = affordable < allowed
            links.append((layer.parent, layer.job))
        self._offer_order(layer, links)
        self._offer_bound(int(layer.cost.min(initial=ceiling)), meter.spent)
        return is_last

    def _room(self, layer: Layer) -> float:
        queue = layer.waiting[:1] & (self._release <= layer.free.max(initial=0))
        return _MOST_CHOICES / (len(self._release) / 10 + 10 + int(queue.sum()))

    def _whole(self, least: np.int64) -> int:
        return -(-int(least) // self._core.scale)

    def _offer_order(self, last: Layer, links: Links) -> None:
        if len(last.cost):
            label, order = last.cost.argmin(), []
            for parent, job in reversed(links):
                order.append(int(job[label]))
                label = parent[label]
            offer(self._incumbent, self._focus.widen(order[::-1]))

    def _offer_bound(self, value: int, steps: int) -> None:
        seconds = (self._first_steps + steps) * WORK_PER_STEP / 1e6
        witness = self._focus.wrap(Subsets(value, self._tariff))
        self._incumbent.offer_bound(Bound(value, witness, seconds))


def affordable_steps(budget: Budget, steps: int, seconds: float) -> float:
    """Return how many steps fit after those that took `seconds`, if a check repeats them all."""
    if budget.is_repeatable:
        return budget.work_left / WORK_PER_STEP
    pace = max(WORK_PER_STEP / 1e6, seconds / (steps + 1_000_000))
    return (budget.seconds_left - seconds) / 2 / pace


def _tariff(incumbent: Incumbent, focus: Focus, work: float, budget: Budget) -> Tariff | None:
    """Return good prices, in short periods and within 64 bits, or None if there are none.

    The search knows what a waiting job must pay only as of the start of the present period.
    """
    problem, order = focus.problem, focus.narrow(incumbent.order)
    own = Incumbent(problem, order, order_cost(problem, order))
    work = min(work, _MOST_SHARE_FOR_PRICES * budget.work_left)
    prices = find_prices(own, budget.share(_MOST_SHARE_FOR_PRICES), work, _TRIALS_PER_WORK * work)
    offer(incumbent, focus.widen(own.order))
    return None if prices is None else _fitted(problem, prices.tariff)


def _fitted(problem: Problem, tariff: Tariff) -> Tariff | None:
    horizon = max(problem.release) + sum(problem.duration)
    stride = horizon // (_PERIODS_PER_JOB * len(problem)) + 1
    ends = tuple(sorted({*tariff.ends, *range(stride, horizon + stride, stride)}))
    listed, scale = (*tariff.rates, 0), tariff.denominator
    rates = [listed[bisect_left(tariff.ends, end)] for end in ends]
    while scale:
        scaled = Tariff(scale, ends, tuple(rate * scale // tariff.denominator for rate in rates))
        if suits_arrays(problem, scaled):
            return scaled
        scale //= 4
    return None

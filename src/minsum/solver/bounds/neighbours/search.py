"""Raises the cheapest walk's bound: a job that walks omit earns more, and one they repeat less.

All nearly cheapest walks have a say, which keeps the credits from swinging. A round builds the
graph anew, thins it to the walks that matter, and moves the credits on that.
"""

import time
from typing import NamedTuple

import numpy as np

from minsum.core.witnesses.neighbours import Neighbours, fits_arrays
from minsum.core.witnesses.tariff import Bill, Tariff
from minsum.solver.bounds.exact.guesses import end_times
from minsum.solver.bounds.neighbours import kernels, registers, watching
from minsum.solver.bounds.neighbours.kernels import DUE, WEIGHT, Numbers, Reals, RunGraph
from minsum.solver.bounds.neighbours.registers import Registers
from minsum.solver.incumbent import Incumbent
from minsum.toolkit.budget import Budget


class _Round(NamedTuple):
    """Walks within `slack` of the cheapest are kept, and those within about `heat` have a say.

    A credit moves by at most `reach`, beyond which other walks would matter. All three count in
    the prices' gap for each job.
    """

    heat: float
    slack: float
    reach: float


_ROUNDS = (
    _Round(1.2, 20, 14),
    _Round(0.8, 14, 9),
    _Round(0.6, 10, 5),
    _Round(0.45, 7, 3),
    _Round(0.3, 5, 2),
    _Round(0.22, 5, 1.5),
)
_STEPS, _COOLING = 20, 0.7
_MOMENTUM, _MOMENTUM_AT_TURN = 0.9, 0.7
_REGISTERS = 3
_DENOMINATORS = 1000, 30, 1

_PRICED_PER_TICK, _NEAR_PER_TICK = 10, 7
"""The search watches runs that are cheap by the prices, and those that would shorten a walk."""
_WATCHED_PER_TICK = 19
"""The witness watches more of the former, lest a walk escape the rules through one it lacks."""


class _Standing(NamedTuple):
    """Credits and registers, with their bound and the `sides` that `kernels.thin` found."""

    value: float
    credits: Reals
    registers: Registers
    sides: Reals


class WalkSearch:
    """Starts from the credits that a tariff implies: each job's least cost plus price."""

    def __init__(self, incumbent: Incumbent, tariff: Tariff, budget: Budget) -> None:
        self._incumbent, self._budget, problem = incumbent, budget, incumbent.problem
        self._ticks = ticks = max(end_times(problem, incumbent.order)) + 3 * max(problem.duration)
        due = [min(due, ticks) for due in problem.due]
        self._jobs = np.column_stack([problem.release, problem.duration, problem.weight, due])
        bill = Bill(tariff)
        totals = [total / tariff.denominator for total in (0, *bill.totals)]
        price = np.interp(np.arange(ticks), np.array((0, *bill.ends), np.float64), totals)
        self._prices = np.array([-price, price])
        self._caps = self._jobs[:, WEIGHT] * (ticks - self._jobs[:, DUE])
        cheapest = [_cheapest_run(job, price) for job in self._jobs.tolist()]
        self._credits = self._first_credits = np.minimum(self._caps, cheapest)
        budget.spend(len(problem) * (20 + ticks / 600))
        self._gap = max(1, incumbent.cost - self._credits.sum() + price[-1]) / len(problem)
        self._momentum = np.zeros(len(problem))
        self._registers: Registers = ()
        self._standings: list[_Standing] = []

    def run(self, work_kept: float) -> Neighbours | None:
        """Return the best witness, once another round would leave less than `work_kept`."""
        budget, started = self._budget, time.monotonic()
        first = last = budget.work_spent
        for round_ in _ROUNDS:
            graph = self._assess(round_.slack * self._gap)
            left = budget.work_left
            if not budget.is_repeatable:
                pace = (budget.work_spent - first) / max(1e-3, time.monotonic() - started)
                left = budget.seconds_left * (1e6 if round_ is _ROUNDS[0] else min(1e6, pace))
            # The first round also builds the first graph, so the second seems dearer than it is.
            if graph is None or left < 0.7 * (budget.work_spent - last) + work_kept:
                break
            last = budget.work_spent
            flow = self._climb(graph, round_)
            if round_ is _ROUNDS[0]:
                self._registers = registers.choose(
                    self._jobs, self._credits, graph, flow, _REGISTERS
                )
        else:
            self._assess(0)
        # A value above a schedule's cost shows only that the graph lacked that schedule.
        credible = (each for each in self._standings if each.value <= self._incumbent.cost)
        best = max(credible, key=lambda each: each.value, default=None)
        return best and self._witness(best)

    def _assess(self, slack: float) -> RunGraph | None:
        """Note what the credits are worth, and return the graph of the walks within the slack."""
        jobs, credits, budget = self._jobs, self._credits, self._budget
        sides = self._standings[-1].sides if self._standings else None
        keys = self._watched(credits, sides, _PRICED_PER_TICK)
        if budget.is_spent or watching.are_too_many(jobs, keys, self._ticks):
            return None
        graph = watching.graph_of(jobs, keys, registers.names(self._registers, self._ticks), budget)
        budget.spend(watching.arcs_in(graph) / 130 + int(graph.ending[-1]) / 50)
        kernels.thin(jobs, credits, graph, float(slack), sides := np.empty((2, self._ticks)))
        cheapest = sides[0, -1]
        sides[1] -= cheapest
        self._standings.append(_Standing(credits.sum() + cheapest, credits, self._registers, sides))
        return graph

    def _climb(self, graph: RunGraph, round_: _Round) -> Reals:
        """Move the credits, and return the share of the walks that pass through each node."""
        reach, flow = round_.reach * self._gap, np.zeros(graph.ending[-1])
        low, high = (np.clip(self._credits + by, 0, self._caps) for by in (-reach, reach))
        for heat in self._gap * round_.heat * np.geomspace(1, _COOLING, _STEPS):
            if self._budget.is_spent:
                break
            self._budget.spend(watching.arcs_in(graph) / 300 + len(flow) / 50 + self._ticks / 25)
            kernels.spread(self._jobs, self._credits, graph, heat, flow)
            np.nan_to_num(flow, copy=False, posinf=0)
            runs = np.bincount(graph.job[: len(flow)], flow, len(self._jobs))
            step = heat * (1 - runs) / (1 + runs)
            kept = np.where(self._momentum * step < 0, _MOMENTUM_AT_TURN, _MOMENTUM)
            moved = np.clip(self._credits + kept * self._momentum + step, low, high)
            self._credits, self._momentum = moved, moved - self._credits
        return flow

    def _watched(self, credits: Reals, sides: Reals | None, per_tick: float) -> Numbers:
        # A job whose credit has fallen keeps its runs: at some times there may be no others.
        wishes = [(np.maximum(credits, self._first_credits), self._prices, per_tick)]
        wishes += [] if sides is None else [(credits, sides, _NEAR_PER_TICK)]
        lists = (watching.cheapest_runs(self._jobs, *w, self._gap, self._budget) for w in wishes)
        return watching.united(*lists)

    def _witness(self, best: _Standing) -> Neighbours:
        problem, horizon = self._incumbent.problem, self._ticks - 1
        scale = next((each for each in _DENOMINATORS if fits_arrays(problem, each, horizon)), 1)
        for per_tick in range(_WATCHED_PER_TICK, _PRICED_PER_TICK - 1, -3):
            keys = self._watched(best.credits, best.sides, per_tick)
            if not watching.are_too_many(self._jobs, keys, self._ticks):
                break
        multipliers = tuple(round(scale * credit) for credit in best.credits.tolist())
        watched = watching.as_stretches(keys, len(problem))
        return Neighbours(scale, horizon, multipliers, watched, best.registers)


def _cheapest_run(job: list[int], price: Reals) -> float:
    release, duration, weight, due = job
    late_by = np.maximum(0, np.arange(release + duration - due, len(price) - due))
    return float((weight * late_by + price[release + duration :] - price[release:-duration]).min())

"""Raises the cheapest walk's bound: a job that walks omit earns more, and one they repeat less.

All nearly cheapest walks have a say, which keeps the credits from swinging. The `heat` is how near.
A round builds the graph anew, thins it to the walks that matter, and moves the credits on that.
"""

import time
from dataclasses import dataclass

import numpy as np

from minsum.core.witnesses.neighbours import Neighbours, fits_arrays
from minsum.core.witnesses.tariff import Bill, Tariff
from minsum.solver.bounds.exact.guesses import end_times
from minsum.solver.bounds.neighbours import kernels, registers, watching
from minsum.solver.bounds.neighbours.kernels import RunGraph, Numbers, Reals
from minsum.solver.incumbent import Incumbent
from minsum.toolkit.budget import Budget

# Heats and slacks count in the prices' gap for each job.
_HEATS = 1.5, 1.0, 0.7, 0.5, 0.35, 0.25, 0.2
_SLACKS = np.inf, 15, 12, 10, 10, 10
_MOST_DRIFT = 12
_STEPS = 28
_ROUNDS_WITHOUT_REGISTERS = 1
_BITS = 3
_MOMENTUM, _MOMENTUM_AT_TURN = 0.9, 0.7

_PRICED_PER_TICK, _NEAR_PER_TICK, _WATCHED_PER_TICK = 10, 7, 19
"""Runs that are cheap by the prices, that lie near the best walk, and that the witness watches."""
_DENOMINATORS = 1000, 30, 1


@dataclass(frozen=True)
class _Standing:
    """Credits and registers, with their bound and the `sides` that `kernels.thin` found."""

    value: float
    credits: Reals
    registers: registers.Registers
    sides: Reals


class WalkSearch:
    """Starts from the credits that a tariff implies: each job's least cost plus price."""

    def __init__(self, incumbent: Incumbent, tariff: Tariff, budget: Budget) -> None:
        self._incumbent, self._budget, problem = incumbent, budget, incumbent.problem
        self._ends = np.array(end_times(problem, incumbent.order))
        self._ticks = ticks = int(self._ends.max()) + 3 * max(problem.duration)
        due = [min(due, ticks) for due in problem.due]
        self._jobs = np.column_stack([problem.release, problem.duration, problem.weight, due])
        bill = Bill(tariff)
        totals = [total / tariff.denominator for total in (0, *bill.totals)]
        price = np.interp(np.arange(ticks), np.array((0, *bill.ends), np.float64), totals)
        self._prices = np.array([-price, price])
        self._caps = self._jobs[:, kernels.WEIGHT] * (ticks - self._jobs[:, kernels.DUE])
        self._credits = np.minimum(self._caps, [_least(job, price) for job in self._jobs.tolist()])
        budget.spend(len(problem) * (20 + ticks / 600))
        self._gap = max(1, incumbent.cost - self._credits.sum() + price[-1]) / len(problem)
        self._first_credits = self._credits
        self._momentum = np.zeros(len(problem))
        self._registers: registers.Registers = ()
        self._sides: Reals | None = None
        self._best: _Standing | None = None

    def run(self, work_kept: float) -> Neighbours | None:
        """Return the best witness, once only `work_kept` would be left after another round."""
        started, spent, needed = time.monotonic(), self._budget.work_spent, 0.0
        for round_, slack in enumerate((*_SLACKS, 0)):
            before = self._budget.work_spent
            graph = self._assess(slack * self._gap)
            left = self._budget.work_left
            if round_ and not self._budget.is_repeatable:
                pace = (self._budget.work_spent - spent) / (time.monotonic() - started)
                left = self._budget.seconds_left * min(1e6, pace)
            if graph is None or not slack or left < needed + work_kept:
                break
            flow = self._climb(graph, round_, min(slack, _MOST_DRIFT) * self._gap)
            if round_ + 1 == _ROUNDS_WITHOUT_REGISTERS:
                quantiles = registers.end_quantiles(graph, flow, len(self._jobs))
                arguments = self._credits, quantiles, self._ticks, _BITS
                self._registers = registers.choose(self._jobs, *arguments)
            needed = self._budget.work_spent - before
        return self._best and self._witness(self._best)

    def _assess(self, slack: float) -> RunGraph | None:
        """Note what the credits are worth, and return the graph of the walks within the slack."""
        keys = self._watched(self._credits, self._sides, _PRICED_PER_TICK)
        if self._budget.is_spent or watching.are_too_many(self._jobs, keys, self._ticks):
            return None
        named = registers.names(self._registers, self._ticks)
        graph = watching.graph_of(self._jobs, keys, named, self._budget)
        self._budget.spend(watching.arcs_in(graph) / 130 + graph.ending[-1] / 50)
        kernels.thin(self._jobs, self._credits, graph, slack, sides := np.empty((2, self._ticks)))
        value = self._credits.sum() + sides[0, -1]
        sides[1] -= sides[0, -1]
        self._sides = sides
        print(
            "   ",
            "%.3f" % (100 - 100 * value / self._incumbent.cost),
            self._incumbent.cost,
            len(keys) // self._ticks,
            watching.arcs_in(graph),
            int(self._budget.work_spent),
        ) if DEBUG else 0
        if value <= self._incumbent.cost and (not self._best or value > self._best.value):
            self._best = _Standing(value, self._credits, self._registers, sides)
        return graph

    def _climb(self, graph: RunGraph, round_: int, reach: float) -> Reals:
        """Move the credits, within a reach beyond which the graph would lack runs that matter."""
        low, high = (
            np.maximum(0, self._credits - reach),
            np.minimum(self._caps, self._credits + reach),
        )
        flow = np.zeros(graph.ending[-1])
        for heat in self._gap * np.geomspace(*_HEATS[round_ : round_ + 2], _STEPS):
            if self._budget.is_spent:
                break
            self._budget.spend(watching.arcs_in(graph) / 300 + len(flow) / 50 + self._ticks / 25)
            kernels.spread(self._jobs, self._credits, graph, heat, flow)
            runs = np.nan_to_num(np.bincount(graph.job[: len(flow)], flow, len(self._jobs)))
            step = heat * (1 - runs) / (1 + runs)
            step += self._momentum * np.where(
                self._momentum * step < 0, _MOMENTUM_AT_TURN, _MOMENTUM
            )
            moved = np.clip(self._credits + step, low, high)
            self._credits, self._momentum = moved, moved - self._credits
        return flow

    def _watched(self, credits: Reals, sides: Reals | None, per_tick: float) -> Numbers:
        """Return the runs that are cheap by the prices, and those that would shorten a good walk."""
        # A job whose credit has fallen keeps its runs: at some times there may be no others.
        wishes = [(np.maximum(credits, self._first_credits), self._prices, per_tick)]
        wishes += [] if sides is None else [(credits, sides, _NEAR_PER_TICK)]
        lists = (watching.cheapest_runs(self._jobs, *w, self._gap, self._budget) for w in wishes)
        return watching.united(*lists)

    def _witness(self, best: _Standing) -> Neighbours:
        problem, horizon = self._incumbent.problem, self._ticks - 1
        scale = next((each for each in _DENOMINATORS if fits_arrays(problem, each, horizon)), 1)
        keys = self._watched(best.credits, best.sides, _WATCHED_PER_TICK)
        if watching.are_too_many(self._jobs, keys, self._ticks):
            keys = self._watched(best.credits, best.sides, _PRICED_PER_TICK)
        multipliers = tuple(round(scale * credit) for credit in best.credits.tolist())
        watched = watching.as_stretches(keys, len(problem))
        return Neighbours(scale, horizon, multipliers, watched, best.registers)


DEBUG = False


def _least(job: list[int], price: Reals) -> float:
    release, duration, weight, due = job
    late_by = np.maximum(0, np.arange(release + duration - due, len(price) - due))
    return float((weight * late_by + price[release + duration :] - price[release:-duration]).min())

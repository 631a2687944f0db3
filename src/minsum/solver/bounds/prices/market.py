"""A tariff under search: jobs shop for runs, and prices follow the demand for each piece."""

import numpy as np

from minsum.core.witnesses.tariff import Tariff
from minsum.solver.bounds.prices import kernels
from minsum.solver.bounds.prices.beam import guided_order
from minsum.solver.bounds.prices.guess import first_guess
from minsum.solver.bounds.prices.kernels import (
    COST,
    DURATION,
    HEAD,
    KNOT,
    MOMENTUM,
    PART,
    RATE,
    SHARE,
    TAIL,
    TOTAL,
)
from minsum.solver.incumbent import Incumbent
from minsum.toolkit.budget import Budget

_LEVEL = 3
"""Times the cost per tick of work, this is the price from which steps are no longer relative."""
_MOST_STEPS = 20
_SLICE_WORK = 40_000
_SMALL_MISS, _LARGE_MISS = 0.003, 0.3
_CUTS = np.arange(1, 8) / 8
_PRECISION = 10**5
_HEAT_FOR_ORDERS = 0.02


class Market:
    """Works in floats, on a clock that starts at the first release, with weights of at most 1."""

    def __init__(self, incumbent: Incumbent, trials: float) -> None:
        problem, self._cost = incumbent.problem, incumbent.cost
        self._is_step = problem.is_step
        self._origin, self._unit = min(problem.release), max(problem.weight)
        columns = zip(problem.release, problem.duration, problem.weight, problem.due, strict=True)
        rows = [(r - self._origin, p, w / self._unit, d - self._origin) for r, p, w, d in columns]
        self._jobs = np.array(rows, np.float64)
        self._level = _LEVEL * self._cost / (self._unit * sum(problem.duration))
        knots, rates = first_guess(problem, incumbent.order, self._jobs, trials)
        self._market = np.zeros((PART + 1, len(knots)))
        self._market[KNOT], self._market[RATE] = knots, rates
        self._firsts = np.zeros(len(problem) + 1, np.uint32)
        self._softness = np.zeros(len(problem))
        self._make_room(int(trials) + len(problem))
        self._best_value, self._best = 0.0, np.zeros((RATE + 1, 1))
        self._steps = 4.0
        self.trials = 0

    def settle(self, heat: float, budget: Budget) -> None:
        """Move the prices until the budget ends, and at least once."""
        value = self._scan(heat, budget)
        while True:
            before = self._market[RATE].copy()
            work = (self._listed + len(before)) / 120 + len(self._jobs) / 50
            steps = int(max(1, min(self._steps, _SLICE_WORK / work)))
            expected = kernels.ascend(*self._arrays, heat, self._level, steps)
            budget.spend(work * (steps + 1))
            if budget.is_spent:
                return
            last_value, value = value, self._scan(heat, budget)
            if value < last_value:
                self._market[MOMENTUM] *= 0.3
            # The steps saw only the listed runs. If cheaper ones appeared, they went too far.
            miss = (expected - value) / self._softness.sum()
            growth = 0.6 if miss > _SMALL_MISS else 1.2
            self._steps = min(max(2, self._steps * growth), _MOST_STEPS)
            if miss > _LARGE_MISS and steps > 2:
                self._market[RATE], self._market[MOMENTUM], self._steps = before, 0.0, 2
                value = self._scan(heat, budget)

    def refine(self, growth: float, heat: float, budget: Budget) -> None:
        """Add up to `growth` times as many knots, where demand is most uneven within a piece."""
        knots, rates = self._market[KNOT], self._market[RATE]
        lengths = np.append(np.diff(knots), np.inf)
        unevenness, cuts = self._unevenness(lengths)
        jumps = np.abs(np.diff(rates, prepend=rates[0], append=0.0))
        at_stake = jumps[:-1] + jumps[1:] + heat * rates + self._level / 50
        # More jobs wait where time is dear, so a knot there takes longer to check.
        worth = (unevenness * lengths * at_stake / np.sqrt(rates + self._level))[:-1]
        chosen = np.argsort(-worth, kind="stable")[: max(0, round(growth * len(knots)))]
        new = (knots + lengths * cuts)[chosen[worth[chosen] > 0]].round()
        finer = np.union1d(knots, new)
        self._market = self._market.take(np.searchsorted(knots, finer, "right") - 1, axis=1)
        self._market[KNOT] = finer
        budget.spend(200 + self._listed / 20 + len(finer) / 4)

    def best_tariff(self, heat: float, budget: Budget) -> Tariff:
        """Return the best prices seen, rounded too finely to matter."""
        self._scan(heat, budget)
        knots, rates = self._best.tolist()
        denominator = _PRECISION * int(knots[-1]) // self._cost + 1
        ends, whole_rates = ([self._origin], [0]) if self._origin else ([], [])
        for end, rate in zip(knots[1:], rates, strict=False):
            above, below = rate.as_integer_ratio()
            whole = (2 * above * self._unit * denominator + below) // (2 * below)
            if whole_rates and whole_rates[-1] == whole:
                ends.pop()
            else:
                whole_rates.append(whole)
            ends.append(self._origin + int(end))
        budget.spend(len(knots))
        return Tariff(denominator, tuple(ends), tuple(whole_rates))

    def suggest_order(self, budget: Budget) -> list[int] | None:
        """Return an order for a ramp that the present prices favour, if the budget allows one."""
        if not np.isfinite(self._scan(_HEAT_FOR_ORDERS, budget)):
            return None
        knots, rates, totals = self._market[[KNOT, RATE, TOTAL]]
        runs, (heads, tails) = self._runs[: self._listed], self._pieces[: self._listed].T
        prices = totals[tails] - totals[heads]
        prices += rates[tails] * runs[:, TAIL] - rates[heads] * runs[:, HEAD]
        times = np.append(knots[heads] + runs[:, HEAD], knots)
        curves = np.column_stack([times, np.append(runs[:, COST] + prices, totals)])
        budget.spend(len(curves) / 30)
        return guided_order(self._jobs, curves, self._firsts.astype(np.int64), budget)

    def _scan(self, heat: float, budget: Budget) -> float:
        while True:
            arguments = self._jobs, self._is_step, *self._arrays, heat, self._level
            value, self.trials = kernels.scan(*arguments)
            if self.trials >= 0:
                break
            self._make_room(2 * len(self._runs))
        budget.spend(20 + (self.trials + self._listed) / 100 + len(self._jobs) / 10)
        if self._best_value < value < np.inf:
            self._best_value, self._best = value, self._market[: RATE + 1].copy()
        return value

    def _unevenness(self, lengths: kernels.Reals) -> tuple[kernels.Reals, kernels.Reals]:
        """Return, for each piece, how far work runs ahead of an even pace, and the worst cut."""
        used = np.flatnonzero(self._runs[: self._listed, SHARE] > 1e-3)
        runs, pieces = self._runs[used], self._pieces[used].ravel().astype(np.intp)
        places = runs[:, [HEAD, TAIL]].ravel() / lengths[pieces]
        flows = np.outer(runs[:, SHARE], (1, -1)).ravel()
        scores = np.zeros((len(_CUTS), len(lengths)))
        # In a piece longer than a job, a cut near the edge only moves the crowd along.
        centring = np.where(lengths > self._jobs[:, DURATION].mean(), 1.0, 0.25)
        for row, cut in enumerate(_CUTS):
            ahead = np.bincount(
                pieces, flows * (np.minimum(places, cut) - places * cut), len(lengths)
            )
            has_room = lengths * min(cut, 1 - cut) >= 1
            scores[row] = np.abs(ahead) * has_room * (cut * (1 - cut)) ** centring
        return scores.max(axis=0), _CUTS[scores.argmax(axis=0)]

    def _make_room(self, rows: int) -> None:
        self._runs, self._pieces = np.empty((rows, 4)), np.empty((rows, 2), np.uint32)

    @property
    def _listed(self) -> int:
        return int(self._firsts[-1])

    @property
    def _arrays(
        self,
    ) -> tuple[kernels.Reals, kernels.Reals, kernels.Places, kernels.Places, kernels.Reals]:
        return self._market, self._runs, self._pieces, self._firsts, self._softness

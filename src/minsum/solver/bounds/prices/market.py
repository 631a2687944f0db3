"""Prices and tolls under search: jobs shop for runs, and rates follow the demand."""

from copy import copy
from typing import Self

import numpy as np

from minsum.core.witnesses.tariff import Tariff
from minsum.solver.bounds.prices import ascending, scanning
from minsum.solver.bounds.prices.beam import guided_order
from minsum.solver.bounds.prices.grid import refined
from minsum.solver.bounds.prices.guess import first_guess
from minsum.solver.bounds.prices.job_tolls import first_tolls, no_tolls
from minsum.solver.bounds.prices.tables import (
    DURATION,
    FIRST,
    KNOT,
    LAST,
    MOMENTUM,
    PART,
    RATE,
    SHARE,
    TOTAL,
    Listing,
    Place,
    Reals,
)
from minsum.solver.incumbent import Incumbent
from minsum.solver.search.orders import restricted
from minsum.toolkit.budget import Budget

_LEVEL = 3
"""Times the cost per tick of work, this is the price from which steps are no longer relative."""
_MOST_STEPS = 20
_SLICE_WORK = 40_000
_SMALL_MISS, _LARGE_MISS = 0.02, 0.3
_PRECISION = 10**5
_HEAT_FOR_ORDERS = 0.02
_JOBS_TO_SPLIT = 30


class Market:
    """Works in floats, on a clock that starts at the first release, with weights of at most 1.

    `trials` is what the core's check of the present rates would take.
    """

    def __init__(self, incumbent: Incumbent, trials: float, budget: Budget) -> None:
        whole, self._incumbent = incumbent.problem, incumbent
        self._moments = [r + p for r, p in zip(whole.release, whole.duration, strict=True)]
        self._numbers = sorted(range(len(whole)), key=self._moments.__getitem__)
        problem, self._is_step = whole.part(self._numbers), whole.is_step
        self._origin, self._unit = origin, unit = min(problem.release), max(problem.weight)
        columns = zip(problem.release, problem.duration, problem.weight, problem.due, strict=True)
        rows = [(r - origin, p, w / unit, d - origin, r - origin, np.inf) for r, p, w, d in columns]
        self._jobs = np.array(rows, np.float64)
        self._level = _LEVEL * incumbent.cost / (unit * sum(problem.duration))
        order = restricted(incumbent.order, self._numbers)
        knots, rates = first_guess(problem, order, self._jobs, trials)
        self._market = np.zeros((PART + 1, len(knots)))
        self._market[KNOT], self._market[RATE] = knots, rates
        self._use(no_tolls(self._jobs))
        self._listing = Listing.with_room(len(problem), int(trials) + len(problem), 0)
        self._best_value, self._best = 0.0, (np.zeros((RATE + 1, 1)), self._tolls[: RATE + 1])
        self._steps = 4.0
        self.trials = 0
        budget.spend(200 + 5 * len(problem))

    @property
    def value(self) -> float:
        """Return about what the best rates so far are worth."""
        return self._best_value * self._unit

    def add_tolls(self, heat: float, budget: Budget, *, is_fine: bool) -> None:
        self._scan(heat, budget)
        cheapest = self._listing.by_job(np.minimum, self._listing.totals(self._market))
        self._use(first_tolls(self._jobs, self._is_step, cheapest, is_fine=is_fine))
        budget.spend(200 + self._tolls.shape[1] / 5)

    def settle(self, heat: float, budget: Budget) -> None:
        """Move the rates until the budget ends, and at least once."""
        value = self._scan(heat, budget)
        while True:
            before = self._market[RATE].copy(), self._tolls[RATE].copy()
            sizes = self._listing.size + len(before[0]) + len(before[1]) + self._listing.terms / 2
            work = sizes / 120 + len(self._jobs) / 80
            steps = int(max(1, min(self._steps, _SLICE_WORK / work)))
            expected = self._ascend(heat, steps)
            budget.spend(work * (steps + 1))
            if budget.is_spent:
                return
            last_value, value = value, self._scan(heat, budget)
            if value < last_value:
                self._market[MOMENTUM] *= 0.3
                self._tolls[MOMENTUM] *= 0.3
            # The steps saw only the listed runs. If cheaper ones appeared, they went too far.
            miss = (expected - value) / self._listing.softness.sum()
            growth = 0.6 if miss > _SMALL_MISS else 1.2
            self._steps = min(max(2, self._steps * growth), _MOST_STEPS)
            if miss > _LARGE_MISS and steps > 2:
                self._market[RATE], self._tolls[RATE] = before
                self._market[MOMENTUM] = self._tolls[MOMENTUM] = 0.0
                self._steps = 2
                value = self._scan(heat, budget)

    def take_stock(self, heat: float, budget: Budget) -> None:
        """Value the present rates, and see how they spread the jobs."""
        self._scan(heat, budget)
        self._ascend(heat, 0)

    def refine(self, growth: float, heat: float, budget: Budget) -> None:
        usual_size = self._jobs[:, DURATION].mean()
        self._market = refined(self._market, self._listing, growth, heat, self._level, usual_size)
        budget.spend(200 + self._listing.size / 20 + self._market.shape[1] / 4)

    def widest_split(self) -> tuple[int, int] | None:
        """Return the long job that is most spread over time, and a start that divides its runs."""
        listing, best, split = self._listing, 0.0, None
        starts = listing.starts(self._market)
        for job in np.argsort(-self._jobs[:, DURATION], kind="stable")[:_JOBS_TO_SPLIT].tolist():
            runs, size = slice(*listing.firsts[job : job + 2]), self._jobs[job, DURATION]
            shares, times = listing.runs[runs, SHARE], starts[runs]
            before = np.cumsum(shares)[:-1]
            # The distance between the two sides' mean starts, times both their shares.
            apart = before * (shares * times).sum() - np.cumsum(shares * times)[:-1]
            scores = np.minimum(apart / size, before * (1 - before)) * size**1.5
            scores *= 1 + 0.1 * np.minimum(1, np.diff(times) / size)
            if len(scores) and scores.max() > best:
                best, at = scores.max(), int(scores.argmax())
                split = self._numbers[job], self._origin + int(times[at] + times[at + 1] + 1) // 2
        return split

    def narrowed(self, job: int, time: int, *, is_before: bool) -> Self:
        """Return a copy in which the job starts before the time, or else does not."""
        twin = copy(self)
        twin._jobs, twin._market, twin._tolls = map(np.copy, self._tables)
        edge = time - self._origin - is_before
        twin._jobs[self._numbers.index(job), LAST if is_before else FIRST] = edge
        return twin

    def best_tariffs(self, budget: Budget) -> tuple[Tariff, tuple[Tariff, ...]]:
        """Return the best prices seen and their tolls, if any, rounded too finely to matter."""
        market, tolls = self._best
        horizon = max(market[KNOT, -1], tolls[KNOT].max())
        denominator = _PRECISION * int(horizon) // max(1, self._incumbent.cost) + 1
        prices = self._rounded(market, self._origin, denominator)
        budget.spend(market.shape[1] + tolls.shape[1])
        if not tolls[RATE].any():
            return prices, ()
        by_job = [Tariff(denominator, (), ())] * len(self._jobs)
        rows = tolls.reshape(RATE + 1, len(self._jobs), -1)
        for job in np.flatnonzero(rows[RATE].any(axis=1)).tolist():
            number = self._numbers[job]
            moment = min(self._moments[number], self._origin + int(rows[KNOT, job, 0]))
            by_job[number] = self._rounded(rows[:, job], moment, denominator)
        return prices, tuple(by_job)

    def ranking(self) -> list[int]:
        """Return the jobs by the mean time of their runs."""
        listing = self._listing
        shared = listing.runs[: listing.size, SHARE] * listing.starts(self._market)
        middles = listing.by_job(np.add, shared) + self._jobs[:, DURATION] / 2
        return [self._numbers[job] for job in np.argsort(middles, kind="stable")]

    def beam_order(self, budget: Budget) -> list[int] | None:
        """Return an order for a ramp that the present prices favour, if the budget allows one."""
        plain = copy(self)
        plain._use(no_tolls(self._jobs))
        if not np.isfinite(plain._scan(_HEAT_FOR_ORDERS, budget)):
            return None
        market, listing = plain._market, plain._listing
        times = np.append(listing.starts(market), market[KNOT])
        curves = np.column_stack([times, np.append(listing.totals(market), market[TOTAL])])
        budget.spend(len(curves) / 30)
        order = guided_order(self._jobs, curves, listing.firsts.astype(np.int64), budget)
        return order and [self._numbers[job] for job in order]

    def _rounded(self, pieces: Reals, first: int, denominator: int) -> Tariff:
        """Return these pieces as a tariff that is free until `first`."""
        knots, rates = pieces.tolist()
        ends, whole_rates = ([first], [0]) if first else ([], [])
        for end, rate in zip(knots[1:], rates, strict=False):
            above, below = rate.as_integer_ratio()
            whole = (2 * above * self._unit * denominator + below) // (2 * below)
            # A toll's first end is its moment, and must stay.
            if len(ends) > 1 and whole_rates[-1] == whole:
                ends.pop()
            else:
                whole_rates.append(whole)
            ends.append(self._origin + int(end))
        while whole_rates and not whole_rates[-1]:
            del ends[-1], whole_rates[-1]
        return Tariff(denominator, tuple(ends), tuple(whole_rates))

    def _use(self, tolls: Reals) -> None:
        self._tolls, self._by_knot = tolls, np.argsort(tolls[KNOT], kind="stable").astype(Place)

    def _ascend(self, heat: float, steps: int) -> float:
        return ascending.ascend(*self._tables, self._listing, heat, self._level, steps)

    def _scan(self, heat: float, budget: Budget) -> float:
        """Return the present bound, and list the runs afresh."""
        jobs, market, tolls = self._tables
        ascending.add_up(market, market.shape[1])
        ascending.add_up(tolls, tolls.shape[1] // len(jobs))
        while True:
            listing = self._listing
            runs, terms = len(listing.runs), len(listing.term_pieces)
            arguments = market, tolls, self._by_knot, listing, heat, self._level
            value, self.trials, steps = scanning.scan(jobs, self._is_step, *arguments)
            if steps < 0:
                runs *= 2
            elif (needed := scanning.locate(jobs, market, tolls, listing)) > terms:
                terms = 2 * needed
            else:
                break
            self._listing = Listing.with_room(len(jobs), runs, terms)
        sizes = steps + listing.size + listing.terms + tolls.shape[1] + market.shape[1]
        budget.spend(20 + sizes / 90 + len(jobs) / 8)
        if self._best_value < value < np.inf:
            self._best_value, self._best = (
                value,
                (market[: RATE + 1].copy(), tolls[: RATE + 1].copy()),
            )
        return value

    @property
    def _tables(self) -> tuple[Reals, Reals, Reals]:
        return self._jobs, self._market, self._tolls

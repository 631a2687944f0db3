"""Section 4's LP for one group: program (1) with starts on each class's grid.

Jobs of one size and weight share a backlog, which pays for every step that it waits. What is left
at the horizon overflows at no price, so the duals hold whatever the horizon.
"""

from bisect import bisect_left
from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from fractions import Fraction
from itertools import accumulate, pairwise

from minsum.core.errors import CheckFailed
from minsum.core.lemmas.relaxation import NAME
from minsum.core.lemmas.values import FractionalSchedule, Piece, RoundedInstance
from minsum.core.lemmas.waiting import total_charge
from minsum.core.numbers import Exact, round_up
from minsum.core.problem import Problem
from minsum.core.witnesses.aligned import AlignedPrices, SizeClass
from minsum.core.witnesses.base import Meter
from minsum.paper.canonical import by_weight, refill
from minsum.paper.lp import Answer, LinearProgram, require_time
from minsum.paper.masses import snap
from minsum.paper.relaxation import OVERCOUNT, Period, Rates, tariff
from minsum.toolkit.budget import Budget

LARGEST_PROGRAM = 2_000_000
LARGEST_SHARED_PROGRAM = 200_000
NOISE = 1e-6

Grids = Mapping[int, int]
"""The grid of each size."""


class TooLarge(Exception):
    """A busy period's LP would have too many entries."""


@dataclass(frozen=True)
class GroupPeriod(Period):
    witness: AlignedPrices


def solve_group(
    problem: Problem, rounded: RoundedInstance, grids: Grids, group: list[int], budget: Budget
) -> Iterator[GroupPeriod]:
    """Yield the busy periods of a group, which is given in order of release."""
    first = at_least = 0
    while first < len(group):
        horizon, last, largest, busy = at_least, first, 0, 0
        # Overflow is placed after the last slot that starts before the horizon.
        while last < len(group) and (
            last == first or rounded.release[group[last]] < horizon + 3 * largest
        ):
            size = rounded.size[group[last]]
            busy = round_up(max(busy, rounded.release[group[last]]), grids[size]) + size
            horizon, last, largest = max(horizon, busy), last + 1, max(largest, size)
        jobs = tuple(group[first:last])
        if period := _solve(jobs, problem.part(jobs), rounded.part(jobs), grids, horizon, budget):
            yield period
            first, at_least = last, 0
        else:
            at_least = 2 * horizon - rounded.release[jobs[0]]


def blocking_costs(rounded: RoundedInstance, size: int, grid: int) -> Counter[int]:
    """Return what a slot of this size, by its start, costs the smaller jobs released in it."""
    costs: Counter[int] = Counter()
    for job, release in enumerate(rounded.release):
        if rounded.size[job] < size:
            for start in range(round_up(release - size + 1, grid), release + 1, grid):
                costs[start] += rounded.blocking_cost(job, start + size)
    return costs


def _solve(
    jobs: tuple[int, ...],
    problem: Problem,
    rounded: RoundedInstance,
    grids: Grids,
    horizon: int,
    budget: Budget,
) -> GroupPeriod | None:
    """Take answers until the exact primal and dual agree. Return None if jobs overflow."""
    classes = tuple(SizeClass(size, grids[size]) for size in sorted(set(rounded.size)))
    for fractional, denominator, rates in _solutions(rounded, grids, horizon, budget):
        if fractional is None:
            return None
        value = total_charge(rounded, fractional, fractional.pieces)
        witness = AlignedPrices(classes, tariff(denominator, rates), exchanges=False)
        dual = Fraction(OVERCOUNT * witness.bound(problem, Meter()))
        # FIT never uses up both of a job's charges, which leaves room for the solver's error.
        if value <= dual + sum(map(rounded.least_cost, range(len(jobs)))):
            return GroupPeriod(jobs, rounded, fractional, value, rates, dual, witness)
    raise CheckFailed(NAME, f"no LP back end solved the program for {len(jobs)} jobs")


def _solutions(
    rounded: RoundedInstance, grids: Grids, horizon: int, budget: Budget
) -> Iterator[tuple[FractionalSchedule | None, int, Rates]]:
    if len(rounded) == 1:
        yield FractionalSchedule(1, (Piece(0, horizon - rounded.size[0], horizon, 1),)), 1, []
        return
    program = _Program(rounded, grids, horizon, budget)
    for answer in program.lp.answers(budget):
        overflows = sum(answer.values[column] for column in program.overflows) > NOISE
        yield None if overflows else program.exact_schedule(answer.values), *program.rates(answer)


class _Program:
    def __init__(
        self, rounded: RoundedInstance, grids: Grids, horizon: int, budget: Budget
    ) -> None:
        self._rounded, self._grids, self._horizon = rounded, grids, horizon
        self.lp = LinearProgram()
        self.overflows: list[int] = []
        arrivals: dict[int, dict[int, Counter[int]]] = {}
        for release, size, weight in zip(
            rounded.release, rounded.size, rounded.weight, strict=True
        ):
            pool = arrivals.setdefault(size, {}).setdefault(weight, Counter())
            pool[round_up(release, grids[size])] += 1
        starts = {
            size: range(min(map(min, pools.values())), horizon, grids[size])
            for size, pools in arrivals.items()
        }
        span, finest = horizon - rounded.release[0], grids[min(starts)]
        entries = sum(
            span // grids[size] * (size // finest + 4 * len(pools))
            for size, pools in arrivals.items()
        )
        if entries > (LARGEST_PROGRAM if len(starts) == 1 else LARGEST_SHARED_PROGRAM):
            raise TooLarge
        require_time(budget, entries)

        self._times = sorted({t + at for size in starts for t in starts[size] for at in (0, size)})
        self._capacity = [self.lp.at_most(1) for _ in self._times[1:]]
        self._slots: list[tuple[int, int, int]] = []
        for size, pools in arrivals.items():
            hubs = {start: self.lp.equal_to(0) for start in starts[size]}
            for weight, counts in pools.items():
                self._add_backlog(weight * grids[size], counts, hubs)
            blocking = blocking_costs(rounded, size, grids[size])
            for start, hub in hubs.items():
                used = [(self._capacity[cell], 1) for cell in self._cells(start, size)]
                self._slots.append(
                    (size, start, self.lp.column(blocking[start], [(hub, -1), *used]))
                )

    def _cells(self, start: int, size: int) -> range:
        return range(bisect_left(self._times, start), bisect_left(self._times, start + size))

    def _add_backlog(self, step_cost: int, arrivals: Counter[int], hubs: dict[int, int]) -> None:
        lp, first = self.lp, min(arrivals)
        rows = {start: lp.equal_to(arrivals[start]) for start in hubs if start >= first}
        for start, row in rows.items():
            lp.column(0, [(row, 1), (hubs[start], 1)])
        for row, following in pairwise(rows.values()):
            lp.column(step_cost, [(row, 1), (following, -1)])
        self.overflows.append(lp.column(step_cost, [(max(rows.values()), 1)]))

    def exact_schedule(self, values: Sequence[float]) -> FractionalSchedule:
        """Hand each class's mass out by priority, scaled down if noise overfills the machine."""
        rounded = self._rounded
        whole, masses = snap(values)
        used = [(size, start, masses[at]) for size, start, at in self._slots if at in masses]
        changes = [0] * len(self._times)
        for size, start, mass in used:
            cells = self._cells(start, size)
            changes[cells.start] += mass
            changes[cells.stop] -= mass
        whole = max(whole, *accumulate(changes))

        priority, left = by_weight(rounded), [whole] * len(rounded)
        pieces: list[Piece] = []
        for size in set(rounded.size):
            cells_of_size = {(start, start + size): mass for of, start, mass in used if of == size}
            spare = round_up(self._horizon + max(rounded.size), self._grids[size])
            cells_of_size[spare, spare + size] = whole
            members = [job for job, of in enumerate(rounded.size) if of == size]
            pieces += refill(priority, members, cells_of_size, left)
        return FractionalSchedule(whole, tuple(pieces))

    def rates(self, answer: Answer) -> tuple[int, Rates]:
        """Return a denominator so large that rounding to it costs little, and the prices."""
        denominator = 1 << (1024 * (self._times[-1] - self._times[0])).bit_length()
        duals: list[Exact] = [max(0, -answer.dual(row)) for row in self._capacity]
        cells = zip(pairwise(self._times), duals, strict=True)
        return denominator, [(a, b, dual * denominator // (b - a)) for (a, b), dual in cells]

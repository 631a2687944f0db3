"""Solve the LP, one busy period at a time, and keep exact masses and prices."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from fractions import Fraction
from math import gcd

from minsum.core.errors import CheckFailed, InputError
from minsum.core.lemmas.relaxation import NAME, lp_value
from minsum.core.lemmas.values import FractionalSchedule, Piece, RoundedInstance
from minsum.core.numbers import round_up, show
from minsum.core.problem import Problem
from minsum.core.witnesses.aligned import AlignedPrices, SizeClass
from minsum.core.witnesses.base import Meter
from minsum.core.witnesses.tariff import Tariff
from minsum.paper.lp import Answer
from minsum.paper.masses import exact_schedule
from minsum.paper.program import Program
from minsum.toolkit.budget import Budget

SMALL_PROGRAM = 40_000
SMALL_PER_JOB = 400
LARGEST_PROGRAM = 20_000_000
RELATIVE_ERROR = Fraction(1, 10**7)
OVERCOUNT = 4
"""For flow time, the LP doubles time and counts each wait twice."""

Rates = list[tuple[int, int, int]]
"""Priced stretches of time in order: start, end, and the numerator of the rate."""


@dataclass(frozen=True)
class Period:
    """Jobs that the LP finishes before the next job arrives, numbered afresh in `rounded`.

    `value` charges each piece at its cell's end. `dual` is the exact bound that `rates` give.
    """

    jobs: tuple[int, ...]
    rounded: RoundedInstance
    fractional: FractionalSchedule
    value: Fraction
    rates: Rates
    dual: Fraction


class Relaxation:
    """The LP of one instance. Without an epsilon, it is the full LP if that is small.

    Broadcast has its own `program`, `primal` and `dual`.
    """

    def __init__(
        self, problem: Problem, rounded: RoundedInstance, epsilon: Fraction | None, budget: Budget
    ) -> None:
        self._problem, self._rounded, self.budget = problem, rounded, budget
        self._arrivals = sorted(range(len(rounded)), key=rounded.release.__getitem__)
        self._volume = sum(rounded.size)
        # Only busy time has a price, so rounding the rates costs the bound far less than a unit.
        self.denominator = 1 << (1024 * self._volume).bit_length()
        self.epsilon = self._choose_epsilon(epsilon)

    def periods(self) -> Iterator[Period]:
        first = at_least = 0
        while first < len(self._arrivals):
            last, horizon = self._busy_period(first, at_least)
            jobs = tuple(self._arrivals[first:last])
            period = self._without_conflicts(jobs) or self._solve(jobs, horizon)
            pieces = period.fractional.pieces
            overflow = sum(piece.mass for piece in pieces if piece.start == horizon)
            if overflow <= period.fractional.denominator:
                yield period
                first = last
            else:
                at_least = 2 * horizon - period.rounded.release[0]

    def witness(self, rates: Rates) -> AlignedPrices:
        return self._prices(self._rounded, rates)

    def program(
        self, problem: Problem, rounded: RoundedInstance, horizon: int, reluctance: Fraction
    ) -> Program:
        return Program(rounded, horizon, self.epsilon, reluctance, self.budget)

    def primal(
        self, problem: Problem, program: Program, values: Sequence[float]
    ) -> tuple[Fraction, FractionalSchedule]:
        """Return an exactly feasible solution near a solver's, after its value."""
        fractional = exact_schedule(program, values)
        return lp_value(program.rounded, fractional), fractional

    def dual(self, problem: Problem, rounded: RoundedInstance, rates: Rates) -> Fraction:
        return self._prices(rounded, rates).dual_value(problem, Meter())

    def _prices(self, rounded: RoundedInstance, rates: Rates) -> AlignedPrices:
        classes = tuple(SizeClass(size, size) for size in sorted(set(rounded.size)))
        return AlignedPrices(classes, tariff(self.denominator, rates), rounded.exchanges)

    def _choose_epsilon(self, epsilon: Fraction | None) -> Fraction:
        rounded = self._rounded
        if rounded.is_step:
            return Fraction(0)  # A step is flat on each node, so compressing loses nothing.
        first = slots = 0
        while first < len(rounded):
            last, horizon = self._busy_period(first, 0)
            for job in self._arrivals[first:last]:
                late = max(0, horizon - rounded.due[job]) // rounded.size[job]
                slots += min(late, late.bit_length() // epsilon) if epsilon else late
            first = last
        if epsilon is None:
            return Fraction(slots > min(SMALL_PROGRAM, SMALL_PER_JOB * (len(rounded) + 10)))
        if slots > LARGEST_PROGRAM:
            raise InputError(
                f"with epsilon {show(epsilon)} the LP would have over {LARGEST_PROGRAM:,} "
                "variables; choose a larger epsilon, or leave it out"
            )
        return epsilon

    def _busy_period(self, first: int, at_least: int) -> tuple[int, int]:
        """Return where the period's arrivals end, and a horizon with one free slot after it."""
        rounded = self._rounded
        busy = horizon = largest = 0
        for last in range(first, len(rounded)):
            job = self._arrivals[last]
            if last > first and rounded.release[job] >= horizon + largest:
                return last, horizon
            size = rounded.size[job]
            busy = round_up(max(busy, rounded.release[job]), size) + size
            largest = max(largest, size)
            horizon = round_up(max(busy, at_least), largest)
        return len(rounded), horizon

    def _without_conflicts(self, jobs: tuple[int, ...]) -> Period | None:
        """Spare the solver where each job can take its first slot, and blocks no other."""
        release, size = self._rounded.release, self._rounded.size
        ends = [round_up(release[job], size[job]) + size[job] for job in jobs]
        if any(release[job] < end for job, end in zip(jobs[1:], ends, strict=False)):
            return None
        rounded = self._rounded.part(jobs)
        pieces = (Piece(job, end - rounded.size[job], end, 1) for job, end in enumerate(ends))
        fractional = FractionalSchedule(1, tuple(pieces))
        dual = self.dual(self._problem.part(jobs), rounded, [])
        return Period(jobs, rounded, fractional, lp_value(rounded, fractional), [], dual)

    def _solve(self, jobs: tuple[int, ...], horizon: int) -> Period:
        """Take answers until the exact primal and dual agree, and keep the best of each."""
        rounded, problem, count = self._rounded.part(jobs), self._problem.part(jobs), len(jobs)
        reluctance = Fraction(1, 16 * len(self._rounded))
        program = self.program(problem, rounded, horizon, reluctance)
        # Over all periods these allowances stay below one unit of cost.
        allowance = 2 * count * reluctance + Fraction(sum(rounded.size), 8 * self._volume)
        factor = 1 + self.epsilon + (0 if rounded.is_step else RELATIVE_ERROR)
        primals: list[tuple[Fraction, FractionalSchedule]] = []
        duals: list[tuple[Fraction, Rates]] = []
        for answer in program.lp.answers(self.budget):
            rates = self._rates(program, answer)
            primals.append(self.primal(problem, program, answer.values))
            duals.append((self.dual(problem, rounded, rates), rates))
            value, fractional = min(primals, key=lambda primal: primal[0])
            dual, rates = max(duals)
            if value <= factor * dual + allowance:
                break
        if not primals:
            raise CheckFailed(NAME, f"no LP back end solved the program for {count} jobs")
        return Period(jobs, rounded, fractional, value, rates, dual)

    def _rates(self, program: Program, answer: Answer) -> Rates:
        rates: Rates = []
        for index, row in sorted(program.capacity.items()):
            if (dual := answer.dual(row)) < 0:
                leaf = program.tree.leaves[index]
                rates.append((leaf.start, leaf.end, -dual * self.denominator // leaf.length))
        return rates


def tariff(denominator: int, rates: Iterable[Sequence[int]]) -> Tariff:
    """Return the shortest tariff with these rates, given as start, end and numerator, in order."""
    ends: list[int] = []
    steps: list[int] = []
    for start, end, rate in rates:
        for until, step in ((start, 0), (end, rate)):
            if steps and steps[-1] == step:
                ends[-1] = until
            elif until > (ends[-1] if ends else 0):
                ends.append(until)
                steps.append(step)
    common = gcd(denominator, *steps)
    return Tariff(denominator // common, tuple(ends), tuple(step // common for step in steps))

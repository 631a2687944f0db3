"""Witnesses that no solver would make: drawn at random, then pushed towards a higher bound.

A *maker* builds a witness from a problem and a function `pick`, for which `pick(n)` is a choice
from 0 up to n - 1. The same choices give the same witness, so a search can change one at a time.
"""

from collections import defaultdict
from collections.abc import Callable
from dataclasses import replace
from itertools import accumulate, count
from random import Random
from typing import TypeVar

from minsum.core.errors import Rejected
from minsum.core.problem import Problem
from minsum.core.witnesses.base import Meter, Witness
from minsum.core.witnesses.branch import Branch
from minsum.core.witnesses.exchanges import end_range, run_end
from minsum.core.witnesses.neighbours import Neighbours, Stretch
from minsum.core.witnesses.only import Only
from minsum.core.witnesses.prices import Prices
from minsum.core.witnesses.routes import Memory, Routes, Sieve
from minsum.core.witnesses.subsets import Subsets
from minsum.core.witnesses.tariff import Tariff
from minsum.core.witnesses.tolls import Tolls
from minsum.core.workshop.problem import Workshop

Pick = Callable[[int], int]
Seen = TypeVar("Seen", bound=Problem)
Made = TypeVar("Made", bound=Witness)

SCALE = 4
"""The denominator of all prices."""


def strongest(make: Callable[[Seen, Pick], Made], problem: Seen, tries: int) -> tuple[int, Made]:
    """Return the highest bound that was found, and its witness. A rejected one gives 0."""
    dice = Random(repr(problem))

    def attempt(choices: dict[int, float]) -> tuple[int, Made]:
        places = count()
        witness = make(problem, lambda width: int(choices[next(places)] * width))
        try:
            return witness.bound(problem, Meter()), witness
        except Rejected:
            return 0, witness

    choices: dict[int, float] = defaultdict(dice.random)
    best = attempt(choices)
    for _ in range(tries):
        changed = defaultdict(dice.random, choices)
        for place in dice.choices(range(len(choices)), k=dice.choice((1, 2, 4))):
            changed[place] = dice.choice((0, dice.random()))
        if (found := attempt(changed))[0] >= best[0]:
            best, choices = found, changed
    return best


def prices(problem: Problem, pick: Pick) -> Prices:
    return Prices(_tariff(problem, pick, 0, periods=len(problem) + 1))


def tolls(problem: Problem, pick: Pick) -> Tolls:
    def toll(job: int) -> Tariff:
        moment = problem.release[job] + problem.duration[job] - pick(problem.duration[job])
        rest = _tariff(problem, pick, moment, periods=1)
        return Tariff(SCALE, (moment, *rest.ends), (0, *rest.rates))

    return Tolls(_tariff(problem, pick, 0, periods=2), tuple(map(toll, range(len(problem)))))


def branch(problem: Problem, pick: Pick) -> Branch:
    job = pick(len(problem))
    time = problem.release[job] + 1 + pick(sum(problem.duration))
    return Branch(job, time, tolls(problem, pick), tolls(problem, pick))


def neighbours(problem: Problem, pick: Pick) -> Neighbours:
    """A multiplier is about what its job adds to some order. Most runs are watched."""
    jobs, latest = range(len(problem)), end_range(problem)[1]
    order = sorted(jobs, key=lambda job: problem.due[job] + pick(2 * problem.duration[job]))

    def cost_without(omitted: int | None) -> int:
        free = total = 0
        for job in (job for job in order if job != omitted):
            free = run_end(free, problem.release[job], problem.duration[job])
            total += problem.cost(job, free)
        return SCALE * total

    def stretch(job: int) -> Stretch:
        first, last = pick(latest + 1), pick(latest + 1)
        return Stretch(job, first * (pick(4) == 3), last if pick(4) == 3 else latest)

    def register() -> tuple[Stretch, ...]:
        """It names some jobs in turn, each until the next takes over."""
        named = [job for job in order if pick(2)]
        firsts = accumulate((1 + pick(2 * problem.duration[job]) for job in named), initial=0)
        return tuple(Stretch(job, first, latest) for job, first in zip(named, firsts, strict=False))

    multipliers = tuple(cost_without(None) - cost_without(job) + pick(4 * SCALE) for job in jobs)
    watched = tuple(stretch(job) for job in jobs if pick(8))
    registers = tuple(register() if pick(2) else (stretch(job),) for job in jobs)
    horizon = latest if pick(4) else pick(latest + 1)
    return Neighbours(SCALE, horizon, multipliers, watched, registers[: pick(7)])


def only(workshop: Workshop, pick: Pick) -> Only:
    """Its setups are the real ones or shorter, and the core must refuse those that are too long."""
    rules = workshop.rules
    jobs = tuple(job for job in range(len(workshop)) if pick(3))

    def setup(family: int, job: int) -> int:
        real = rules.setup_time(family, job)
        return min(real, pick(2 * real + 1))

    setups = tuple(tuple(setup(family, job) for job in jobs) for family in range(rules.families))
    return Only(jobs, setups, Subsets(workshop.ceiling))


def routes(workshop: Workshop, pick: Pick, cost: int) -> Routes:
    """Claim this cost, through an arbitrary stage and then one that remembers most jobs."""
    rules, jobs = workshop.rules, tuple(range(len(workshop)))
    links = sum(map(len, rules.after))

    def stage(memories: tuple[Memory, ...]) -> Sieve:
        multipliers = tuple(pick(SCALE * (cost + 1)) for _ in jobs)
        return Sieve(multipliers, tuple(pick(2) * pick(SCALE) for _ in range(links)), memories)

    first = stage(tuple(Memory(j, tuple(k for k in jobs if pick(2))) for j in jobs if pick(2)))
    full = stage(tuple(Memory(job, jobs) for job in jobs if pick(8)))
    # With equal multipliers as high as the cost, a route gains by no omission.
    last = replace(full, multipliers=(SCALE * cost,) * len(jobs), link_prices=(0,) * links)
    longest = max(rules.setup_time(family, job) for family in range(rules.families) for job in jobs)
    span = sum(workshop.duration) + longest * len(jobs) + max((0, *rules.calendar.marks))
    horizon = max(workshop.opens) + min(span, pick(3 * span))
    return Routes(cost, SCALE, horizon, (first, full, last))


def _tariff(problem: Problem, pick: Pick, start: int, periods: int) -> Tariff:
    """Under a step a job pays its weight just once, so time must be cheap."""
    longest, heaviest = max(problem.duration), max(problem.weight)
    highest = SCALE * heaviest // (min(problem.duration) if problem.is_step else 1)
    lengths = [1 + pick(longest) for _ in range(periods)]
    rates = tuple(pick(1 + pick(highest + 2)) for _ in lengths)
    return Tariff(SCALE, tuple(start + end for end in accumulate(lengths)), rates)

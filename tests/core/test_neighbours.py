"""The witness `neighbours`: it gives what docs/neighbours.md says, and never too much."""

from dataclasses import replace
from functools import cache
from itertools import permutations
from random import Random

import pytest

from minsum.core.errors import Rejected
from minsum.core.problem import Problem
from minsum.core.witnesses import neighbours_numpy
from minsum.core.witnesses.base import Meter
from minsum.core.witnesses.exchanges import is_ruled_out
from minsum.core.witnesses.neighbours import Neighbours, Stretch

PAIR = Problem(release=(0, 0), duration=(1, 2), weight=(2, 1), due=(0, 0))
BOTH = Stretch(0, 0, 9), Stretch(1, 0, 9)
WITNESS = Neighbours(1, 9, (8, 5), BOTH, ((BOTH[0],), (BOTH[1],)))


def tied_problem(draw):
    """Return up to five jobs with very few distinct numbers."""
    count, spread, longest = draw.randint(1, 5), draw.choice([0, 2, 7]), draw.randint(1, 3)
    release = [draw.randint(0, spread) for _ in range(count)]
    duration, weight = ([draw.randint(1, most) for _ in release] for most in (longest, 3))
    due = [time + draw.choice([0, draw.randint(0, 6)]) for time in release]
    return Problem(*map(tuple, (release, duration, weight, due)))


def any_witness(draw, problem):
    jobs, scale, horizon = range(len(problem)), draw.randint(1, 3), draw.randint(0, 16)

    def stretch(job):
        first = draw.choice([0, 0, draw.randint(0, 12)])
        return Stretch(job, first, draw.choice([99, 99, first + draw.randint(-3, 9)]))

    registers = tuple(
        tuple(stretch(draw.choice(jobs)) for _ in range(draw.randint(0, 3)))
        for _ in range(draw.randint(0, 4))
    )
    multipliers = tuple(draw.randint(-2, 25 * scale) for _ in jobs)
    watched = tuple(stretch(job) for job in jobs for _ in range(draw.choice([0, 1, 1, 1, 2])))
    return Neighbours(scale, horizon, multipliers, watched, registers)


def optimum(problem):
    def cost(order):
        free = total = 0
        for job in order:
            free = max(free, problem.release[job]) + problem.duration[job]
            total += problem.cost(job, free)
        return total

    return min(map(cost, permutations(range(len(problem)))))


def as_defined(witness, problem):
    """Follow the definition word for word, from the front."""
    scale, horizon = witness.denominator, witness.horizon
    credit = [
        max(0, min(multiplier, scale * problem.cost(job, horizon + 1)))
        for job, multiplier in enumerate(witness.multipliers)
    ]

    def named(time):
        holding = ([s.job for s in each if s.first <= time <= s.last] for each in witness.registers)
        return [jobs[-1] if jobs else None for jobs in holding]

    def successors(free, last, is_watched, are_set, job):
        size, release = problem.duration[job], problem.release[job]
        for start in range(max(free, release), horizon - size + 1):
            end = start + size
            own = {bit for bit, name in enumerate(named(end)) if name == job}
            if not any(s.job == job and s.first <= end <= s.last for s in witness.watched):
                yield end, job, False, frozenset()
            elif start == release:
                yield end, job, True, frozenset(own)
            elif start == free and all(named(start)[bit] != job for bit in are_set):
                kept = {bit for bit in are_set if named(start)[bit] == named(end)[bit]}
                began = free - problem.duration[last]
                if not (is_watched and is_ruled_out(problem, began, last, job)):
                    yield end, job, True, frozenset(own | kept)

    @cache
    def cheapest(*state):
        runs = (run for job in range(len(problem)) for run in successors(*state, job))
        values = (scale * problem.cost(r[1], r[0]) - credit[r[1]] + cheapest(*r) for r in runs)
        return min((0, *values))

    return max(0, -(-(sum(credit) + cheapest(0, None, False, frozenset())) // scale))


@pytest.mark.parametrize("cells", [1, 20, 2**16])
def test_any_values_give_the_defined_bound(cells, monkeypatch):
    """That holds however many ticks are handled at once."""
    monkeypatch.setattr(neighbours_numpy, "_CELLS", cells)
    draw, above_zero = Random(cells), 0
    for _ in range(300):
        problem = tied_problem(draw)
        witness = any_witness(draw, problem)
        bound = witness.bound(problem, Meter())
        assert bound == as_defined(witness, problem) <= optimum(problem)
        above_zero += bound > 0
    assert above_zero > 30


def test_values_just_within_64_bits_stay_exact():
    """The room is shared out between the weights and the denominator in any way."""
    draw = Random(2)
    for _ in range(150):
        small = tied_problem(draw)
        witness = any_witness(draw, small)
        room = (2**59 - 1) // (max(small.weight) * witness.denominator * (witness.horizon + 1) ** 2)
        factor = min(room, 2 ** draw.randint(15, 60))
        problem = replace(small, weight=tuple(weight * factor for weight in small.weight))
        witness = replace(
            witness,
            denominator=witness.denominator * (room // factor),
            multipliers=tuple(multiplier * room for multiplier in witness.multipliers),
        )
        assert witness.bound(problem, Meter()) == as_defined(witness, problem)


def test_climbing_reaches_the_optimum_and_never_passes_it():
    """Arbitrary multipliers are seldom good enough to show a fault."""
    draw, reached = Random(1), 0
    for _ in range(30):
        problem = tied_problem(draw)
        best = witness = replace(any_witness(draw, problem), horizon=22)
        value, limit = 0, optimum(problem)
        for _ in range(60):
            if (bound := witness.bound(problem, Meter())) >= value:
                best, value = witness, bound
            moved = (m + draw.randint(-4, 3) * draw.randint(0, 1) for m in best.multipliers)
            witness = replace(best, multipliers=tuple(moved))
        assert value <= limit
        reached += value == limit > 0
    assert reached > 5


def test_watching_and_registers_each_raise_the_bound():
    """Left alone, the walk repeats the short job; with the pair rule, it still alternates."""
    generous = replace(WITNESS, multipliers=(12, 9))
    witnesses = replace(generous, watched=()), replace(generous, registers=()), generous
    unwatched, watched, remembered = (each.bound(PAIR, Meter()) for each in witnesses)
    assert unwatched <= watched <= remembered == optimum(PAIR) == 5
    assert unwatched < remembered


def test_times_beyond_the_horizon_may_be_of_any_size():
    """Such a job has no run, and gives its credit."""
    far = Problem((0, 0, 10**40), (1, 10**30, 1), (2, 1, 1), (0, 0, 10**40))
    witness = Neighbours(1, 9, (2, 10**50, 7), (Stretch(1, 0, 10**60), Stretch(2, 10**60, 0)), ())
    assert witness.bound(far, Meter()) == 2 + 10
    assert Neighbours(1, 9, (), (), ((),)).bound(PAIR.part(()), Meter()) == 0


@pytest.mark.parametrize(
    ("change", "reason"),
    [
        ({"denominator": 0}, "the denominator 0 or"),
        ({"horizon": -1}, "the horizon -1"),
        ({"multipliers": (1,)}, "1 multipliers for 2 jobs"),
        ({"registers": ((),) * 7}, "more than 6 registers"),
        ({"watched": (Stretch(2, 0, 1),)}, "unknown job"),
        ({"registers": ((Stretch(-1, 0, 1),),)}, "unknown job"),
        ({"registers": ((Stretch(0, -1, 1),),)}, "before time 0"),
        ({"denominator": 2**59}, "over 64 bits"),
        ({"horizon": 10**8}, "over .* steps"),
    ],
)
def test_a_malformed_witness_is_rejected(change, reason):
    """Each for its own reason."""
    with pytest.raises(Rejected, match=reason):
        replace(WITNESS, **change).bound(PAIR, Meter())


def test_it_says_nothing_about_a_step():
    """There a late job need not run."""
    with pytest.raises(Rejected, match="says nothing about this objective"):
        WITNESS.bound(replace(PAIR, is_step=True), Meter())

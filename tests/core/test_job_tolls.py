from itertools import accumulate, permutations
from random import Random

import pytest

from minsum import Rejected
from minsum.core.problem import Problem
from minsum.core.witnesses.base import Meter
from minsum.core.witnesses.branch import Branch
from minsum.core.witnesses.busy_time import BusyTime
from minsum.core.witnesses.tariff import Tariff
from minsum.core.witnesses.tolls import Tolls

SCALE, HORIZON = 2, 60
FREE = Tariff(1, (), ())


def any_problem(dice):
    count, is_step = dice.randint(1, 4), dice.random() < 0.3
    release = tuple(dice.choices(range(9), k=count))
    size = tuple(dice.choices((1, 1, 2, 3, 9), k=count))
    room = (p * is_step + dice.choice((0, 0, 2, 7)) for p in size)
    due = tuple(map(sum, zip(release, room, strict=True)))
    return Problem(release, size, tuple(dice.choices((1, 2, 5), k=count)), due, is_step)


def any_tolls(dice, problem):
    def tariff(first_end, first_rate, highest):
        lengths = [dice.randint(1, first_end), *dice.choices((1, 2, 3, 8), k=dice.randint(0, 3))]
        rates = first_rate, *(dice.randint(0, highest) for _ in lengths[1:])
        return Tariff(SCALE, tuple(accumulate(lengths)), rates)

    tolls = (
        tariff(r + p, 0, 2 * w * SCALE) if dice.random() < 0.8 else Tariff(SCALE, (), ())
        for r, p, w in zip(problem.release, problem.duration, problem.weight, strict=True)
    )
    highest = dice.choice((0, 2, 9))
    return Tolls(tariff(9, dice.randint(0, highest), highest), tuple(tolls))


def any_tree(dice, problem, windows, depth):
    """Return a witness, and its value when every start in the windows is tried."""
    job = dice.randrange(len(problem))
    starts = windows[job]
    if depth == 0 or len(starts) < 2:
        leaf = any_tolls(dice, problem)
        return leaf, by_definition(problem, leaf, windows)
    cut = dice.randint(1, min(len(starts) - 1, 12))
    (before, early), (after, late) = (
        any_tree(dice, problem, {**windows, job: side}, dice.randrange(depth))
        for side in (starts[:cut], starts[cut:])
    )
    return Branch(job, starts[cut], before, after), min(early, late)


def until(tariff, time):
    periods = zip((0, *tariff.ends), tariff.ends, tariff.rates, strict=False)
    return sum(rate * max(0, min(end, time) - start) for start, end, rate in periods)


def by_definition(problem, witness, windows):
    def bracket(job, start):
        end = start + problem.duration[job]
        others = (toll for other, toll in enumerate(witness.tolls) if other != job and toll.ends)
        paid = sum(until(toll, end) for toll in others if start < toll.ends[0] < end)
        price = until(witness.tariff, end) - until(witness.tariff, start)
        return SCALE * problem.cost(job, end) + price + paid - until(witness.tolls[job], start)

    least = sum(min(bracket(job, start) for start in starts) for job, starts in windows.items())
    return -((until(witness.tariff, HORIZON) - least) // SCALE)


def optimum(problem):
    def cost(order):
        now = total = 0
        for job in order:
            now = max(now, problem.release[job]) + problem.duration[job]
            total += problem.cost(job, now)
        return total

    return min(map(cost, permutations(range(len(problem)))))


@pytest.mark.parametrize("depth", [0, 3])
def test_any_tolls_and_branches_give_their_definition_and_no_more_than_the_optimum(depth):
    """The few starts that are tried lose nothing and invent nothing, in windows too."""
    dice = Random(depth)
    for _ in range(1200 // (1 + 2 * depth)):
        problem = any_problem(dice)
        windows = {job: range(release, HORIZON) for job, release in enumerate(problem.release)}
        witness, value = any_tree(dice, problem, windows, depth)
        assert witness.derive(problem, Meter()) == (max(0, value) if depth else value)
        assert value <= optimum(problem)


LONG_AND_SHORT = Problem((0, 1), (9, 1), (1, 1), (0, 1))


def test_a_toll_charges_a_long_job_for_the_job_that_it_holds_up():
    """The long job either waits two ticks or holds up the short one."""
    assert Tolls(FREE, (FREE, FREE)).bound(LONG_AND_SHORT, Meter()) == 10
    tolls = Tolls(FREE, (FREE, Tariff(1, (2, 9), (0, 1))))
    assert tolls.bound(LONG_AND_SHORT, Meter()) == 12 == optimum(LONG_AND_SHORT)


def test_a_branch_is_as_strong_as_its_weaker_case():
    """A toll that binds only an early start gains from a case of its own."""
    none, some = Tolls(FREE, (FREE, FREE)), Tolls(FREE, (FREE, Tariff(1, (2, 9), (0, 1))))
    assert Branch(0, 2, some, none).bound(LONG_AND_SHORT, Meter()) == 12
    assert Branch(0, 2, none, some).bound(LONG_AND_SHORT, Meter()) == 10


NONE = Tolls(FREE, (FREE, FREE))


@pytest.mark.parametrize(
    ("witness", "reason"),
    [
        (Tolls(FREE, (FREE,)), "1 tolls for 2 jobs"),
        (Tolls(FREE, (FREE, Tariff(1, (3, 9), (0, 1)))), "names no moment"),
        (Tolls(FREE, (FREE, Tariff(2, (2, 9), (0, 1)))), "another denominator"),
        (Tolls(FREE, (FREE, Tariff(1, (2, 9), (1, 1)))), "rises before its moment"),
        (Tolls(FREE, (FREE, Tariff(1, (2, 9), (0, -1)))), "negative"),
        (Branch(2, 5, NONE, NONE), "unknown"),
        (Branch(-1, 5, NONE, NONE), "unknown"),
        (Branch(1, 1, NONE, NONE), "no start on one side"),
        (Branch(0, 5, Branch(0, 5, NONE, NONE), NONE), "no start on one side"),
        (Branch(0, 5, NONE, Branch(0, 5, NONE, NONE)), "no start on one side"),
        (Branch(0, 5, NONE, BusyTime()), "not tolls or a branch"),
    ],
)
def test_what_the_argument_does_not_cover_is_rejected(witness, reason):
    """A late moment or a falling toll could prove too much, and an empty case has no least cost."""
    with pytest.raises(Rejected, match=reason):
        witness.bound(LONG_AND_SHORT, Meter())


def test_the_meter_stops_tolls_before_a_search_that_could_pass_its_limit():
    """No job's search begins unless the longest possible one would fit."""
    tariff = Tariff(1, tuple(range(1, 1001)), tuple(range(1000, 0, -1)))
    Tolls(tariff, (FREE, FREE)).bound(LONG_AND_SHORT, meter := Meter())
    with pytest.raises(Rejected, match="steps"):
        Tolls(tariff, (FREE, FREE)).bound(LONG_AND_SHORT, Meter(meter.spent - 1))

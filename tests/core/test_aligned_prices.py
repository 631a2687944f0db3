"""The aligned prices are sound for any numbers, and equal their slot-by-slot definition."""

from fractions import Fraction
from itertools import accumulate
from math import ceil
from random import Random

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from minsum import Rejected
from minsum.core.objectives import OBJECTIVES, job_cost
from minsum.core.problem import Problem, reduce
from minsum.core.witnesses.aligned import AlignedPrices, SizeClass
from minsum.core.witnesses.base import Meter
from minsum.core.witnesses.suffix import Suffix
from minsum.core.witnesses.tariff import Tariff
from oracle import instances, optimum

FREE = Tariff(1, (), ())


@st.composite
def cases(draw):
    objective = draw(st.sampled_from(["flow", "tardiness", "throughput"]))
    exchanges = objective == "throughput" and draw(st.booleans())
    instance = draw(instances(objective, max_weight=1 if exchanges else 4))
    pairs = draw(st.lists(st.tuples(st.integers(1, 12), st.integers(1, 8)), max_size=4))
    classes = tuple(SizeClass(*pair) for pair in sorted([(1, 1), *pairs], key=sum))
    steps = draw(st.lists(st.tuples(st.integers(1, 12), st.integers(0, 9)), max_size=8))
    ends = tuple(accumulate(length for length, _ in steps))
    tariff = Tariff(draw(st.integers(1, 9)), ends, tuple(rate for _, rate in steps))
    return reduce(instance, OBJECTIVES[objective]), AlignedPrices(classes, tariff, exchanges)


def by_definition(problem, witness):
    tariff = witness.tariff
    lengths = [end - start for start, end in zip((0, *tariff.ends), tariff.ends, strict=False)]
    rates = [rate for rate, n in zip(tariff.rates, lengths, strict=True) for _ in range(n)]
    rank = [
        max(at for at, c in enumerate(witness.classes) if c.size + c.grid - 1 <= 2 * duration)
        for duration in problem.duration
    ]
    size = [witness.classes[at].size for at in rank]

    def cost(job, end):
        return job_cost(problem.is_step, problem.weight[job], 2 * problem.due[job], end)

    def least(job):
        return cost(job, 2 * problem.release[job] + size[job])

    def slot(job, start):
        end = start + size[job]
        blocking = sum(
            cost(other, end + (0 if witness.exchanges else size[other])) - least(other)
            for other in range(len(problem))
            if rank[other] < rank[job] and start <= 2 * problem.release[other] < end
        )
        return cost(job, end) + blocking + Fraction(sum(rates[start:end]), tariff.denominator)

    total = -Fraction(sum(rates), tariff.denominator)
    for job in range(len(problem)):
        starts = range(0, 120, witness.classes[rank[job]].grid)
        total += least(job) + min(slot(job, t) for t in starts if t >= 2 * problem.release[job])
    return total


@settings(max_examples=300)
@given(cases())
def test_any_numbers_give_the_defined_value_and_a_true_bound(case):
    """Skipping to breakpoints loses nothing, and no prices push the bound past the optimum."""
    reduction, witness = case
    problem = reduction.problem
    assert witness.dual_value(problem, Meter()) == by_definition(problem, witness)
    bound = reduction.in_user_units(witness.bound(problem, Meter()))
    assert bound <= optimum(reduction.instance, reduction.objective.name)


@pytest.mark.parametrize(
    ("is_step", "exchanges", "divisor"), [(False, False, 4), (True, False, 2), (True, True, 1)]
)
def test_the_cheapest_slot_is_found_wherever_it_lies(is_step, exchanges, divisor):
    """Cheap prices, fine grids and tight due dates make every kind of breakpoint the best one."""
    draw = Random(divisor)
    for _ in range(120):
        release, size = (tuple(draw.randint(least, 6) for _ in range(3)) for least in (0, 1))
        due = tuple(r + p + draw.choice([0, 1, 2, 9]) for r, p in zip(release, size, strict=True))
        problem = Problem(release, size, (draw.choice([1, 30]),) * 3, due, is_step)
        pairs = [(1, 1), *((draw.randint(2, 9), draw.randint(1, 3)) for _ in range(3))]
        classes = tuple(SizeClass(*pair) for pair in sorted(pairs, key=sum))
        ends = tuple(accumulate(draw.randint(1, 9) for _ in range(draw.randint(0, 6))))
        tariff = Tariff(2, ends, tuple(draw.randint(0, 5) for _ in ends))
        witness = AlignedPrices(classes, tariff, exchanges)
        value = by_definition(problem, witness)
        assert witness.dual_value(problem, Meter()) == value
        assert witness.derive(problem, Meter()) == ceil(value / divisor)


def test_a_slot_may_be_cheapest_where_its_end_meets_a_dearer_period():
    """Moving on saves 5 and pays 1 a tick until the slot is [3, 15), and then pays 9."""
    problem = Problem((0,), (6,), (1,), (0,))
    witness = AlignedPrices((SizeClass(12, 1),), Tariff(1, (9, 15, 100), (5, 1, 9)), False)
    own, slot, refund = 12, 15 + 6 * 5 + 6, 9 * 5 + 6 + 85 * 9
    assert witness.dual_value(problem, Meter()) == own + slot - refund


def test_a_suffix_finds_the_minima_of_a_plain_search():
    """Points near a parabola keep many on the hull, and some only just off it."""
    draw = Random(0)
    for _ in range(100):
        suffix, points = Suffix(), []
        for time in sorted(draw.sample(range(40), 12), reverse=True):
            points.append((time, (time - 40) ** 2 // 4 + draw.randint(0, 30)))
            suffix.prepend(*points[-1])
            last, slope = draw.randint(time, 40), draw.randint(0, 20)
            assert suffix.least_until(last) == min(value for at, value in points if at <= last)
            assert suffix.least_with_slope(slope) == min(value + slope * at for at, value in points)


@pytest.mark.parametrize(
    ("classes", "exchanges", "is_step", "reason"),
    [
        ([(2, 2), (1, 1)], False, False, "ascending order"),
        ([(1, 0)], False, False, "must be positive"),
        ([(0, 1)], False, False, "must be positive"),
        ([(2, 2)], False, False, "no size class is small enough for a job of 1 ticks"),
        ([(1, 1)], True, False, "only for late jobs of equal weight"),
        ([(1, 1)], True, True, "only for late jobs of equal weight"),
        ([(1, 1), (10**12, 1)], False, False, "would take over"),
    ],
)
def test_unsound_or_endless_witnesses_are_rejected(classes, exchanges, is_step, reason):
    """Each condition that soundness needs is enforced, and the work is capped."""
    problem = Problem((0, 0), (1, 10**12), (1, 1 + is_step), (10**13, 10**13), is_step)
    witness = AlignedPrices(tuple(SizeClass(*each) for each in classes), FREE, exchanges)
    with pytest.raises(Rejected, match=reason):
        witness.bound(problem, Meter())

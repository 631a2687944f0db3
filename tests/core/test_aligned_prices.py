"""The aligned prices are sound for any numbers, and equal their slot-by-slot definition."""

from fractions import Fraction
from itertools import accumulate

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from minsum import Rejected
from minsum.core.objectives import OBJECTIVES, job_cost
from minsum.core.problem import Problem, reduce
from minsum.core.witnesses.aligned import AlignedPrices, SizeClass
from minsum.core.witnesses.base import Meter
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

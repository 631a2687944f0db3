"""Rounding to longer ticks never lifts a bound above the optimum, and loses only what it must."""

from random import Random

import pytest

from minsum import Instance, Job, Rejected
from minsum.core.objectives import OBJECTIVES
from minsum.core.problem import Problem, reduce
from minsum.core.witnesses.base import Meter
from minsum.core.witnesses.coarse import Coarse, Coarsening
from minsum.core.witnesses.subsets import Subsets
from oracle import optimum

EXACT = Subsets(10**9)


def any_job(draw):
    release, duration = draw.randint(0, 12), draw.randint(1, 12)
    due, weight = release + draw.randint(0, 20), draw.randint(1, 3)
    return Job(release_date=release, duration=duration, weight=weight, due_date=due)


@pytest.mark.parametrize("objective", ["flow", "completion", "tardiness", "throughput"])
def test_any_tick_stays_below_the_optimum_and_a_tick_of_one_meets_it(objective):
    """The rounded jobs also keep all that other witnesses rely on."""
    draw = Random(objective)
    for _ in range(200):
        instance = Instance(any_job(draw) for _ in range(draw.randint(1, 4)))
        reduction, best = reduce(instance, OBJECTIVES[objective]), optimum(instance, objective)
        for tick in range(1, 7):
            bound = reduction.in_user_units(Coarse(tick, EXACT).bound(reduction.problem, Meter()))
            assert bound == best if tick == 1 else bound <= best
            rounded = Coarsening(reduction.problem, tick).problem
            for r, p, d in zip(rounded.release, rounded.duration, rounded.due, strict=True):
                assert p >= 1
                assert 0 <= r <= d - p * rounded.is_step


def test_a_ramp_is_rounded_as_the_format_says():
    """Job 1 is too short to keep. Job 2 may be early; jobs 0 and 3 pay for their remainders."""
    fine = Problem((13, 5, 20, 0), (27, 9, 10, 14), (2, 3, 5, 7), (13, 5, 41, 12))
    rounding = Coarsening(fine, 10)
    assert rounding.jobs == [0, 2, 3]
    assert rounding.problem == Problem((1, 2, 0), (2, 1, 1), (2, 5, 7), (1, 5, 1))
    assert rounding.scaled_back(100) == 10 * 100 + 2 * (17 - 13) + 3 * 9 + 7 * (14 - 12)


def test_a_step_is_rounded_as_the_format_says():
    """Its costs are weights, which a longer tick does not scale."""
    fine = Problem((13, 5), (27, 9), (2, 3), (56, 14), is_step=True)
    rounding = Coarsening(fine, 10)
    assert rounding.problem == Problem((1,), (2,), (2,), (4,), is_step=True)
    assert rounding.scaled_back(2) == 2


@pytest.mark.parametrize(
    ("tick", "page", "reason"),
    [(0, None, "has length 0"), (-2, None, "has length -2"), (1, (0, 0), "says nothing")],
)
def test_a_tick_must_be_positive_and_the_jobs_must_not_be_requests(tick, page, reason):
    """The rounded problem has no pages, so it would charge each request a run of its own."""
    with pytest.raises(Rejected, match=reason):
        Coarse(tick, EXACT).bound(Problem((0, 0), (2, 2), (1, 1), (0, 0), page=page), Meter())

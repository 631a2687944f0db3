from functools import cache
from itertools import accumulate
from random import Random

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from minsum import Instance, Job, Rejected
from minsum.core.objectives import OBJECTIVES
from minsum.core.problem import Problem, reduce
from minsum.core.witnesses.base import Meter
from minsum.core.witnesses.tariff import Tariff
from minsum.core.witnesses.tolls import Tolls
from oracle import instances, optimum

SCALE = 4


@st.composite
def tariffs(draw, first_end, highest):
    lengths = [draw(st.integers(1, first_end)), *draw(st.lists(st.integers(1, 7), max_size=5))]
    rates = [draw(st.sampled_from([0, highest]) | st.integers(0, highest)) for _ in lengths]
    return Tariff(SCALE, tuple(accumulate(lengths)), tuple(rates))


@st.composite
def cases(draw):
    instance = draw(instances("broadcast", max_time=8))
    reduction = reduce(instance, OBJECTIVES["broadcast"])
    problem = reduction.problem
    rows = zip(problem.release, problem.duration, problem.weight, strict=True)
    tolls = tuple(draw(tariffs(r + p, w * SCALE)) for r, p, w in rows)
    return reduction, Tolls(draw(tariffs(8, draw(st.integers(0, 6 * SCALE)))), tolls)


def until(tariff, time):
    periods = zip((0, *tariff.ends), tariff.ends, tariff.rates, strict=False)
    return sum(rate * max(0, min(end, time) - start) for start, end, rate in periods)


def by_definition(problem, witness):
    """Give each page its cheapest broadcasts, trying every tick."""
    jobs, horizon = range(len(problem)), 60

    @cache
    def cheapest(waiting):
        if not waiting:
            return 0
        page, size, costs = problem.page[waiting[0]], problem.duration[waiting[0]], []
        for start in range(min(problem.release[job] for job in waiting), horizon):
            end = start + size
            cost = until(witness.tariff, end) - until(witness.tariff, start)
            for job, toll in enumerate(witness.tolls):
                if problem.page[job] != page and start < toll.ends[0] < end:
                    cost += until(toll, end)
                if job in waiting and problem.release[job] <= start:
                    cost += SCALE * problem.cost(job, end) - until(toll, start)
            costs.append(cost + cheapest(tuple(j for j in waiting if problem.release[j] > start)))
        return min(costs)

    pages = {tuple(job for job in jobs if problem.page[job] == page) for page in problem.page}
    return -((until(witness.tariff, horizon) - sum(map(cheapest, pages))) // SCALE)


@settings(max_examples=100)
@given(cases())
def test_any_prices_and_tolls_give_their_relaxation_and_no_more_than_the_optimum(case):
    """The few starts that are tried, and the greedy bids, lose nothing and invent nothing."""
    reduction, witness = case
    value = witness.derive(reduction.problem, Meter())
    assert value == by_definition(reduction.problem, witness)
    assert reduction.in_user_units(value) <= optimum(reduction.instance, "broadcast")


def test_no_cheaper_start_hides_between_those_that_are_tried():
    """Few long periods at high prices leave wide gaps between the starts."""
    draw = Random(0)

    def tariff(first_end, highest):
        lengths = [draw.randint(1, first_end), *(draw.randint(2, 9) for _ in range(2))]
        return Tariff(SCALE, tuple(accumulate(lengths)), tuple(draw.choices([0, highest], k=3)))

    for _ in range(150):
        page, sizes = (0, 0, 1), (draw.randint(1, 7), draw.randint(1, 7))
        release, size = tuple(draw.choices(range(9), k=3)), tuple(sizes[each] for each in page)
        problem = Problem(release, size, (1, 1, 1), release, page=page)
        tolls = tuple(tariff(r + p, SCALE) for r, p in zip(release, size, strict=True))
        witness = Tolls(tariff(9, 5 * SCALE), tolls)
        assert witness.derive(problem, Meter()) == by_definition(problem, witness)


def test_a_toll_charges_a_long_page_for_the_request_that_it_holds_up():
    """The long page either waits two ticks or holds up the short one, which prices cannot see."""
    instance = Instance([Job(page="long", duration=9), Job(page="a", duration=1, release_date=1)])
    problem = reduce(instance, OBJECTIVES["broadcast"]).problem
    free, toll = Tariff(1, (1,), (0,)), Tariff(1, (2, 9), (0, 1))
    assert Tolls(free, (free, free)).bound(problem, Meter()) == 10
    assert Tolls(free, (free, toll)).bound(problem, Meter()) == 12 == optimum(instance, "broadcast")


ONE = Problem((0,), (3,), (2,), (0,), page=(0,))
FREE = Tariff(1, (3,), (0,))


@pytest.mark.parametrize(
    ("tolls", "reason"),
    [
        ((), "0 tolls for 1 requests"),
        ((Tariff(1, (), ()),), "names no moment"),
        ((Tariff(1, (4,), (0,)),), "names no moment"),
        ((Tariff(1, (3, 5), (0, 3)),), "exceeds its weight"),
        ((Tariff(2, (3,), (0,)),), "another denominator"),
        ((Tariff(1, (3, 5), (0, -1)),), "negative"),
    ],
)
def test_a_toll_that_the_argument_does_not_cover_is_rejected(tolls, reason):
    """A late moment, or a toll that falls or outruns the cost, could prove too much."""
    with pytest.raises(Rejected, match=reason):
        Tolls(FREE, tolls).bound(ONE, Meter())


def test_tolls_respect_the_meter():
    """The witness's work is counted."""
    with pytest.raises(Rejected, match="steps"):
        Tolls(FREE, (FREE,)).bound(ONE, Meter(70))

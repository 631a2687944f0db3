"""Prices shorten the search over sets, and never change what it gives."""

import random

import pytest

from minsum import Instance, Job
from minsum.core.errors import Rejected
from minsum.core.objectives import OBJECTIVES
from minsum.core.problem import Problem, reduce
from minsum.core.witnesses.base import Meter
from minsum.core.witnesses.prices import Prices
from minsum.core.witnesses.subsets import Subsets, suits_arrays
from minsum.core.witnesses.subsets_numpy import PricedSearch
from minsum.core.witnesses.tariff import Tariff
from oracle import optimum

NAMES = ["flow", "completion", "tardiness", "throughput"]
THREE = Problem(release=(0, 1, 0), duration=(3, 1, 2), weight=(1, 4, 2), due=(0, 1, 0))
THREE_OPTIMUM = 18


def any_problem(draw, name):
    """Return up to seven jobs, often tied, and their optimum."""
    spread, longest = draw.choice([0, 3, 12, 30]), draw.choice([1, 3, 9])
    jobs = []
    for _ in range(draw.randint(1, 7)):
        release, duration = draw.randint(0, spread), draw.randint(1, longest)
        due, weight = release + duration + draw.randint(-1, 2 * longest), draw.randint(1, 4)
        jobs.append(Job(release_date=release, duration=duration, weight=weight, due_date=due))
    reduction = reduce(Instance(jobs), OBJECTIVES[name])
    best = (optimum(Instance(jobs), name) - reduction.fixed_cost) / reduction.cost_unit
    return reduction.problem, int(best)


def any_tariff(draw):
    ends, scale = sorted(draw.sample(range(1, 45), draw.choice([1, 4, 40]))), draw.randint(1, 4)
    dearest = draw.choice([0, 1, 4, 30]) * scale
    return Tariff(scale, tuple(ends), tuple(draw.randint(0, dearest) for _ in ends))


@pytest.mark.parametrize("name", NAMES)
def test_any_tariff_gives_the_optimum_or_the_ceiling(name):
    """No prices lose every best order, whether the ceiling is tight, low or huge."""
    draw = random.Random(name)
    for _ in range(150):
        (problem, best), tariff = any_problem(draw, name), any_tariff(draw)
        for ceiling in best + 1, draw.choice([-(10**30), 0, best // 2, best, best + 9, 10**30]):
            assert Subsets(ceiling, tariff).bound(problem, Meter()) == max(0, min(best, ceiling))


@pytest.mark.parametrize("name", NAMES)
def test_the_first_label_is_bounded_as_by_the_price_witness(name):
    """The table of cheapest runs misses no start."""
    draw = random.Random(name)
    for _ in range(100):
        (problem, _), tariff = any_problem(draw, name), any_tariff(draw)
        if suits_arrays(problem, tariff):
            (least,) = PricedSearch(problem, tariff, Meter()).first.least
            assert -(-least // tariff.denominator) == Prices(tariff).derive(problem, Meter())


@pytest.mark.parametrize("bits", [40, 50, 54, 56, 58, 62, 64, 200])
def test_huge_numbers_do_not_wrap(bits):
    """Prices, times and weights near or past 64 bits give the same optimum as small ones."""
    big = 2**bits
    for tariff in Tariff(big, (3,), (5,)), Tariff(1, (3,), (big,)), Tariff(1, (big,), (1,)):
        assert Subsets(10**99, tariff).bound(THREE, Meter()) == THREE_OPTIMUM
    release, duration, weight, due = (
        tuple(big * number for number in column)
        for column in (THREE.release, THREE.duration, THREE.weight, THREE.due)
    )
    long = Problem(release, duration, THREE.weight, due)
    heavy = Problem(THREE.release, THREE.duration, weight, THREE.due)
    for problem in long, heavy:
        assert Subsets(10**99, Tariff(1, (3,), (5,))).bound(problem, Meter()) == big * THREE_OPTIMUM


@pytest.mark.parametrize(
    ("tariff", "reason"),
    [
        (Tariff(0, (), ()), "denominator 0"),
        (Tariff(1, (3,), (-1,)), "is negative"),
        (Tariff(1, (3, 3), (1, 1)), "runs from 3 to 3"),
        (Tariff(1, (3,), ()), "0 prices for 1 periods"),
    ],
)
def test_a_malformed_tariff_is_rejected(tariff, reason):
    """A negative price would let idle time raise the bound."""
    with pytest.raises(Rejected, match=reason):
        Subsets(THREE_OPTIMUM, tariff).bound(THREE, Meter())


def test_prices_say_nothing_of_pages():
    """Two requests share one broadcast, for which prices would charge twice."""
    requests = Problem((0, 0), (2, 2), (1, 1), (0, 0), page=(0, 0))
    assert Subsets(9, Tariff(1, (4,), (1,))).bound(requests, Meter()) == 4


def test_useless_prices_end_on_the_meter():
    """They leave all 2^60 sets to be searched."""
    problem = Problem((0,) * 60, tuple(range(1, 61)), (1,) * 60, (0,) * 60)
    with pytest.raises(Rejected, match="would take over"):
        Subsets(10**9, Tariff(1, (1,), (0,))).bound(problem, Meter(10**6))

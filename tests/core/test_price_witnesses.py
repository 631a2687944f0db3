"""Prices, busy times and blocks against enumeration, with arbitrary numbers and many ties."""

from fractions import Fraction
from itertools import accumulate
from math import ceil
from random import Random

import pytest
from hypothesis import given
from hypothesis import strategies as st

from minsum.core.errors import Rejected
from minsum.core.objectives import OBJECTIVES
from minsum.core.problem import Problem, reduce
from minsum.core.witnesses.base import Meter
from minsum.core.witnesses.blocks import Block, Blocks
from minsum.core.witnesses.busy_time import BusyTime, densest_first
from minsum.core.witnesses.prices import Prices
from minsum.core.witnesses.tariff import Tariff
from oracle import instances, optimum

RAMPS = ["flow", "completion", "tardiness"]
TWO_JOBS = Problem((0, 0), (2, 3), (1, 1), (0, 0))
FREE = Prices(Tariff(1, (), ()))


@st.composite
def tariffs(draw):
    pieces = draw(st.lists(st.tuples(st.integers(1, 5), st.integers(0, 12)), max_size=8))
    ends = tuple(accumulate(length for length, _ in pieces))
    return Tariff(draw(st.integers(1, 4)), ends, tuple(rate for _, rate in pieces))


def tied(data, objective):
    instance = data.draw(instances(objective, max_time=4, max_weight=3, least=0))
    return reduce(instance, OBJECTIVES[objective]), optimum(instance, objective)


def by_every_tick(problem, tariff):
    """The definition of the price bound, trying each start in turn."""
    periods = zip((0, *tariff.ends), tariff.ends, tariff.rates, strict=False)
    ticks = [rate for start, end, rate in periods for _ in range(start, end)]
    total = -sum(ticks)
    for job, (release, size) in enumerate(zip(problem.release, problem.duration, strict=True)):
        total += min(
            problem.cost(job, start + size) * tariff.denominator + sum(ticks[start : start + size])
            for start in range(release, max(release, len(ticks)) + 1)
        )
    return -(-total // tariff.denominator)


@pytest.mark.parametrize("objective", [*RAMPS, "throughput"])
@given(data=st.data(), many=st.lists(tariffs(), min_size=5, max_size=5))
def test_any_prices_give_their_definition_and_stay_below_the_optimum(objective, data, many):
    """Trying only the breakpoints misses no cheaper start, and no tariff proves too much."""
    reduction, best = tied(data, objective)
    for tariff in many:
        value = Prices(tariff).derive(reduction.problem, Meter())
        assert value == by_every_tick(reduction.problem, tariff)
        assert reduction.in_user_units(value) <= best


@pytest.mark.parametrize("is_step", [False, True])
def test_the_sweep_finds_the_cheapest_start_wherever_it_lies(is_step):
    """Long periods and dear prices put it on due dates, inside periods and past the last price."""
    draw = Random(is_step)
    for _ in range(1500):
        release, size, pieces = draw.randint(0, 6), draw.randint(1, 6), draw.randint(0, 5)
        due = release + size * is_step + draw.randint(0, 15)
        problem = Problem((release,), (size,), (draw.choice([1, 2, 40]),), (due,), is_step)
        ends = tuple(accumulate(draw.randint(1, 8) for _ in range(pieces)))
        tariff = Tariff(1, ends, tuple(draw.randint(0, 9) for _ in ends))
        assert Prices(tariff).derive(problem, Meter()) == by_every_tick(problem, tariff)


def test_busy_times_equal_a_simulation_tick_by_tick():
    """Each job's share is rounded down, to a multiple of 1 / (jobs + 1), and their sum up."""
    draw = Random(0)
    for _ in range(300):
        jobs = range(draw.randint(1, 5))
        release, size, weight = (tuple(draw.randint(1, 9) for _ in jobs) for _ in range(3))
        ticks = [[] for _ in jobs]
        for now in range(60):
            if ready := [
                job for job in jobs if release[job] <= now and len(ticks[job]) < size[job]
            ]:
                ticks[max(ready, key=lambda job: Fraction(weight[job], size[job]))].append(now)
        ends = [Fraction(sum(own), len(own)) + Fraction(1 + len(own), 2) for own in ticks]
        grain = Fraction(1, len(jobs) + 1)
        total = sum(weight[job] * (ends[job] - release[job]) // grain for job in jobs) * grain
        assert BusyTime().derive(Problem(release, size, weight, release), Meter()) == ceil(total)


@pytest.mark.parametrize("objective", RAMPS)
@given(data=st.data())
def test_busy_times_stay_below_the_optimum(objective, data):
    """Preemption, ties in density and early jobs never lift the bound above the optimum."""
    reduction, best = tied(data, objective)
    assert reduction.in_user_units(BusyTime().bound(reduction.problem, Meter())) <= best


def test_busy_times_of_a_preempted_job():
    """A job run in [0, 1) and [2, 5) has mean 2.75, so it counts as ending at 4.75."""
    problem = Problem((0, 1), (4, 1), (4, 10), (0, 1))
    assert BusyTime().bound(problem, Meter()) == 19 + 10


def test_densities_that_floats_cannot_tell_apart_are_ordered():
    """The busy time bound is sound only in the exact order."""
    big = 2**63
    problem = Problem((0, 0), (big, big - 1), (big + 1, big), (0, 0))
    assert densest_first(problem) == [1, 0]


def test_busy_times_are_exact_where_floats_are_not():
    """One job alone ends at its duration."""
    big = 10**30 + 1
    assert BusyTime().bound(Problem((0,), (big,), (big,), (0,)), Meter()) == big * big


@pytest.mark.parametrize("objective", [*RAMPS, "throughput"])
@given(data=st.data())
def test_any_blocks_stay_below_the_optimum(objective, data):
    """Any partition, with jobs left out and any witness and clock for each part, is sound."""
    reduction, best = tied(data, objective)
    witnesses = tariffs().map(Prices) | st.just(FREE if objective == "throughput" else BusyTime())
    labels = [data.draw(st.integers(0, 3)) for _ in reduction.jobs]
    parts = [tuple(job for job, label in enumerate(labels) if label == part) for part in range(3)]
    firsts = [min((reduction.problem.release[job] for job in part), default=3) for part in parts]
    origins = [data.draw(st.integers(0, first)) for first in firsts]
    blocks = Blocks(tuple(map(Block, parts, [data.draw(witnesses) for _ in parts], origins)))
    assert reduction.in_user_units(blocks.bound(reduction.problem, Meter())) <= best


def test_blocks_add_up_and_a_negative_part_counts_as_nothing():
    """The sum is of each part's own bound."""
    problem = Problem((0, 0, 0), (2, 3, 1), (1, 1, 1), (0, 0, 0))
    ruinous = Prices(Tariff(1, (100,), (50,)))
    blocks = Blocks((Block((1,), FREE), Block((0,), BusyTime()), Block((2,), ruinous)))
    assert blocks.bound(problem, Meter()) == 3 + 2


def test_a_block_reads_its_prices_on_its_own_clock():
    """Prices that start at 0 must meet jobs that are released at the origin."""
    problem = Problem((100, 100), (1, 1), (1, 1), (100, 100))
    prices = Prices(Tariff(1, (1,), (1,)))
    assert Blocks((Block((0, 1), prices, 100),)).bound(problem, Meter()) == 3
    assert Blocks((Block((0, 1), prices),)).bound(problem, Meter()) == 1


@pytest.mark.parametrize(
    ("witness", "reason"),
    [
        (Prices(Tariff(0, (), ())), "denominator 0"),
        (Prices(Tariff(1, (1, 2), (1,))), "1 prices for 2 periods"),
        (Prices(Tariff(1, (0,), (1,))), "runs from 0 to 0"),
        (Prices(Tariff(1, (3, 2), (1, 1))), "runs from 3 to 2"),
        (Prices(Tariff(1, (9,), (-1,))), "is negative"),
        (Blocks((Block((0, 0), FREE),)), "number 0, which is unknown or repeated"),
        (Blocks((Block((1,), FREE), Block((1,), FREE))), "number 1, which is unknown or repeated"),
        (Blocks((Block((2,), FREE),)), "number 2, which is unknown"),
        (Blocks((Block((-1,), FREE),)), "number -1, which is unknown"),
        (Blocks((Block((0,), FREE, 1),)), "from 1, which is after a job's release"),
        (Blocks((Block((0,), Prices(Tariff(-1, (), ()))),)), "denominator -1"),
    ],
)
def test_a_malformed_witness_is_rejected(witness, reason):
    """Each condition that soundness rests on is enforced, inside a block too."""
    with pytest.raises(Rejected, match=reason):
        witness.bound(TWO_JOBS, Meter())


def test_busy_times_are_rejected_for_steps():
    """A step does not grow with lateness, so the bound would be too high."""
    with pytest.raises(Rejected, match="late jobs"):
        BusyTime().bound(Problem((0, 0), (2, 3), (1, 1), (3, 3), is_step=True), Meter())


@pytest.mark.parametrize("witness", [FREE, BusyTime(), Blocks((Block((0, 1), FREE),))])
def test_they_are_rejected_for_broadcast(witness):
    """Requests for one page share a run, so charging each for its own would be unsound."""
    with pytest.raises(Rejected, match="says nothing about this objective"):
        witness.bound(Problem((0, 0), (2, 2), (1, 1), (0, 0), page=(0, 0)), Meter())


@pytest.mark.parametrize("witness", [FREE, BusyTime(), Blocks(())])
def test_their_work_is_metered(witness):
    """No witness escapes the cap on checking work."""
    with pytest.raises(Rejected, match="would take over"):
        witness.bound(TWO_JOBS, Meter(1))


def test_a_block_cannot_stretch_its_clock():
    """A negative origin would make a tiny block's walks as long as the forger likes."""
    witness = Blocks((Block((0,), Blocks(()), -1),))
    with pytest.raises(Rejected, match="from -1, which is negative"):
        witness.bound(Problem((0,), (1,), (1,), (0,)), Meter())


def test_a_check_of_prices_that_would_pass_the_limit_is_refused_before_it_begins(monkeypatch):
    """Periods that only a run's end meets count too."""
    count = 300
    tariff = Tariff(1, tuple(range(count, 2 * count)), (1,) * count)
    problem = Problem(
        (0,) * count, (count,) * count, (count**2,) * count, (2 * count,) * count, True
    )
    Prices(tariff).bound(problem, meter := Meter())
    assert meter.spent > count**2
    monkeypatch.delattr("minsum.core.witnesses.prices._cheapest_run")
    with pytest.raises(Rejected, match="steps"):
        Prices(tariff).bound(problem, Meter(count**2))

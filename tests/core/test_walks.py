import random
import subprocess
import sys
from collections import Counter
from itertools import permutations

import pytest

from minsum import Instance, Job
from minsum.core.errors import Rejected
from minsum.core.objectives import OBJECTIVES
from minsum.core.problem import Problem, reduce
from minsum.core.witnesses import base, network_numpy, walks
from minsum.core.witnesses.base import Meter
from minsum.core.witnesses.exchanges import end_range, is_ruled_out
from minsum.core.witnesses.network import Network
from minsum.core.witnesses.network_numpy import ArrayNetwork
from minsum.core.witnesses.walks import Stage, Walks, multiplier_room
from oracle import optimum

NAMES = ["flow", "completion", "tardiness", "throughput"]
THREE = Problem(release=(0, 1, 0), duration=(3, 1, 2), weight=(1, 4, 2), due=(0, 1, 0))
THREE_OPTIMUM = 18
NO_CREDIT = (0, 0, 0)


@pytest.fixture(params=["plain", "arrays"])
def either_network(request, monkeypatch):
    monkeypatch.setattr(walks, "_PLAIN_ARCS", 10**30 if request.param == "plain" else -1)


def tied_problem(draw, name):
    """Return up to five jobs with very few distinct numbers, and their optimum."""
    spread, longest, heaviest = draw.choice([0, 2, 7]), draw.randint(1, 3), draw.randint(1, 3)
    jobs = []
    for _ in range(draw.randint(1, 5)):
        release, duration = draw.randint(0, spread), draw.randint(1, longest)
        due, weight = release + draw.randint(0, 6), draw.randint(1, heaviest)
        jobs.append(Job(release_date=release, duration=duration, weight=weight, due_date=due))
    reduction = reduce(Instance(jobs), OBJECTIVES[name])
    best = (optimum(Instance(jobs), name) - reduction.fixed_cost) / reduction.cost_unit
    return reduction.problem, int(best)


def any_stages(draw, problem, scale):
    """Return stages that mix every operation with arbitrary multipliers, and track every job."""
    waiting = draw.sample(range(len(problem)), len(problem))
    stages = []
    while waiting:
        count, size = draw.randint(0, 2), draw.choice([0, 2, 6, 20]) * scale
        multipliers = tuple(draw.randint(-size // 4, size) for _ in range(len(problem)))
        stages.append(Stage(draw.random() < 0.6, tuple(waiting[:count]), multipliers))
        waiting = waiting[count:]
    return (*stages, Stage(False, (), tuple(weight * scale for weight in problem.weight)))


def assert_same_arcs(plain, arrays):
    listed = zip(arrays.time[arrays.tail], arrays.job, arrays.time[arrays.head], strict=True)
    assert Counter(listed) == Counter((a[0], job, b[0]) for a, job, b in plain.arcs)
    assert arrays.is_final.sum() == len(plain.finals)


@pytest.mark.usefixtures("either_network")
@pytest.mark.parametrize("name", NAMES)
def test_any_stages_prove_the_optimum_and_never_more(name):
    """No mix of rules, tracking and multipliers loses every best order, or keeps a false one."""
    draw = random.Random(name)
    for _ in range(150):
        (problem, best), scale = tied_problem(draw, name), draw.randint(1, 3)
        stages = any_stages(draw, problem, scale)
        assert Walks(best, scale, stages).bound(problem, Meter()) == best
        with pytest.raises(Rejected, match="leave a walk"):
            Walks(best + 1, scale, stages).bound(problem, Meter())


@pytest.mark.parametrize("chunk", [2, 1000])
@pytest.mark.parametrize("name", NAMES)
def test_the_twins_keep_the_same_arcs(monkeypatch, name, chunk):
    """After every stage, the arrays hold the arcs that plain Python holds, however chunked."""
    monkeypatch.setattr(network_numpy, "_CHUNK", chunk)
    draw, meter = random.Random(f"{name}{chunk}"), Meter(10**12)
    for _ in range(70):
        (problem, best), scale = tied_problem(draw, name), draw.randint(1, 3)
        twins = [Network.of(problem, meter), ArrayNetwork.of(problem, meter)]
        for stage in any_stages(draw, problem, scale):
            limit = (best + draw.randint(0, 9)) * scale - sum(stage.multipliers)
            twins = [twin.pair(meter) if stage.pairs else twin for twin in twins]
            for job in stage.tracked:
                twins = [twin.track(job, meter) for twin in twins]
            plain, arrays = twins = [t.prune(stage.multipliers, scale, limit, meter) for t in twins]
            assert_same_arcs(plain, arrays)


@pytest.mark.parametrize("bits", range(18, 36))
def test_the_twins_pair_alike_around_32_bits(bits):
    """The arrays pair in 32 bits only while no cost can wrap."""
    problem = Problem((0, 4, 0), (3, 1, 2), tuple(w * 2**bits - 1 for w in (1, 4, 2)), (0, 4, 0))
    twins = Network.of(problem, Meter()), ArrayNetwork.of(problem, Meter())
    assert_same_arcs(*(t.pair(Meter()).prune(NO_CREDIT, 1, 2**50, Meter()) for t in twins))


def test_the_twins_track_alike_beside_one_long_job():
    """Its arc leaves before the doubled nodes, and is among the last by its head."""
    for due in range(30, 34):
        problem = Problem((0, 0, 0), (1, 2, 30), (1, 1, 1), (2, due, 30), is_step=True)
        twins = Network.of(problem, Meter()), ArrayNetwork.of(problem, Meter())
        assert_same_arcs(*(t.track(0, Meter()).prune(NO_CREDIT, 1, 0, Meter()) for t in twins))


@pytest.mark.parametrize("name", NAMES[:3])
def test_no_pair_of_the_first_best_order_is_ruled_out(name):
    """The pair rule and the range of ends spare one and the same order."""
    draw = random.Random(name)
    for _ in range(150):
        problem, _ = tied_problem(draw, name)

        def timed(order, problem=problem):
            free = [0]
            for job in order:
                free.append(max(free[-1], problem.release[job]) + problem.duration[job])
            return sum(map(problem.cost, order, free[1:])), order, free

        _, order, free = min(map(timed, permutations(range(len(problem)))))
        earliest, latest = end_range(problem)
        assert earliest <= free[-1] <= latest
        for time, first, second in zip(free, order, order[1:], strict=False):
            assert not is_ruled_out(problem, time, first, second)


def test_rules_remove_repeats_dearer_orders_and_one_of_two_equals():
    """Each rule bites, and a swap that would end later does not."""
    assert is_ruled_out(THREE, 5, 1, 1)
    assert is_ruled_out(THREE, 0, 0, 2)
    assert not is_ruled_out(THREE, 0, 2, 0)
    assert not is_ruled_out(THREE, 0, 0, 1)
    equals = Problem((0, 0), (1, 1), (1, 1), (0, 0))
    assert is_ruled_out(equals, 0, 1, 0)
    assert not is_ruled_out(equals, 0, 0, 1)


@pytest.mark.parametrize(
    ("denominator", "stages", "reason"),
    [
        (0, [Stage(False, (0, 1, 2), NO_CREDIT)], "denominator 0"),
        (1, [Stage(False, (0, 1, 2), (0, 0))], "2 multipliers for 3 jobs"),
        (1, [Stage(False, (3,), NO_CREDIT)], "unknown or repeated"),
        (1, [Stage(False, (-1,), NO_CREDIT)], "unknown or repeated"),
        (1, [Stage(False, (0,), NO_CREDIT)] * 2, "unknown or repeated"),
        (1, [Stage(False, (), NO_CREDIT)], "leave a walk"),
        (1, [], "leave a walk"),
    ],
)
def test_a_malformed_or_unfinished_witness_is_rejected(denominator, stages, reason):
    """Even a true cost needs a well-formed proof."""
    with pytest.raises(Rejected, match=reason):
        Walks(THREE_OPTIMUM, denominator, tuple(stages)).bound(THREE, Meter())


@pytest.mark.parametrize("size", [2**55, 2**58, 2**62, 2**63, 2**64, 10**40])
@pytest.mark.parametrize("signs", [(1, 1, 1), (-1, 1, -1), (-1, -1, -1)])
def test_huge_numbers_do_not_wrap(monkeypatch, size, signs):
    """Numbers near or past 64 bits give the same verdicts as small ones."""
    monkeypatch.setattr(walks, "_PLAIN_ARCS", -1)
    for scale, largest in (1, size), (size, 1), (1, multiplier_room(THREE, 1)):
        stages = (Stage(True, (0, 1, 2), tuple(sign * largest for sign in signs)),)
        assert Walks(THREE_OPTIMUM, scale, stages).bound(THREE, Meter()) == THREE_OPTIMUM
        for cost in THREE_OPTIMUM + 1, size:
            with pytest.raises(Rejected, match="leave a walk"):
                Walks(cost, scale, stages).bound(THREE, Meter())


def test_the_dearest_walk_stays_within_a_quarter_of_far():
    """It has a run in every tick, each at the highest cost and the lowest multiplier."""
    ticks, scale = end_range(THREE)[1], 1000
    run = scale * max(THREE.weight) * ticks + multiplier_room(THREE, scale)
    assert network_numpy.FAR // 8 < ticks * run <= network_numpy.FAR // 4


@pytest.mark.parametrize("duration", [10**8, 10**12, 10**50])
def test_a_huge_horizon_is_rejected_before_it_is_built(duration):
    """The ticks are counted before any memory is taken for them."""
    problem = Problem((0, 0), (1, duration), (1, 1), (0, 0))
    with pytest.raises(Rejected, match="would take over"):
        Walks(1, 1, (Stage(False, (), (0, 0)),)).bound(problem, Meter())


@pytest.mark.usefixtures("either_network")
@pytest.mark.parametrize(
    "stages",
    [[Stage(False, tuple(range(40)), (0,) * 40)], [Stage(True, (), (0,) * 40)] * 40],
    ids=["tracking", "pairing"],
)
def test_an_exploding_network_ends_on_the_meter(stages):
    """Neither refinement can grow a network without paying first."""
    problem = Problem((0,) * 40, (1, 2) * 20, (1,) * 40, (59,) * 40, is_step=True)
    with pytest.raises(Rejected, match="would take over"):
        Walks(1, 1, tuple(stages)).bound(problem, Meter(1_000_000))


def test_a_network_past_the_cap_on_memory_is_rejected(monkeypatch):
    """Steps alone would allow more arcs than a checker should hold."""
    monkeypatch.setattr(base, "MAX_BYTES", 1_000_000)
    problem = Problem((0,) * 40, (1, 2) * 20, (1,) * 40, (60,) * 40)
    for stage in Stage(True, (), (0,) * 40), Stage(False, tuple(range(40)), (0,) * 40):
        with pytest.raises(Rejected, match="over 1,000,000 bytes"):
            Walks(1, 1, (stage,)).bound(problem, Meter())


def test_a_small_witness_is_checked_without_numpy():
    """Only a large network imports the twin."""
    script = f"""
import sys
from minsum.core.problem import Problem
from minsum.core.witnesses.walks import Meter, Stage, Walks
print(Walks(18, 1, (Stage(True, (0, 1, 2), (0, 0, 0)),)).bound({THREE}, Meter()))
print("numpy" in sys.modules)
"""
    printed = subprocess.run([sys.executable, "-c", script], capture_output=True, text=True)
    assert printed.stdout.split() == ["18", "False"]

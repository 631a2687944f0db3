import random
from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from audited import Audited
from minsum.core.errors import Rejected
from minsum.core.objectives import OBJECTIVES
from minsum.core.problem import Problem, reduce
from minsum.core.witnesses.base import Meter
from minsum.core.witnesses.network_numpy import ArrayNetwork
from minsum.core.witnesses.walks import charge
from minsum.solver.bounds.exact import prove, sublimation, suits
from minsum.solver.bounds.exact.prober import Prober, pair
from minsum.solver.bounds.small import prove_small
from minsum.solver.incumbent import NO_BOUND, Incumbent
from minsum.solver.search.orders import order_cost
from minsum.toolkit.budget import Budget
from oracle import instances, optimum

NAMES = ["flow", "completion", "tardiness", "throughput"]


def random_problem(seed, count, *, is_step=False, longest=20, weight_unit=1):
    draw = random.Random(seed)
    span = count * longest // draw.choice([3, 5, 10])
    release = [draw.randint(0, span) for _ in range(count)]
    duration = [draw.randint(1, longest) for _ in range(count)]
    weight = [draw.randint(weight_unit, 10 * weight_unit) for _ in range(count)]
    slack = draw.choice([0, 2, 4]) * longest
    due = [r + p + draw.randint(0, slack) for r, p in zip(release, duration, strict=True)]
    return Problem(tuple(release), tuple(duration), tuple(weight), tuple(due), is_step)


@pytest.mark.parametrize("name", NAMES)
@given(data=st.data())
def test_it_finds_and_proves_what_enumeration_finds(name, data):
    """From a poor order it reaches the optimum, and every offer on the way passes the core."""
    instance = data.draw(instances(name, max_time=6, least=0))
    reduction = reduce(instance, OBJECTIVES[name])
    incumbent = Audited(reduction.problem)
    prove(incumbent, Budget(work=1e7))
    assert incumbent.is_closed
    assert reduction.in_user_units(incumbent.cost) == optimum(instance, name)


@pytest.mark.parametrize("is_step", [False, True])
def test_it_agrees_with_the_search_over_sets(is_step):
    """Two methods that share no logic find the same optimum."""
    for seed in range(6):
        problem = random_problem(seed, 11, is_step=is_step, longest=10)
        by_walks, by_sets = Audited(problem), Audited(problem)
        prove(by_walks, Budget(work=1e7))
        prove_small(by_sets, Budget())
        assert by_walks.bound.value == by_walks.cost == by_sets.cost


def test_a_network_too_large_to_refine_still_raises_the_bound(monkeypatch):
    """With less room, lower costs are refuted in turn; with none, the first bound stands."""
    problem, bounds = random_problem(1, 25), []
    best = Audited(problem)
    prove(best, Budget(work=1e7))
    for work_per_pair in 1e9, 3e4, 1e4, 3e3:
        monkeypatch.setattr(sublimation, "_WORK_PER_PAIR", work_per_pair)
        incumbent = Audited(problem)
        incumbent.offer_order(best.order, best.cost)
        prove(incumbent, Budget(work=1e7))
        bounds.append(incumbent.bound.value)
    assert 0 < bounds[0] < bounds[-1] <= best.cost
    assert any(bounds[0] < bound < best.cost for bound in bounds)


@pytest.mark.parametrize("is_step", [False, True])
@pytest.mark.parametrize("weight_unit", [1, 10**8])
def test_forty_jobs_are_proved(is_step, weight_unit):
    """Sizes past any search over sets close, with large weights too, and not one unit more."""
    for seed in range(3):
        problem = random_problem(seed, 40, is_step=is_step, weight_unit=weight_unit)
        incumbent = Incumbent(problem, range(40), order_cost(problem, range(40)))
        prove(incumbent, Budget(work=5e6))
        assert incumbent.bound.witness.bound(problem, Meter()) == incumbent.cost
        (block,) = incumbent.bound.witness.blocks
        with pytest.raises(Rejected, match="leave a walk"):
            replace(block.witness, cost=incumbent.cost + 1).bound(problem.part(block.jobs), Meter())


@pytest.mark.parametrize("is_step", [False, True])
def test_the_kernels_build_the_networks_that_the_core_builds(is_step):
    """A stage that the finder records has the same effect when the core replays it."""
    for seed in range(10):
        problem, meter = random_problem(seed, 9, is_step=is_step, longest=4), Meter()
        multipliers = np.random.default_rng(seed).integers(0, 9 if is_step else 90, 9)
        network = ArrayNetwork.of(problem, meter)
        for is_paired in False, True:
            relaxation = Prober(network, 3, is_paired)
            most = relaxation.probe(multipliers).value + 900
            limit = most - charge(problem, tuple(multipliers.tolist()), 3)
            by_kernels = pair(network.keep(*relaxation.survivors(multipliers, most)))
            network = network.prune(multipliers.tolist(), 3, limit, meter).pair(meter)
            assert len(network.tail) > 0
            for column in "time", "is_final", "tail", "job", "head":
                assert np.array_equal(getattr(by_kernels, column), getattr(network, column))


def test_a_run_cut_short_leaves_a_bound_and_repeats_exactly():
    """A work limit gives a checked bound, and the same one each time."""
    problem = random_problem(1, 60)
    runs = [Incumbent(problem, range(60), order_cost(problem, range(60))) for _ in range(2)]
    for run in runs:
        prove(run, Budget(work=8000))
    first, second = runs
    assert 0 < first.bound.witness.bound(problem, Meter()) == first.bound.value < first.cost
    assert (first.bound.witness, first.order) == (second.bound.witness, second.order)


@pytest.mark.parametrize(
    "problem",
    [
        Problem((0, 0), (1, 10**9), (1, 1), (0, 0)),
        Problem((0, 0), (1, 2), (1, 10**18), (0, 0)),
        Problem((0, 0), (1, 2), (1, 1), (0, 0), page=(0, 1)),
    ],
    ids=["too many ticks", "would overflow", "broadcast"],
)
def test_it_leaves_alone_what_it_does_not_suit(problem):
    """It neither runs out of memory nor wraps."""
    incumbent = Audited(problem)
    prove(incumbent, Budget())
    assert not suits(problem)
    assert incumbent.bound is NO_BOUND

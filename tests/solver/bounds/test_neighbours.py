"""The search for the cheapest walk's bound."""

from dataclasses import replace

import pytest

import minsum
from minsum.claims import generate
from minsum.core.objectives import OBJECTIVES
from minsum.core.problem import reduce
from minsum.core.witnesses.base import Meter
from minsum.io.certificates import dump_certificate
from minsum.solver.bounds import neighbours
from minsum.solver.search.dispatch import best_rule
from minsum.solver.search.local import improve
from minsum.toolkit.budget import Budget
from oracle import optimum

pytestmark = pytest.mark.filterwarnings("error")


def queue(objective, jobs=70, load=1.1, seed=1):
    return reduce(generate("random", jobs=jobs, load=load, seed=seed), OBJECTIVES[objective])


def searched(problem):
    improve(incumbent := best_rule(problem), Budget(work=50_000), 0)
    return incumbent


def gaps(incumbent, work=10**7):
    found = list(neighbours.witnesses(incumbent, Budget(work=work)))
    return [incumbent.cost - witness.bound(incumbent.problem, Meter()) for witness in found]


@pytest.mark.parametrize("objective", ["flow", "completion", "tardiness"])
def test_the_walk_closes_much_of_the_gap_that_prices_leave(objective):
    """Prices let jobs mix as no order does."""
    of_prices, of_walk = gaps(searched(queue(objective).problem))
    assert 0 <= of_walk < 0.6 * of_prices


@pytest.mark.parametrize("seed", range(12))
def test_a_handful_of_jobs_get_no_more_than_their_optimum(seed):
    """A poor first order, idle times and jobs that cost nothing trouble no kernel."""
    reduction = queue(("flow", "tardiness")[seed % 2], 1 + seed // 2, (0.3, 3)[seed % 3 > 0], seed)
    neighbours.raise_bound(incumbent := best_rule(reduction.problem), Budget(work=10**6))
    best = optimum(reduction.instance, reduction.objective.name)
    assert 0.8 * best <= reduction.in_user_units(incumbent.bound.value) <= best


def test_a_small_budget_is_kept_with_room_for_the_check():
    """The search then leaves out its later rounds."""
    incumbent = searched(queue("flow").problem)
    neighbours.raise_bound(incumbent, budget := Budget(work=450_000))
    assert incumbent.bound.witness.blocks[0].witness.kind == "neighbours"
    assert budget.work_spent <= 1.1 * 450_000


def test_it_is_tried_only_where_it_repays_itself():
    """Not on too little work or steps, fine times, a long job, a deep queue or throughput."""
    problem = queue("flow").problem
    assert neighbours.is_worthwhile(usual := best_rule(problem), 10**6)
    assert not neighbours.is_worthwhile(usual, 10**5)
    assert not neighbours.is_worthwhile(usual, 10**6, steps=10**6)
    for other in (
        replace(problem, duration=tuple(1000 * size + 1 for size in problem.duration)),
        replace(problem, duration=(1000, *problem.duration[1:])),
        queue("flow", jobs=200, load=20).problem,
        queue("throughput").problem,
    ):
        assert not neighbours.is_worthwhile(best_rule(other), 10**12)


def test_solve_certifies_a_long_queue_with_it_repeatably():
    """The certificate verifies from its text, and a work limit gives the same one again."""
    jobs = generate("random", jobs=260, load=1.15, seed=2, due_dates=False)
    first, second = (minsum.solve(jobs, work_limit=3, guarantee=False) for _ in range(2))
    assert '"neighbours"' in (text := dump_certificate(first.certificate))
    assert text == dump_certificate(second.certificate)
    assert minsum.verify(jobs, text.encode()).lower_bound == first.lower_bound > 0.96 * first.cost

"""The search that moves long jobs far."""

from random import Random

import pytest

from minsum.claims import generate
from minsum.core.objectives import OBJECTIVES
from minsum.core.problem import Problem, reduce
from minsum.solver.search.dispatch import best_rule
from minsum.solver.search.holds import HoldSearch
from minsum.solver.search.local import improve
from minsum.solver.search.orders import order_cost, splice
from minsum.toolkit.budget import Budget


def with_a_far_lull(count=3000):
    """Short jobs come every other tick, but for one lull, in which the long job 0 just fits."""
    release = (0, *(2 * job + 1 + 500 * (job >= count - 200) for job in range(count)))
    return Problem(release, (500, *(1,) * count), (1, *(5,) * count), release)


def test_a_long_job_is_carried_to_a_lull_however_far():
    """It lies thousands of places away, beyond any move of the local search."""
    problem = with_a_far_lull()
    incumbent = best_rule(problem)
    improve(incumbent, Budget(work=30_000), 0)
    assert incumbent.order.index(0) == 2800
    assert incumbent.cost == 5 * 3000 + 2 * 2800 + 500


@pytest.mark.parametrize("objective", ["flow", "tardiness"])
@pytest.mark.parametrize("seed", range(3))
def test_holds_give_an_order_that_beats_the_dispatch_rules(objective, seed):
    """Also after a restart from another order, every job is still there once."""
    problem = reduce(generate("heavy", seed=seed, jobs=300), OBJECTIVES[objective]).problem
    first, search = best_rule(problem), HoldSearch(problem, seed)
    for start in (), Random(seed).sample(range(300), 300):
        search.restart(start)
        order = search.search(Budget(work=20_000))
        assert sorted(order) == list(range(300))
        assert order_cost(problem, order) < first.cost


def test_a_splice_mends_what_lies_between_two_places_of_a_long_job():
    """The first order is right about job 0, and the second about the pair in the middle."""
    release = (0, 1, 30, 30, 60)
    problem = Problem(release, (20, 1, 1, 2, 1), (1, 9, 1, 1, 1), release)
    assert splice(problem, [1, 0, 3, 2, 4], [1, 2, 3, 4, 0]) == [1, 0, 2, 3, 4]

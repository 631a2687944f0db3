import pytest
from hypothesis import Phase, given, settings

from minsum import Instance, Job
from minsum.claims import generate
from minsum.core.feasibility import check_schedule
from minsum.core.objectives import OBJECTIVES
from minsum.core.problem import reduce
from minsum.solver.incumbent import Incumbent
from minsum.solver.search.broadcast import improve
from minsum.solver.search.broadcast_orders import best_rule, first_come, longest_wait_first, priced
from minsum.toolkit.budget import Budget
from minsum.toolkit.placing import replay
from oracle import instances, optimum

BROADCAST = OBJECTIVES["broadcast"]


def checked_cost(reduction, incumbent):
    """Return the core's cost for the order, which must be the one that the search states."""
    cost = check_schedule(reduction.instance, BROADCAST, replay(reduction, [incumbent.order]))
    assert cost <= reduction.in_user_units(incumbent.cost)
    if len(reduction.jobs) == len(reduction.instance):
        assert cost == reduction.in_user_units(incumbent.cost)
    return cost


@pytest.mark.parametrize("rule", [first_come, longest_wait_first, best_rule])
@given(instance=instances("broadcast", max_jobs=9, least=0))
def test_a_rule_states_the_cost_of_its_order(rule, instance):
    """Each rule serves every request, at the cost that the core finds."""
    reduction = reduce(instance, BROADCAST)
    checked_cost(reduction, rule(reduction.problem))


def test_the_rules_choose_as_their_names_say():
    """Behind a long page wait an old request, two newer ones, and a short page's."""
    rows = [("long", 10, 0), ("old", 4, 1), ("popular", 4, 2), ("popular", 4, 3), ("short", 1, 9)]
    instance = Instance(Job(page=page, duration=p, release_date=r) for page, p, r in rows)
    reduction = reduce(instance, BROADCAST)

    def pages(rule):
        return replay(reduction, [rule(reduction.problem).order]).names

    assert pages(first_come) == ("long", "old", "popular", "short")
    assert pages(longest_wait_first) == ("long", "popular", "old", "short")
    assert pages(best_rule) == ("long", "short", "popular", "old")


@settings(max_examples=25, phases=[Phase.generate])
@given(instances("broadcast", max_jobs=8))
def test_the_search_finds_the_optimum_of_small_instances(instance):
    """Its moves reach every schedule, those that wait for a request included."""
    reduction = reduce(instance, BROADCAST)
    incumbent = best_rule(reduction.problem)
    improve(incumbent, Budget(work=20_000), seed=0)
    assert checked_cost(reduction, incumbent) == optimum(instance, "broadcast")


def test_the_search_beats_the_rules_and_repeats_itself():
    """With a work limit, the same seed gives the same order."""
    reduction = reduce(generate("broadcast", jobs=120, load=1.5, seed=1), BROADCAST)
    runs = [best_rule(reduction.problem) for _ in range(2)]
    for incumbent in runs:
        improve(incumbent, Budget(work=100_000), seed=7)
    assert runs[0].order == runs[1].order
    assert runs[0].cost < best_rule(reduction.problem).cost
    checked_cost(reduction, runs[0])


@settings(max_examples=25, phases=[Phase.generate])
@given(instances("broadcast", max_jobs=8))
def test_numbers_past_the_reach_of_floats_still_give_true_costs(instance):
    """Rounding in the kernel may cost quality, but no request and no exactness."""
    huge = Instance(
        Job(
            page=job.page,
            duration=job.duration * 10 ** (12 * (job.page == "p0")) + 1,
            release_date=job.release_date // 4 * 10**19 + job.release_date,
            weight=job.weight * 2**63 + 1,
        )
        for job in instance
    )
    reduction = reduce(huge, BROADCAST)
    incumbent = best_rule(reduction.problem)
    improve(incumbent, Budget(work=2_000), seed=0)
    assert checked_cost(reduction, incumbent) >= optimum(huge, "broadcast")


@given(instances("broadcast"))
def test_requests_that_an_order_misses_are_still_paid_for(instance):
    """An incomplete order must not look cheap."""
    reduction = reduce(instance, BROADCAST)
    checked_cost(reduction, Incumbent(reduction.problem, *priced(reduction.problem, [0])))

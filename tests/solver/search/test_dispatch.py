import pytest
from hypothesis import given

from minsum import Instance, Job
from minsum.core.objectives import OBJECTIVES
from minsum.core.problem import reduce
from minsum.solver.search.dispatch import best_rule
from minsum.toolkit.own_work import costed
from minsum.toolkit.placing import replay
from oracle import instances, optimum


def dispatched(instance, objective):
    reduction = reduce(instance, OBJECTIVES[objective])
    return reduction, best_rule(reduction.problem)


@pytest.mark.parametrize("objective", ["flow", "completion", "tardiness", "throughput"])
def test_the_stated_cost_is_the_cores(objective):
    """A rule's order holds every job once, and costs what the incumbent says."""

    @given(instances(objective, max_jobs=9, least=0))
    def check(instance):
        reduction, best = dispatched(instance, objective)
        assert sorted(best.order) == list(range(len(reduction.problem)))
        checked = costed(reduction, replay(reduction, [best.order]))
        assert checked.cost == reduction.in_user_units(best.cost)

    check()


@given(instances("throughput", max_jobs=7))
def test_equal_weights_and_releases_get_the_most_jobs_on_time(drawn):
    """Moore and Hodgson's rule is exact there."""
    instance = Instance(Job(duration=job.duration, due_date=job.due_date) for job in drawn)
    reduction, best = dispatched(instance, "throughput")
    assert reduction.in_user_units(best.cost) == optimum(instance, "throughput")


def test_ratios_closer_than_a_float_can_tell_are_sorted():
    """Smith's rule stays exact for weights near 2^63."""
    jobs = [Job(duration=2**63 + 1, weight=2**63), Job(duration=2**63 + 2, weight=2**63 + 1)]
    assert dispatched(Instance(jobs), "flow")[1].order == (1, 0)

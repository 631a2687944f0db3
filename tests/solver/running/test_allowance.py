"""Which bound is certified when little time is left."""

from minsum import Instance, Job
from minsum.core.objectives import OBJECTIVES
from minsum.core.problem import reduce
from minsum.core.witnesses.busy_time import BusyTime
from minsum.solver.incumbent import Bound, Incumbent
from minsum.solver.running.limits import Allowance, Limits


def test_the_first_bound_outlives_better_ones_that_are_a_little_slower():
    """The incumbent keeps one bound for each order of effort, so these three displace it."""
    reduction = reduce(Instance([Job(duration=1)]), OBJECTIVES["flow"])
    incumbent = Incumbent(reduction.problem, [0], 100)
    incumbent.offer_bound(first := Bound(10, BusyTime(), 0.4))
    allowance = Allowance(Limits(60, None), reduction, incumbent, 1.0)
    for value, seconds in (11, 0.5), (12, 0.6), (13, 9):
        incumbent.offer_bound(Bound(value, BusyTime(), seconds))
    _, _, quick = allowance.bounds(is_interrupted=True)
    assert quick == first

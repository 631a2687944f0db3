"""First bounds: near-linear, in exact integers of any size, and with nothing to compile."""

from collections.abc import Iterator
from fractions import Fraction

from minsum.core.problem import Problem
from minsum.core.witnesses.base import Witness
from minsum.core.witnesses.blocks import Block, Blocks
from minsum.core.witnesses.busy_time import BusyTime, densest_first
from minsum.core.witnesses.prices import Prices
from minsum.core.witnesses.tariff import Tariff
from minsum.solver.bounds.checking import checked_bound
from minsum.solver.incumbent import Incumbent
from minsum.solver.search.orders import offer
from minsum.toolkit.placing import earliest_starts


def quick_bound(incumbent: Incumbent) -> None:
    """Offer a first bound. It closes flow and completion time when all releases are equal."""
    problem = incumbent.problem
    if incumbent.is_closed:
        return
    if not problem.is_step and min(problem.release) == max(problem.release):
        offer(incumbent, densest_first(problem))
    for witness in _knapsack_prices(problem) if problem.is_step else _ramp_witnesses(incumbent):
        incumbent.offer_bound(checked_bound(problem, witness))
        if incumbent.is_closed:
            return


def _ramp_witnesses(incumbent: Incumbent) -> Iterator[Witness]:
    problem = incumbent.problem
    yield BusyTime()
    spans = zip(problem.release, problem.duration, problem.due, strict=True)
    if any(release + duration < due for release, duration, due in spans):
        # Busy times credit a job for being early, so leaving out the early jobs may gain.
        runs = earliest_starts(problem, [incumbent.order], Fraction(1))
        late = tuple(j for j, _, start in runs if problem.cost(j, start + problem.duration[j]))
        yield Blocks((Block(late, BusyTime()),))
        yield Prices(Tariff(1, (), ()))


def _knapsack_prices(problem: Problem) -> Iterator[Witness]:
    """Charge one price up to the most overbooked due date: that of the first job not to fit."""
    work = excess = deadline = 0
    for job in sorted(range(len(problem)), key=problem.due.__getitem__):
        work += problem.duration[job]
        if work - problem.due[job] > excess:
            excess, deadline = work - problem.due[job], problem.due[job]
    room = deadline
    for job in densest_first(problem):
        if problem.due[job] <= deadline:
            room -= problem.duration[job]
            if room < 0:
                yield Prices(Tariff(problem.duration[job], (deadline,), (problem.weight[job],)))
                return

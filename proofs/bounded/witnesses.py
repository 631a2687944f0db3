"""Some witnesses and their parts, on a few jobs whose times are unknowns.

A bound is compared with every order, started as early as can be. `waiting_never_pays` links that
to every feasible schedule.
"""

from dataclasses import dataclass
from itertools import permutations, product

from bounded.choices import pick
from minsum.core.errors import Rejected
from minsum.core.problem import Problem
from minsum.core.witnesses.base import Meter, Witness
from minsum.core.witnesses.blocks import Block, Blocks
from minsum.core.witnesses.busy_time import BusyTime
from minsum.core.witnesses.coarse import Coarsening
from minsum.core.witnesses.exchanges import end_range, is_ruled_out
from minsum.core.witnesses.subsets import Subsets
from minsum.core.witnesses.suffix import Suffix

Two = tuple[int, int]
Three = tuple[int, int, int]

NUMBERS = list(product((0, 1, -1), (0, 1, 3), (0, 1, 2)))


def is_problem(problem: Problem) -> bool:
    """What `reduce` promises. `&` builds one formula where `and` would open two paths."""
    holds = True
    for job in range(len(problem)):
        release, duration = problem.release[job], problem.duration[job]
        holds &= (release >= 0) & (duration >= 1) & (problem.weight[job] >= 1)
        holds &= problem.due[job] >= release + (duration if problem.is_step else 0)
    return holds


def run_in_order(problem: Problem, order: tuple[int, ...], now: int = 0) -> tuple[int, int]:
    """Return when the jobs end and what they cost."""
    cost = 0
    for job in order:
        now = max(now, problem.release[job]) + problem.duration[job]
        cost += problem.cost(job, now)
    return now, cost


def bound_or_zero(witness: Witness, problem: Problem) -> int:
    try:
        return witness.bound(problem, Meter())
    except Rejected:
        return 0


def is_sound(witness: Witness, problem: Problem) -> bool:
    if not is_problem(problem):
        return True
    bound, holds = bound_or_zero(witness, problem), True
    for order in permutations(range(len(problem))):
        holds &= bound <= run_in_order(problem, order)[1]
    return holds


def waiting_never_pays(
    is_step: bool, release: Three, duration: Three, due: Three, start: Three
) -> bool:
    """Three jobs at any feasible starts cost no less than in the same order without waiting.

    post: _
    """
    problem = Problem(release, duration, (2, 3, 5), due, bool(is_step))
    holds, free = is_problem(problem), 0
    for job in range(3):
        holds &= (start[job] >= release[job]) & (start[job] >= free)
        free = start[job] + duration[job]
    if not holds:
        return True
    cost = sum(problem.cost(job, start[job] + duration[job]) for job in range(3))
    return run_in_order(problem, (0, 1, 2))[1] <= cost


@dataclass(frozen=True)
class _AllAtOnce(Witness):
    """The greatest sound bound, were every job to end at its release plus its duration."""

    kind = "all-at-once"

    def derive(self, problem: Problem, meter: Meter) -> int:
        if min(problem.release, default=0) < 0:
            raise ValueError("a block's witness was handed a negative release")
        jobs = range(len(problem))
        return sum(problem.cost(job, problem.release[job] + problem.duration[job]) for job in jobs)


def blocks_count_three_jobs_once(choice: int, origin: Two, release: Three, duration: Three) -> bool:
    """Blocks of two job numbers and of one count no job twice, and keep its cost.

    post: _
    """
    problem, jobs = Problem(release, duration, (2, 3, 5), release), pick(NUMBERS, choice)
    blocks = Block(jobs[:2], _AllAtOnce(), origin[0]), Block(jobs[2:], _AllAtOnce(), origin[1])
    if not is_problem(problem):
        return True
    return (
        bound_or_zero(Blocks(blocks), problem)
        <= 2 * duration[0] + 3 * duration[1] + 5 * duration[2]
    )


def subsets_bound_two_jobs(
    is_step: bool, release: Two, duration: Two, due: Two, ceiling: int
) -> bool:
    """Two jobs of weights 2 and 3, with any times.

    post: _
    """
    return is_sound(Subsets(ceiling), Problem(release, duration, (2, 3), due, bool(is_step)))


def coarsening_keeps_one_run(
    is_step: bool, choice: int, release: int, duration: int, due: int, start: int
) -> bool:
    """Any run of a job of weight 3, in ticks of 2, 3 or 10, stays in place and grows no dearer.

    post: _
    """
    fine = Problem((release,), (duration,), (3,), (due,), bool(is_step))
    tick = pick((2, 3, 10), choice)
    if not is_problem(fine) & (start >= release):
        return True
    rounding, cost = Coarsening(fine, tick), fine.cost(0, start + duration)
    if not rounding.jobs:
        return rounding.scaled_back(0) <= cost
    rounded = rounding.problem
    end = start // tick + rounded.duration[0]
    is_in_place = (start // tick >= rounded.release[0]) & (end * tick <= start + duration)
    return is_problem(rounded) & is_in_place & (rounding.scaled_back(rounded.cost(0, end)) <= cost)


def busy_time_bounds_two_short_jobs(choice: int, release: Two) -> bool:
    """Flow time, for two jobs with any releases, durations up to 3 and weights 2 and 3.

    post: _
    """
    duration = pick(range(1, 4), choice // 3), pick(range(1, 4), choice % 3)
    return is_sound(BusyTime(), Problem(release, duration, (2, 3), release))


def swap_improves(
    is_step: bool, release: Two, duration: Two, weight: Two, due: Two, free: int, is_sorted: bool
) -> bool:
    """The pair rule: the swapped pair ends no later, and is cheaper or first in the dictionary.

    post: _
    """
    problem = Problem(release, duration, weight, due, bool(is_step))
    order = (0, 1) if is_sorted else (1, 0)
    if not is_problem(problem) or not is_ruled_out(problem, free, *order):
        return True
    end, cost = run_in_order(problem, order, free)
    swapped_end, swapped_cost = run_in_order(problem, order[::-1], free)
    return swapped_end <= end and (swapped_cost, order[::-1]) < (cost, order)


def orders_end_in_range(release: Three, duration: Three) -> bool:
    """Three jobs, in any order and without needless idle time, end where walks may end.

    post: _
    """
    problem = Problem(release, duration, (1, 1, 1), release)
    if not is_problem(problem):
        return True
    earliest, latest = end_range(problem)
    return earliest <= run_in_order(problem, (0, 1, 2))[0] <= latest


def suffix_finds_minima(values: tuple[int, int, int, int], slope: int, last: int) -> bool:
    """The search inside aligned prices, over four points.

    pre: last >= 0
    post: _
    """
    suffix, points = Suffix(), list(zip((7, 3, 2, 0), values, strict=True))
    for time, value in points:
        suffix.prepend(time, value)
    sloped, until = suffix.least_with_slope(slope), suffix.least_until(last)
    holds = True
    for time, value in points:
        holds &= (sloped <= value + slope * time) & ((until <= value) | (time > last))
    return holds

"""Local search for every objective but broadcast, with a guard against overflow."""

from dataclasses import replace

from minsum.core.problem import Problem
from minsum.solver.incumbent import Incumbent
from minsum.toolkit.budget import Budget

SAFE_BITS = 56
"""Kernels add a few costs together and scale them, so a cost keeps well below 63 bits."""

COARSE_SHARE = 0.9
SECONDS_BEFORE_COMPILING = 0.4


def improve(incumbent: Incumbent, budget: Budget, seed: int) -> None:
    """Offer better orders until the incumbent is closed or the budget is spent.

    Where costs could overflow, the compiled search runs on rounded numbers first, and then the
    same search runs uncompiled on the exact ones.
    """
    problem = incumbent.problem
    if len(problem) < 2 or incumbent.is_closed or budget.is_spent:
        return
    from minsum.solver.compiled import needs_compiling
    from minsum.solver.search import ramp_kernels, step_kernels
    from minsum.solver.search.engines import Engine
    from minsum.solver.search.ramps import RampSearch
    from minsum.solver.search.steps import StepSearch

    search = StepSearch if problem.is_step else RampSearch
    kernel = step_kernels.search if problem.is_step else ramp_kernels.search

    def run(version: Problem, share: Budget, *, is_compiled: bool) -> None:
        search(version, Engine(is_compiled), seed).run(incumbent, share)

    if needs_compiling(kernel) and not budget.is_repeatable:
        # The time limit may come before the compiler is done.
        run(problem, Budget(min(SECONDS_BEFORE_COMPILING, budget.seconds_left)), is_compiled=False)
    if (coarse := coarsened(problem)) is problem:
        run(problem, budget, is_compiled=True)
    else:
        run(coarse, budget.share(COARSE_SHARE), is_compiled=True)
        run(problem, budget, is_compiled=False)


def polish(incumbent: Incumbent, budget: Budget) -> None:
    """Mend a ramp's order in small ways, and try no other."""
    from minsum.solver.search.engines import Engine
    from minsum.solver.search.ramps import RampSearch

    RampSearch(coarsened(incumbent.problem), Engine(is_compiled=True), 0).polish(incumbent, budget)


def coarsened(problem: Problem) -> Problem:
    """Return the problem itself if it is safe in 64 bits, or else a copy in larger units."""
    horizon = max(problem.release) + sum(problem.duration)
    time_bits, weight_bits = horizon.bit_length(), sum(problem.weight).bit_length()
    if problem.is_step:
        time_room = weight_room = SAFE_BITS
    else:
        weight_room = min(weight_bits, max(SAFE_BITS // 2, SAFE_BITS - time_bits))
        time_room = SAFE_BITS - weight_room
    time_shift, weight_shift = max(0, time_bits - time_room), max(0, weight_bits - weight_room)
    if not time_shift and not weight_shift and max(problem.due).bit_length() <= SAFE_BITS:
        return problem

    def rounded_up(values: tuple[int, ...], shift: int) -> tuple[int, ...]:
        return tuple(-(-value >> shift) for value in values)

    never = (horizon >> time_shift) + len(problem) + 1
    return replace(
        problem,
        release=rounded_up(problem.release, time_shift),
        duration=rounded_up(problem.duration, time_shift),
        weight=rounded_up(problem.weight, weight_shift),
        due=tuple(min(never, due >> time_shift) for due in problem.due),
    )

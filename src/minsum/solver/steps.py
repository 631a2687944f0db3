"""What the table of methods asks and runs for problems without a workshop's rules."""

from contextlib import ExitStack

from minsum.core.problem import Problem
from minsum.solver import blocks
from minsum.solver.bounds import broadcast as broadcast_bounds
from minsum.solver.bounds import coarse, easy, exact, neighbours, small
from minsum.solver.bounds.prices import branch, raise_prices
from minsum.solver.running.local import LocalExecutor
from minsum.solver.search import broadcast, broadcast_orders, dispatch, local
from minsum.solver.search.orders import has_long_jobs
from minsum.solver.turn import Turn

OPENING_WORK, OPENING_WORK_PER_PAIR = 50_000, 10
MOST_WORK_BEFORE_BOUNDS = 30_000_000
VERY_LONG = 6
"""Beside a job of this many mean durations, cases gain more than walks or a finer grid."""
TOO_LONG_FOR_PRICES, MOST_JOBS_WITHOUT_PRICES = 15, 150
"""Beside such a job prices rule out few subsets, so only a short instance is worth a brief try."""
FEWEST_JOBS_FOR_NEIGHBOURS = 250
"""Fewer are often proved in the time that this bound would take."""


def is_of_jobs(problem: Problem) -> bool:
    return problem.page is None


def is_broadcast(problem: Problem) -> bool:
    return problem.page is not None


def is_beyond_walks(problem: Problem) -> bool:
    return is_of_jobs(problem) and not exact.suits(problem)


def has_very_long_jobs(problem: Problem) -> bool:
    return is_of_jobs(problem) and not problem.is_step and has_long_jobs(problem, VERY_LONG)


def is_too_long_to_prove(problem: Problem) -> bool:
    return len(problem) >= FEWEST_JOBS_FOR_NEIGHBOURS and neighbours.suits(problem)


def dispatch_jobs(turn: Turn) -> None:
    turn.incumbent.adopt(dispatch.best_rule(turn.incumbent.problem))
    easy.quick_bound(turn.incumbent)


def dispatch_pages(turn: Turn) -> None:
    turn.incumbent.adopt(broadcast_orders.best_rule(turn.incumbent.problem))
    broadcast_bounds.quick_bound(turn.incumbent)


def try_subsets(turn: Turn) -> None:
    small.prove_small(turn.incumbent, turn.budget)


def solve_in_blocks(turn: Turn) -> None:
    with ExitStack() as stack:
        executor = turn.executor or stack.enter_context(LocalExecutor(turn.workers))
        blocks.solve_in_blocks(turn.incumbent, turn.budget, turn.seed, executor, turn.workers)
    if turn.budget.seconds_left < 2 * turn.incumbent.bound.seconds_to_check:
        turn.budget.stop()


def search_briefly(turn: Turn) -> None:
    problem = turn.incumbent.problem
    work = OPENING_WORK_PER_PAIR * len(problem) ** 2 if exact.suits(problem) else OPENING_WORK
    local.improve(turn.incumbent, turn.budget.share(0.2, at_most=work), turn.seed)


def anneal_pages_briefly(turn: Turn) -> None:
    broadcast.improve(turn.incumbent, turn.budget.share(0.2, at_most=OPENING_WORK), turn.seed)


def search_ahead(turn: Turn) -> None:
    share = turn.budget.share(0.3, at_most=MOST_WORK_BEFORE_BOUNDS)
    local.improve(turn.incumbent, share, turn.seed)


def bound_by_neighbours(turn: Turn) -> None:
    budget = turn.budget
    left = budget.work_left if budget.is_repeatable else budget.seconds_left * 1e6
    if neighbours.is_worthwhile(turn.incumbent, left):
        neighbours.raise_bound(turn.incumbent, budget)


def try_priced_subsets(turn: Turn) -> None:
    if not exact.are_walks_quick(turn.incumbent):
        problem = turn.incumbent.problem
        # Walks may follow, and on a long queue they do better even in coarse ticks.
        has_long_queue = 3 * max(problem.release) < sum(problem.duration)
        share = 0.2 if has_long_queue else 0.5 if exact.suits(problem) else 1
        if has_long_jobs(problem, TOO_LONG_FOR_PRICES):
            if len(problem) > MOST_JOBS_WITHOUT_PRICES:
                return
            share = 0.2
        exact.prove_by_sets(turn.incumbent, turn.budget.share(share))


def prove_crowd(turn: Turn) -> None:
    if not exact.are_walks_quick(turn.incumbent):
        exact.prove_crowd(turn.incumbent, turn.budget)


def try_cases(turn: Turn) -> None:
    if exact.are_walks_quick(turn.incumbent):
        exact.prove(turn.incumbent, turn.budget.share(0.4))
    branch(turn.incumbent, turn.budget)
    problem = turn.incumbent.problem
    if exact.suits_sets(problem) and has_long_jobs(problem, TOO_LONG_FOR_PRICES):
        # If time was too short for cases, the proofs that follow must not take it from the tolls.
        raise_prices(turn.incumbent, turn.budget.share(0.8))


def prove_by_walks(turn: Turn) -> None:
    exact.prove(turn.incumbent, turn.budget)


def prove_coarsely(turn: Turn) -> None:
    # Quick prices show which roundings are too coarse to be worth a proof.
    raise_prices(turn.incumbent, turn.budget.share(0.1))
    coarse.raise_bound(turn.incumbent, turn.budget)


def price_jobs(turn: Turn) -> None:
    raise_prices(turn.incumbent, turn.budget)


def price_pages(turn: Turn) -> None:
    broadcast_bounds.raise_bound(turn.incumbent, turn.budget)


def search(turn: Turn) -> None:
    local.improve(turn.incumbent, turn.budget, turn.seed)


def anneal_pages(turn: Turn) -> None:
    broadcast.improve(turn.incumbent, turn.budget, turn.seed)

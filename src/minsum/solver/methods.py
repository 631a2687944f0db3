"""The table of methods. Each improves the incumbent, and says which problems it suits."""

from collections.abc import Callable
from concurrent.futures import Executor
from contextlib import ExitStack
from dataclasses import dataclass
from enum import Enum, auto

from minsum.core.problem import Problem
from minsum.core.workshop.problem import Workshop
from minsum.solver import blocks
from minsum.solver.bounds import broadcast as broadcast_bounds
from minsum.solver.bounds import coarse, easy, exact, small
from minsum.solver.bounds.prices import branch, raise_prices
from minsum.solver.incumbent import Incumbent
from minsum.solver.running.journal import optional
from minsum.solver.running.local import LocalExecutor
from minsum.solver.search import broadcast, broadcast_orders, dispatch, local
from minsum.solver.search.orders import has_long_jobs
from minsum.solver.workshop import relaxing, steps
from minsum.toolkit.budget import Budget

OPENING_WORK, OPENING_WORK_PER_PAIR = 50_000, 10
MOST_WORK_BEFORE_BOUNDS = 30_000_000
VERY_LONG = 6
"""Beside a job of this many mean durations, cases gain more than walks or a finer grid."""
TOO_LONG_FOR_PRICES, MOST_JOBS_WITHOUT_PRICES = 15, 150
"""Beside such a job prices rule out few subsets, so only a short instance is worth a brief try."""


class Phase(Enum):
    """When a method runs. Those of one phase run in the table's order."""

    AT_ONCE = auto()
    """Before the limits apply, so it must be quick and need no compiler."""
    SPLIT = auto()
    """With all workers, on parts of the problem."""
    OPENING = auto()
    """Briefly, to give the bounds a cost to aim at."""
    HEAD_START = auto()
    """Before the bounds, if no search can run beside them."""
    BOUND = auto()
    """On one thread."""
    SEARCH = auto()
    """On the other threads, and after the bounds, until the budget ends."""
    FINISH = auto()
    """Last, even if the gap is closed, to choose among answers that are equally good."""


@dataclass(frozen=True)
class Turn:
    """What a method works with. It offers its finds to the incumbent, and heeds the budget."""

    incumbent: Incumbent
    budget: Budget
    seed: int = 0
    workers: int = 1
    executor: Executor | None = None


@dataclass(frozen=True)
class Method:
    """`suits` is asked about workshops if `for_rules`, and otherwise about the other problems."""

    name: str
    phase: Phase
    suits: Callable[[Problem], bool]
    run: Callable[[Turn], None]
    for_rules: bool = False

    def applies_to(self, problem: Problem) -> bool:
        return self.for_rules == isinstance(problem, Workshop) and self.suits(problem)


def methods_for(problem: Problem, phase: Phase) -> list[Method]:
    return [method for method in METHODS if method.phase is phase and method.applies_to(problem)]


def take(phase: Phase, turn: Turn) -> None:
    """Run the phase's methods that apply, for as long as there is a point in it."""
    for method in methods_for(turn.incumbent.problem, phase):
        if not (turn.budget.is_spent or (turn.incumbent.is_closed and phase is not Phase.FINISH)):
            with optional(f"the method '{method.name}'"):
                method.run(turn)


def _is_of_jobs(problem: Problem) -> bool:
    return problem.page is None


def _is_broadcast(problem: Problem) -> bool:
    return problem.page is not None


def _is_beyond_walks(problem: Problem) -> bool:
    return _is_of_jobs(problem) and not exact.suits(problem)


def _has_very_long_jobs(problem: Problem) -> bool:
    return _is_of_jobs(problem) and not problem.is_step and has_long_jobs(problem, VERY_LONG)


def _dispatch(turn: Turn) -> None:
    turn.incumbent.adopt(dispatch.best_rule(turn.incumbent.problem))
    easy.quick_bound(turn.incumbent)


def _dispatch_pages(turn: Turn) -> None:
    turn.incumbent.adopt(broadcast_orders.best_rule(turn.incumbent.problem))
    broadcast_bounds.quick_bound(turn.incumbent)


def _subsets(turn: Turn) -> None:
    small.prove_small(turn.incumbent, turn.budget)


def _in_blocks(turn: Turn) -> None:
    with ExitStack() as stack:
        executor = turn.executor or stack.enter_context(LocalExecutor(turn.workers))
        blocks.solve_in_blocks(turn.incumbent, turn.budget, turn.seed, executor, turn.workers)
    if turn.budget.seconds_left < 2 * turn.incumbent.bound.seconds_to_check:
        turn.budget.stop()


def _short_search(turn: Turn) -> None:
    problem = turn.incumbent.problem
    work = OPENING_WORK_PER_PAIR * len(problem) ** 2 if exact.suits(problem) else OPENING_WORK
    local.improve(turn.incumbent, turn.budget.share(0.2, at_most=work), turn.seed)


def _short_annealing(turn: Turn) -> None:
    broadcast.improve(turn.incumbent, turn.budget.share(0.2, at_most=OPENING_WORK), turn.seed)


def _longer_search(turn: Turn) -> None:
    share = turn.budget.share(0.3, at_most=MOST_WORK_BEFORE_BOUNDS)
    local.improve(turn.incumbent, share, turn.seed)


def _sets(turn: Turn) -> None:
    if not exact.are_walks_quick(turn.incumbent):
        problem = turn.incumbent.problem
        # Walks may follow, and on a long queue they do better even in coarse ticks.
        has_long_queue = 3 * max(problem.release) < sum(problem.duration)
        share = 0.2 if has_long_queue else 0.5 if exact.suits(problem) else 1
        if has_long_jobs(problem, TOO_LONG_FOR_PRICES):
            share = 0.2 if len(problem) <= MOST_JOBS_WITHOUT_PRICES else 0
        exact.prove_by_sets(turn.incumbent, turn.budget.share(share))


def _crowd(turn: Turn) -> None:
    if not exact.are_walks_quick(turn.incumbent):
        exact.prove_crowd(turn.incumbent, turn.budget)


def _branching(turn: Turn) -> None:
    if exact.are_walks_quick(turn.incumbent):
        exact.prove(turn.incumbent, turn.budget.share(0.4))
    branch(turn.incumbent, turn.budget)
    problem = turn.incumbent.problem
    if exact.suits_sets(problem) and has_long_jobs(problem, TOO_LONG_FOR_PRICES):
        # If time was too short for cases, the proofs that follow must not take it from the tolls.
        raise_prices(turn.incumbent, turn.budget.share(0.8))


def _walks(turn: Turn) -> None:
    exact.prove(turn.incumbent, turn.budget)


def _coarse_walks(turn: Turn) -> None:
    # Quick prices show which roundings are too coarse to be worth a proof.
    raise_prices(turn.incumbent, turn.budget.share(0.1))
    coarse.raise_bound(turn.incumbent, turn.budget)


def _prices(turn: Turn) -> None:
    raise_prices(turn.incumbent, turn.budget)


def _tolls(turn: Turn) -> None:
    broadcast_bounds.raise_bound(turn.incumbent, turn.budget)


def _search(turn: Turn) -> None:
    local.improve(turn.incumbent, turn.budget, turn.seed)


def _annealing(turn: Turn) -> None:
    broadcast.improve(turn.incumbent, turn.budget, turn.seed)


def _without_rules(share: float, *phases: Phase) -> Callable[[Incumbent, Budget, int], None]:
    """Return a step that hands the jobs, less their rules, to these phases of the other methods."""

    def step(incumbent: Incumbent, budget: Budget, seed: int) -> None:
        def improve(plain: Incumbent) -> None:
            turn = Turn(plain, budget.share(share), seed)
            take(Phase.AT_ONCE, Turn(plain, Budget()))
            for phase in phases:
                take(phase, turn)

        relaxing.bound_without_rules(incumbent, improve)

    return step


def _for_rules(
    name: str,
    phase: Phase,
    step: Callable[[Incumbent, Budget, int], None],
    suits: Callable[[Problem], bool] = lambda _: True,
) -> Method:
    def run(turn: Turn) -> None:
        step(turn.incumbent, turn.budget, turn.seed)

    return Method(name, phase, suits, run, for_rules=True)


_PLAIN_BOUNDS = _without_rules(0.3, Phase.OPENING, Phase.BOUND)

METHODS = (
    Method("dispatch rules", Phase.AT_ONCE, _is_of_jobs, _dispatch),
    Method("dispatch rules for pages", Phase.AT_ONCE, _is_broadcast, _dispatch_pages),
    Method("subsets", Phase.AT_ONCE, small.suits, _subsets),
    Method("blocks", Phase.SPLIT, blocks.suits, _in_blocks),
    Method("short local search", Phase.OPENING, _is_of_jobs, _short_search),
    Method("short annealing", Phase.OPENING, _is_broadcast, _short_annealing),
    Method("longer local search", Phase.HEAD_START, _is_beyond_walks, _longer_search),
    Method("subsets with prices", Phase.BOUND, exact.suits_sets, _sets),
    Method("branching on long jobs", Phase.BOUND, _has_very_long_jobs, _branching),
    Method("the most crowded jobs", Phase.BOUND, exact.suits_sets, _crowd),
    Method("walks", Phase.BOUND, exact.suits, _walks),
    Method("walks in coarse ticks", Phase.BOUND, coarse.suits, _coarse_walks),
    Method("prices and tolls", Phase.BOUND, _is_of_jobs, _prices),
    Method("tolls for pages", Phase.BOUND, _is_broadcast, _tolls),
    Method("local search", Phase.SEARCH, _is_of_jobs, _search),
    Method("annealing", Phase.SEARCH, _is_broadcast, _annealing),
    _for_rules("dispatch rules and subsets", Phase.AT_ONCE, steps.begin),
    _for_rules("first bound without the rules", Phase.AT_ONCE, _without_rules(0)),
    _for_rules("short annealing under rules", Phase.OPENING, steps.open_search),
    _for_rules("longer annealing under rules", Phase.HEAD_START, steps.search_ahead),
    _for_rules("conflicts", Phase.BOUND, steps.refute),
    _for_rules("bounds without the mild rules", Phase.BOUND, _PLAIN_BOUNDS, relaxing.loses_little),
    _for_rules("routes", Phase.BOUND, steps.prove),
    _for_rules("subsets under rules", Phase.BOUND, steps.try_subsets),
    _for_rules("bounds without the rules", Phase.BOUND, _PLAIN_BOUNDS),
    _for_rules("annealing under rules", Phase.SEARCH, steps.search),
    _for_rules("less changeover, or a smaller conflict", Phase.FINISH, steps.finish),
)

"""The table of methods. Each improves the incumbent, and says which problems it suits."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import partial

from minsum.core.problem import Problem
from minsum.core.workshop.problem import Workshop
from minsum.solver import blocks, steps
from minsum.solver.bounds import coarse, exact, small
from minsum.solver.incumbent import Incumbent
from minsum.solver.running.journal import optional
from minsum.solver.turn import Phase, Turn
from minsum.solver.workshop import relaxing
from minsum.solver.workshop import steps as shop
from minsum.toolkit.budget import Budget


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


def _without_rules(turn: Turn, phases: tuple[Phase, ...] = (Phase.OPENING, Phase.BOUND)) -> None:
    """Hand the jobs, less their rules, to the other methods."""

    def improve(plain: Incumbent) -> None:
        take(Phase.AT_ONCE, Turn(plain, Budget()))
        share = Turn(plain, turn.budget.share(0.3), turn.seed)
        for phase in phases:
            take(phase, share)

    relaxing.bound_without_rules(turn.incumbent, improve)


def _for_rules(
    name: str,
    phase: Phase,
    run: Callable[[Turn], None],
    suits: Callable[[Problem], bool] = lambda _: True,
) -> Method:
    return Method(name, phase, suits, run, for_rules=True)


METHODS = (
    Method("dispatch rules", Phase.AT_ONCE, steps.is_of_jobs, steps.dispatch_jobs),
    Method("dispatch rules for pages", Phase.AT_ONCE, steps.is_broadcast, steps.dispatch_pages),
    Method("subsets", Phase.AT_ONCE, small.suits, steps.try_subsets),
    Method("blocks", Phase.SPLIT, blocks.suits, steps.solve_in_blocks),
    Method("short local search", Phase.OPENING, steps.is_of_jobs, steps.search_briefly),
    Method("short annealing", Phase.OPENING, steps.is_broadcast, steps.anneal_pages_briefly),
    Method("longer local search", Phase.HEAD_START, steps.is_beyond_walks, steps.search_ahead),
    Method("neighbours", Phase.BOUND, steps.is_too_long_to_prove, steps.bound_by_neighbours),
    Method("subsets with prices", Phase.BOUND, exact.suits_sets, steps.try_priced_subsets),
    Method("branching on long jobs", Phase.BOUND, steps.has_very_long_jobs, steps.try_cases),
    Method("the most crowded jobs", Phase.BOUND, exact.suits_sets, steps.prove_crowd),
    Method("walks", Phase.BOUND, exact.suits, steps.prove_by_walks),
    Method("walks in coarse ticks", Phase.BOUND, coarse.suits, steps.prove_coarsely),
    Method("prices and tolls", Phase.BOUND, steps.is_of_jobs, steps.price_jobs),
    Method("tolls for pages", Phase.BOUND, steps.is_broadcast, steps.price_pages),
    Method("local search", Phase.SEARCH, steps.is_of_jobs, steps.search),
    Method("annealing", Phase.SEARCH, steps.is_broadcast, steps.anneal_pages),
    _for_rules("dispatch rules and subsets", Phase.AT_ONCE, shop.begin),
    _for_rules("first bound without the rules", Phase.AT_ONCE, partial(_without_rules, phases=())),
    _for_rules("short annealing under rules", Phase.OPENING, shop.search_briefly),
    _for_rules("longer annealing under rules", Phase.HEAD_START, shop.search_ahead),
    _for_rules("a conflict or a first order", Phase.BOUND, shop.decide),
    _for_rules("bounds without the mild rules", Phase.BOUND, _without_rules, relaxing.loses_little),
    _for_rules("routes", Phase.BOUND, shop.prove_by_routes),
    _for_rules("subsets under rules", Phase.BOUND, shop.try_subsets),
    _for_rules("bounds without the rules", Phase.BOUND, _without_rules),
    _for_rules("annealing under rules", Phase.SEARCH, shop.search),
    _for_rules("less changeover, or a smaller conflict", Phase.FINISH, shop.finish),
)

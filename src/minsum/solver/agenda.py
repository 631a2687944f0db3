"""Runs the phases of the methods, and the paper's algorithm beside them, on one budget."""

from dataclasses import replace
from functools import partial

from minsum.core.problem import Problem, Reduction
from minsum.results import Guarantee
from minsum.solver.guaranteeing import NO_TIME, seek_guarantee
from minsum.solver.incumbent import Incumbent
from minsum.solver.methods import methods_for, take
from minsum.solver.running.crew import in_background, side_by_side
from minsum.solver.turn import Phase, Turn
from minsum.toolkit.budget import Budget

MAX_SEARCHES = 7
GUARANTEE_SECONDS = 8
NOT_FOR_RULES = "the paper's guarantee does not cover a workshop's rules"


def first_incumbent(problem: Problem) -> Incumbent:
    """Return an answer and a bound that need no compiler. For a handful of jobs they meet."""
    incumbent = Incumbent.without_order(problem)
    take(Phase.AT_ONCE, Turn(incumbent, Budget()))
    return incumbent


class Agenda:
    """One run's work. `guarantee` holds the paper's result, or the reason why there is none yet."""

    def __init__(self, reduction: Reduction, turn: Turn, *, wants_guarantee: bool) -> None:
        self._reduction, self._turn, self._incumbent = reduction, turn, turn.incumbent
        self.guarantee: Guarantee | str = NO_TIME if wants_guarantee else "it was not asked for"
        if reduction.instance.rules:
            self.guarantee = NOT_FOR_RULES
        self._wants_guarantee = self.guarantee == NO_TIME
        self._is_finished = not methods_for(reduction.problem, Phase.FINISH)

    @property
    def is_settled(self) -> bool:
        """Say whether nothing is left to wait for, though a thread may still be compiling."""
        return self._incumbent.is_closed and self._is_finished and self.guarantee != NO_TIME

    def run(self) -> None:
        """Work until the gap is closed or the budget is spent. Threads would not be repeatable."""
        budget, workers = self._turn.budget, self._turn.workers
        if workers == 1 or budget.is_repeatable:
            self._seek_guarantee(budget.share(0.9 if self._incumbent.is_closed else 0.3))
            self._close_gap(budget.share(1), threads=1)
        else:
            # It takes a core from the search, so in a long run it gets only the first part.
            share = Budget(
                max(GUARANTEE_SECONDS, 0.3 * budget.seconds_left), parent=budget.share(0.8)
            )
            beside = in_background(partial(self._seek_guarantee, share))
            self._close_gap(budget.share(1), workers)
            beside.result()
        self._take(Phase.FINISH, budget, 0)
        self._is_finished = True

    def _seek_guarantee(self, budget: Budget) -> None:
        if self._wants_guarantee:
            self.guarantee = seek_guarantee(self._reduction, self._incumbent, budget)

    def _close_gap(self, budget: Budget, threads: int) -> None:
        take(Phase.SPLIT, replace(self._turn, budget=budget))
        self._take(Phase.OPENING, budget, 0)
        if threads == 1:
            self._take(Phase.HEAD_START, budget, 1)
            self._bound_then_search(budget.share(0.9))
            self._take(Phase.SEARCH, budget, 2)
        else:
            lanes = range(1, min(threads, MAX_SEARCHES + 1))
            searches = (partial(self._take, Phase.SEARCH, budget, lane) for lane in lanes)
            side_by_side(partial(self._bound_then_search, budget), *searches)

    def _bound_then_search(self, budget: Budget) -> None:
        self._take(Phase.BOUND, budget, 0)
        self._take(Phase.SEARCH, budget, MAX_SEARCHES + 1)

    def _take(self, phase: Phase, budget: Budget, lane: int) -> None:
        """Each lane has a seed of its own, so that no two searches do the same."""
        seed = self._turn.seed * (MAX_SEARCHES + 2) + lane
        take(phase, replace(self._turn, budget=budget, seed=seed))

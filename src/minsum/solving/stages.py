"""Which searches and bound finders run, in what order, and on what share of the budget."""

from concurrent.futures import Executor
from contextlib import ExitStack
from functools import partial

from minsum import scale
from minsum.bounds import broadcast as broadcast_bounds
from minsum.bounds import coarse, easy, exact, small
from minsum.bounds.prices import raise_prices
from minsum.budget import Budget
from minsum.core.problem import Problem, Reduction
from minsum.incumbent import Incumbent
from minsum.parallel.local import LocalExecutor
from minsum.results import Guarantee
from minsum.search import broadcast, dispatch, local
from minsum.solving.crew import in_background, side_by_side
from minsum.solving.guaranteeing import NO_TIME, seek_guarantee

MAX_SEARCHES = 7
GUARANTEE_SECONDS = 8
OPENING_WORK, OPENING_WORK_PER_PAIR = 50_000, 10
MOST_WORK_BEFORE_BOUNDS = 30_000_000


def first_incumbent(problem: Problem) -> Incumbent:
    """Return an answer and a bound that need no compiler. For a handful of jobs they meet."""
    if problem.page is None:
        easy.quick_bound(incumbent := dispatch.best_rule(problem))
    else:
        broadcast_bounds.quick_bound(incumbent := broadcast.best_rule(problem))
    if len(problem) <= small.MAX_JOBS:
        small.prove_small(incumbent, Budget())
    return incumbent


class Stages:
    """One run's work. `guarantee` holds the paper's result, or the reason why there is none yet."""

    def __init__(
        self,
        reduction: Reduction,
        incumbent: Incumbent,
        *,
        seed: int,
        workers: int,
        executor: Executor | None,
        wants_guarantee: bool,
    ) -> None:
        self._reduction, self._incumbent, self._problem = reduction, incumbent, reduction.problem
        self._seed, self._workers, self._executor = seed, workers, executor
        self._wants_guarantee = wants_guarantee
        self.guarantee: Guarantee | str = NO_TIME if wants_guarantee else "it was not asked for"

    @property
    def is_settled(self) -> bool:
        """Say whether nothing is left to wait for, though a thread may still be compiling."""
        return self._incumbent.is_closed and self.guarantee != NO_TIME

    def run(self, budget: Budget) -> None:
        """Work until the gap is closed or the budget is spent. Threads would not be repeatable."""
        if self._workers == 1 or budget.is_repeatable:
            self._seek_guarantee(budget.share(0.9 if self._incumbent.is_closed else 0.3))
            self._close_gap(budget, threads=1)
        else:
            # It takes a core from the search, so in a long run it gets only the first part.
            share = Budget(
                max(GUARANTEE_SECONDS, 0.3 * budget.seconds_left), parent=budget.share(0.8)
            )
            beside = in_background(partial(self._seek_guarantee, share))
            self._close_gap(budget, self._workers)
            beside.result()

    def _seek_guarantee(self, budget: Budget) -> None:
        if self._wants_guarantee:
            self.guarantee = seek_guarantee(self._reduction, self._incumbent, budget)

    def _close_gap(self, budget: Budget, threads: int) -> None:
        if self._incumbent.is_closed or budget.is_spent:
            return
        if self._problem.page is None and scale.suits(self._problem):
            with ExitStack() as stack:
                executor = self._executor or stack.enter_context(LocalExecutor(self._workers))
                scale.solve_in_blocks(self._incumbent, budget, self._seed, executor, self._workers)
            if budget.seconds_left < 2 * self._incumbent.bound.seconds_to_check:
                return
        # A proof aims at the best known cost, so a short search comes first.
        is_provable = exact.suits(self._problem)
        opening = OPENING_WORK_PER_PAIR * len(self._problem) ** 2 if is_provable else OPENING_WORK
        self._search(budget.share(0.2, at_most=opening), 0)
        if threads == 1:
            if self._problem.page is None and not is_provable:
                self._search(budget.share(0.3, at_most=MOST_WORK_BEFORE_BOUNDS), 1)
            self._bound_then_search(budget.share(0.9))
            self._search(budget, 2)
        else:
            lanes = range(1, min(threads, MAX_SEARCHES + 1))
            searches = (partial(self._search, budget, lane) for lane in lanes)
            side_by_side(partial(self._bound_then_search, budget), *searches)

    def _search(self, budget: Budget, lane: int) -> None:
        improve = local.improve if self._problem.page is None else broadcast.improve
        improve(self._incumbent, budget, self._seed * (MAX_SEARCHES + 2) + lane)

    def _bound_then_search(self, budget: Budget) -> None:
        if self._problem.page is not None:
            broadcast_bounds.raise_bound(self._incumbent, budget)
        else:
            exact.prove(self._incumbent, budget)
            if coarse.suits(self._problem):
                # Quick prices show which roundings are too coarse to be worth a proof.
                raise_prices(self._incumbent, budget.share(0.1))
                coarse.raise_bound(self._incumbent, budget)
            raise_prices(self._incumbent, budget)
        self._search(budget, MAX_SEARCHES + 1)

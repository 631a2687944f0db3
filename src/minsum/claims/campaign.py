"""Share one time limit among many claims, on any executor."""

import math
from collections.abc import Iterator
from concurrent.futures import Executor
from dataclasses import dataclass, field, replace
from itertools import chain

from minsum.claims.cases import Coordinates
from minsum.claims.findings import Finding, Stop, try_case
from minsum.claims.loading import select
from minsum.claims.searches.extra import require_extra
from minsum.claims.searches.task import BACKENDS, SearchTask, perform
from minsum.claims.searches.trial import Tally
from minsum.claims.statement import Claim, Judge
from minsum.core.errors import InputError
from minsum.solver.running.tasks import Failure, run_tasks
from minsum.toolkit.arguments import argument
from minsum.toolkit.budget import Budget

SHORTEST_TURN = 0.1
LONGEST_TURN = 4.0
GRACE = 0.4
"""Seconds past the limit for workers to finish the case in hand and report."""


def fuzz(
    *claims: Claim | str,
    time_limit: float = 10,
    seed: int = 0,
    max_cases: int | None = None,
    backend: str = "hypothesis",
    maximize: bool = False,
    executor: Executor | None = None,
    workers: int = 1,
) -> tuple[Finding, ...]:
    """Search for counterexamples to claims, catalogue names or .py files; by default the catalogue.

    `time_limit` is for all of them together. A search that ends on `max_cases` tries of each claim
    can be repeated exactly. `workers` searches run at a time on `executor`; without one, the search
    stays in this thread. Whatever a worker finds is tried again here before it is believed.
    """
    if backend not in BACKENDS:
        raise InputError(f"unknown back end {backend!r}; choose from {', '.join(BACKENDS)}")
    for name, value in ("time_limit", time_limit), ("max_cases", max_cases), ("workers", workers):
        if value is not None and not value > 0:
            raise InputError(f"{argument(name)} must be positive, and not {value}")
    require_extra(backend)
    budget = Budget(time_limit)
    inquiries = [
        _Inquiry(SearchTask(claim, backend, maximize, str(seed), max_cases or math.inf))
        for claim in select(claims)
    ]
    stopped_by: Stop = "time limit"
    by_name = {inquiry.task.claim.name: inquiry for inquiry in inquiries}
    tasks = _turns(inquiries, budget, workers if executor else 1)
    if executor is not None:
        # A turn of no length lets a new worker load its modules before its clock matters.
        warm_ups = [inquiry.task for inquiry in inquiries if inquiry.wants_a_turn][:1] * workers
        tasks = chain(warm_ups, tasks)
    try:
        for task, tally in _results(tasks, executor, workers, Budget(budget.seconds_left + GRACE)):
            by_name[task.claim.name].receive(tally)
            if all(inquiry.verdict for inquiry in inquiries):
                break
    except KeyboardInterrupt:
        stopped_by = "interrupt"
    return tuple(inquiry.finding(stopped_by) for inquiry in inquiries)


def _results(
    tasks: Iterator[SearchTask], executor: Executor | None, workers: int, budget: Budget
) -> Iterator[tuple[SearchTask, Tally | Failure]]:
    if executor is None:
        return ((task, perform(task)) for task in tasks)
    return run_tasks(executor, perform, tasks, workers, budget)


def _turns(inquiries: list["_Inquiry"], budget: Budget, workers: int) -> Iterator[SearchTask]:
    while not budget.is_spent and (wanting := [each for each in inquiries if each.wants_a_turn]):
        inquiry = min(wanting, key=lambda each: each.priority)
        rivals = sum(other.turns <= inquiry.turns for other in wanting)
        yield inquiry.next_task(budget.seconds_left, min(1, workers / rivals))


@dataclass
class _Inquiry:
    """The search for one claim, over as many turns as it gets."""

    task: SearchTask
    tally: Tally = field(default_factory=Tally)
    turns: int = 0
    verdict: Stop | None = None
    replayed: Finding | None = None

    def __post_init__(self) -> None:
        self._judge = Judge(self.task.claim)
        if self._judge.space.max_jobs == 0:
            self.task = replace(self.task, backend="exhaustive")
        elif self.task.backend == "crosshair" and not self._judge.is_symbolic:
            self._give_up("unsuitable", "it calls a solver, which CrossHair cannot follow")
        # Only a random search gains from starting again.
        self._has_one_turn = self.task.backend != "hypothesis" or self.task.max_cases < math.inf

    @property
    def wants_a_turn(self) -> bool:
        return self.verdict is None and not (self._has_one_turn and self.turns)

    @property
    def priority(self) -> tuple[bool, float]:
        """Put first turns first, and then favour claims whose standing is not yet borne out."""
        is_pending = self.task.claim.standing == "refuted" or not self.tally.exercised
        return self.turns > 0, self.turns / (8 if is_pending else 1)

    def next_task(self, seconds_left: float, share: float) -> SearchTask:
        self.turns += 1
        seconds = fair_share = seconds_left * share
        if not self._has_one_turn:
            seconds = min(seconds_left, max(SHORTEST_TURN, min(seconds / 2, LONGEST_TURN)))
        seed = f"{self.task.seed}/{self.task.claim.name}/{self.turns}"
        return replace(
            self.task, seed=seed, seconds=seconds, fair_share=fair_share, seconds_left=seconds_left
        )

    def receive(self, tally: Tally | Failure) -> None:
        if self.verdict is not None:
            return
        if isinstance(tally, Failure):
            self._give_up(
                "error", f"its worker failed: {type(tally.error).__name__}: {tally.error}"
            )
            return
        self.tally.absorb(tally)
        if tally.failing is not None:
            self._replay(tally.failing)
            if self.verdict is None:
                self._give_up("error", "a case failed once, but not when it was tried again")
        elif tally.best is not None and tally.best == self.tally.best:
            self._replay(tally.best[1])
        if self.verdict is None and tally.ending == "unsuitable":
            self._give_up("unsuitable", "on unknowns it raises an error that no real case does")
        is_at_limit = tally.tries >= self.task.max_cases
        self.verdict = self.verdict or tally.ending or ("case limit" if is_at_limit else None)

    def _replay(self, point: Coordinates) -> None:
        judge = self._judge
        if point not in judge.space:
            self._give_up("error", "a worker returned a case that the claim is not about")
            return
        self.replayed = try_case(self.task.claim, judge.space.case(point))
        climbs_on = self.task.maximize and self.replayed.value is not None
        if self.replayed.stopped_by != "replay" and not climbs_on:
            self.verdict = self.replayed.stopped_by

    def _give_up(self, verdict: Stop, reason: str) -> None:
        self.verdict = verdict
        self.replayed = Finding(self.task.claim, verdict, reason=reason)

    def finding(self, stopped_by: Stop) -> Finding:
        return replace(
            self.replayed or Finding(self.task.claim, stopped_by),
            stopped_by=self.verdict or stopped_by,
            cases=len(self.tally.exercised),
            skipped=len(self.tally.skipped),
            is_shrunk=self.tally.is_shrunk,
            covered_size=self.tally.covered,
        )

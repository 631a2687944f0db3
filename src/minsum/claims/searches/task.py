"""The unit of work that a campaign hands to an executor."""

from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass, replace
from importlib import import_module
from random import Random

from minsum.claims.cases import Space
from minsum.claims.searches import enumeration
from minsum.claims.searches.edits import shrink
from minsum.claims.searches.trial import OutOfBudget, Tally, Trial
from minsum.claims.statement import Claim, Judge
from minsum.toolkit.budget import Budget

BACKENDS = {"hypothesis": "sampling", "crosshair": "symbolic", "exhaustive": "enumeration"}
TRIES_PER_JOB = 200

Search = Callable[[Trial, Random], None]


@dataclass(frozen=True)
class SearchTask:
    """A search of `seconds` or `max_cases` tries. One of no length only loads the modules.

    After a find, looking for one with fewer jobs may take until `fair_share` seconds have
    passed, and shrinking until `seconds_left` have.
    """

    claim: Claim
    backend: str
    maximize: bool
    seed: str
    max_cases: float
    seconds: float = 0
    fair_share: float = 0
    seconds_left: float = 0


def perform(task: SearchTask) -> Tally:
    overtime = Budget(task.seconds_left)
    chosen: Search = import_module(f"{__package__}.{BACKENDS[task.backend]}").search
    if task.seconds == 0:
        return Tally()
    judge, dice = Judge(task.claim), Random(task.seed)
    share = Budget(task.fair_share, parent=overtime)

    def look(search: Search, space: Space, budget: Budget) -> Tally:
        trial = Trial(judge, space, task.maximize, budget, overtime)
        with suppress(OutOfBudget):
            search(trial, dice)
            shrink(trial)
        return trial.tally

    tally = look(chosen, judge.space, Budget(task.seconds, task.max_cases, overtime))
    # Shrinking can get stuck on jobs that only hold others in place, so look again with fewer.
    for search in (enumeration.search, chosen) if task.backend == "hypothesis" else ():
        while tally.failing is not None and (most := len(tally.failing.rows) - 1) > 0:
            budget = Budget(work=TRIES_PER_JOB * most, parent=share)
            again = look(search, replace(judge.space, max_jobs=most), budget)
            tally.absorb(replace(again, covered=None))
            if again.failing is None:
                break
    return tally

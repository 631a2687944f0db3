"""The unit of work that a campaign hands to an executor."""

from contextlib import suppress
from dataclasses import dataclass, replace
from importlib import import_module
from random import Random

from minsum.budget import Budget
from minsum.claims.cases import Space
from minsum.claims.searches.edits import shrink
from minsum.claims.searches.trial import OutOfBudget, Tally, Trial
from minsum.claims.statement import Claim, Judge

BACKENDS = {"hypothesis": "sampling", "crosshair": "symbolic", "exhaustive": "enumeration"}
TRIES_PER_JOB = 200


@dataclass(frozen=True)
class Task:
    """Search for `seconds` or `max_cases` tries; shrink a find until `seconds_to_shrink`."""

    claim: Claim
    backend: str
    maximize: bool
    seed: str
    seconds: float
    seconds_to_shrink: float
    max_cases: float


def perform(task: Task) -> Tally:
    overtime = Budget(task.seconds_to_shrink)
    search = import_module(f"{__package__}.{BACKENDS[task.backend]}").search
    if task.seconds == 0:
        return Tally()
    judge, dice, turn = Judge(task.claim), Random(task.seed), Budget(task.seconds, parent=overtime)

    def look(space: Space, tries: float) -> Tally:
        trial = Trial(judge, space, task.maximize, Budget(work=tries, parent=turn), overtime)
        with suppress(OutOfBudget):
            search(trial, dice)
            shrink(trial)
        return trial.tally

    tally = latest = look(judge.space, task.max_cases)
    # Shrinking can get stuck on jobs that only hold others in place, so look again with fewer.
    while task.backend == "hypothesis" and latest.failing and len(latest.failing.rows) > 1:
        fewer = replace(judge.space, max_jobs=len(latest.failing.rows) - 1)
        tally.absorb(latest := look(fewer, TRIES_PER_JOB * fewer.max_jobs))
    return tally

"""Hypothesis strategies for anyone's tests. They shrink towards few jobs and small numbers."""

from minsum.claims.cases import Case, Space
from minsum.claims.rules import WantedRules, rules_named
from minsum.claims.runs import PaperRun
from minsum.claims.searches.extra import require_extra
from minsum.core.errors import InputError
from minsum.core.model import Instance
from minsum.core.objectives import ObjectiveName

require_extra("hypothesis", error=ImportError)

from hypothesis.strategies import SearchStrategy  # noqa: E402

from minsum.claims.searches.sampling import points  # noqa: E402

__all__ = ["instances", "runs"]


def instances(
    *,
    objective: ObjectiveName = "flow",
    max_jobs: int = 6,
    max_duration: int = 16,
    max_release: int = 16,
    max_weight: int = 8,
    rules: WantedRules = False,
) -> SearchStrategy[Instance]:
    """Draw jobs in whole numbers, with due dates or pages where the objective has them.

    `rules` is as for `claim`. With hard times, some instances have no schedule.
    """
    limits = max_jobs, max_duration, max_release, max_weight
    space = Space(objective, *limits, rules=rules_named(rules))
    return _cases(space).map(lambda case: case.jobs)


def runs(
    *,
    objective: ObjectiveName = "flow",
    max_jobs: int = 6,
    max_duration: int = 16,
    max_release: int = 16,
    max_weight: int = 8,
    beta: int = 2,
    parts: int = 0,
) -> SearchStrategy[PaperRun]:
    """Draw runs of the paper's algorithm; with `parts`, on any feasible fractional solution."""
    space = Space(objective, max_jobs, max_duration, max_release, max_weight, parts)
    return _cases(space).map(
        lambda case: PaperRun(case.jobs, objective=objective, beta=beta, delays=case.delays)
    )


def _cases(space: Space) -> SearchStrategy[Case]:
    if space.max_jobs == 0:
        raise InputError("max_jobs must be at least 1")
    return points(space).map(space.case)

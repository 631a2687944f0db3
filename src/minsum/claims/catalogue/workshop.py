"""What a workshop's rules do to the optimum, and what they only seem to do."""

from collections.abc import Iterable, Iterator
from dataclasses import replace
from functools import partial

from minsum.api.solving import solve
from minsum.claims.catalogue.falsehoods import SOURCE as FALSEHOOD
from minsum.claims.exact import optimum
from minsum.claims.outcomes import Comparison, assume, at_most
from minsum.claims.rules import RULES
from minsum.claims.statement import claim
from minsum.core.errors import Rejected
from minsum.core.model import Instance, Job
from minsum.core.numbers import Exact, show
from minsum.results import Infeasible

_about_rules = partial(claim, max_jobs=5, max_duration=8, max_release=8, max_weight=4)
_holds = partial(_about_rules, source="docs/workshop.md", standing="holds")
_falsehood = partial(_about_rules, source=FALSEHOOD, standing="refuted", max_weight=1)

Breaks = Iterable[tuple[Exact, Exact]]


def _like(whole: Instance, jobs: Iterable[Job], breaks: Breaks) -> Instance:
    setups, family = whole.setups, whole.current_family
    return Instance(jobs, setups=setups, breaks=breaks, now=whole.now, current_family=family)


def _no_dearer(eased: Instance, best: Exact, change: str) -> Comparison:
    """Compare an eased instance with the optimum of one that has a schedule."""
    try:
        return at_most(optimum(eased), best, what=f"the optimum {change}")
    except Infeasible:
        raise Rejected(f"there is no schedule {change}") from None


def _dropping_never_hurts(jobs: Instance) -> Iterator[Comparison]:
    assume(len(jobs) > 1 and jobs.rules)
    best = optimum(jobs)
    for name in jobs.names:
        rest = (
            replace(job, after=tuple(other for other in job.after if other != name))
            for job in jobs
            if job.name != name
        )
        yield _no_dearer(_like(jobs, rest, jobs.breaks), best, f"without job {name!r}")


def _breaks_cost_their_length(jobs: Instance) -> Comparison:
    assume(jobs.breaks)
    rise = optimum(jobs) - optimum(_like(jobs, jobs, ()))
    limit = sum(end - start for start, end in jobs.breaks) * sum(job.weight for job in jobs)
    return at_most(rise, limit, what="the cost of the breaks")


@_holds(objective="tardiness", rules=True)
def rules_never_help(jobs: Instance) -> Iterator[Comparison]:
    """Dropping a break, or all rules at once, never raises the optimum."""
    assume(jobs.rules)
    best = optimum(jobs)
    plain = (replace(job, setup=0, after=(), latest_end=None, fixed_start=None) for job in jobs)
    yield _no_dearer(Instance(plain), best, "without rules")
    for at in range(len(jobs.breaks)):
        others = jobs.breaks[:at] + jobs.breaks[at + 1 :]
        yield _no_dearer(_like(jobs, jobs, others), best, f"without break {at + 1}")


@_holds(objective="tardiness", rules=[rule for rule in RULES if rule not in ("setups", "setup")])
def rules_dropping_a_job(jobs: Instance) -> Iterator[Comparison]:
    """Without setups, dropping a job never raises the optimum."""
    return _dropping_never_hurts(jobs)


@_holds(rules=["setups", "setup", "after", "breaks", "now"])
def rules_cost_of_breaks(jobs: Instance) -> Comparison:
    """If jobs may pause and have no hard times, breaks add to the optimal flow time at most their
    length times the total weight."""
    return _breaks_cost_their_length(jobs)


@_holds(objective="tardiness", rules=True, calls_solver=True)
def rules_solved_exactly(jobs: Instance) -> Iterator[Comparison]:
    """If a handful of jobs with rules have a schedule, `solve` finds a best one and proves it."""
    assume(jobs.rules)
    best = optimum(jobs)
    try:
        solution = solve(jobs, "tardiness", work_limit=10, workers=1, guarantee=False)
    except Infeasible:
        raise Rejected(f"solve refutes the jobs, but a schedule costs {show(best)}") from None
    yield at_most(solution.cost, best, what="the cost")
    yield at_most(best, solution.lower_bound, what="the optimum, against the bound,")


@_falsehood(rules="setups")
def false_dropping_a_job_never_hurts(jobs: Instance) -> Iterator[Comparison]:
    """Even with changeovers, dropping a job never raises the optimum."""
    return _dropping_never_hurts(jobs)


@_falsehood(rules="unbroken")
def false_breaks_cost_their_length(jobs: Instance) -> Comparison:
    """Even if some jobs may not pause, breaks add to the optimal flow time at most their length
    times the total weight."""
    return _breaks_cost_their_length(jobs)

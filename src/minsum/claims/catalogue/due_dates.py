"""Sections 3.1 and 3.2: tardiness and throughput."""

from fractions import Fraction
from functools import partial

from minsum.claims.as_written.throughput import allowed_slots, most_on_time
from minsum.claims.catalogue.common import about_any_solution, keeps_promise, rounds_within_value
from minsum.claims.exact import optimum
from minsum.claims.outcomes import Comparison, assume, at_most
from minsum.claims.runs import PaperRun
from minsum.claims.statement import claim
from minsum.core.model import Instance, Job
from minsum.paper.roundings import by_best_alpha
from minsum.paper.theorems import TARDINESS, THROUGHPUT, WEIGHTED_TARDINESS

_TARDINESS = "Section 3.1"
_THROUGHPUT = "Section 3.2"

_about_throughput_lp = partial(
    claim, objective="throughput", max_weight=1, max_duration=8, max_release=8, calls_solver=True
)


@claim(source=_TARDINESS, standing="holds", objective="tardiness", max_weight=1)
def tardiness(run: PaperRun) -> Comparison:
    """For total tardiness, speed 12 gives at most twice the optimum."""
    return keeps_promise(run.guarantee, run.optimum, speed=12, ratio=2)


@about_any_solution(source=_TARDINESS, standing="holds", objective="tardiness", max_weight=1)
def tardiness_rounding(run: PaperRun) -> Comparison:
    """With each class in order of due date, Lemmas 4 to 9 carry over to total tardiness."""
    return rounds_within_value(run, TARDINESS, by_best_alpha)


@claim(source=_TARDINESS, standing="holds", objective="tardiness")
def weighted_tardiness(run: PaperRun) -> Comparison:
    """For weighted tardiness, 2 machines of speed 24 give at most 4 times the optimum."""
    return keeps_promise(run.guarantee, run.optimum, machines=2, speed=24, ratio=4)


@about_any_solution(source=_TARDINESS, standing="holds", objective="tardiness")
def weighted_tardiness_rounding(run: PaperRun) -> Comparison:
    """Rounding the mostly on-time jobs apart from the rest costs at most twice the LP's value."""
    return rounds_within_value(run, WEIGHTED_TARDINESS, by_best_alpha)


@claim(source=f"{_THROUGHPUT}, repaired", standing="holds", objective="throughput", max_weight=1)
def throughput(run: PaperRun) -> Comparison:
    """At speed 24, no more jobs are late than in the best schedule at speed 1."""
    return keeps_promise(run.guarantee, run.optimum, speed=24, ratio=1)


@about_any_solution(source=_THROUGHPUT, standing="holds", objective="throughput", max_weight=1)
def throughput_rounding(run: PaperRun) -> Comparison:
    """After the exchange, rounding whole and partial jobs apart runs no job twice, and loses no
    throughput."""
    return rounds_within_value(run, THROUGHPUT, by_best_alpha)


def _can_be_on_time(job: Job) -> bool:
    return job.due_date is None or job.release_date + job.duration <= job.due_date


def _bounds_throughput(jobs: Instance) -> Comparison:
    on_time = sum(job.weight for job in jobs) - optimum(jobs, objective="throughput")
    return at_most(on_time, most_on_time(jobs), what="the best throughput")


@_about_throughput_lp(source=_THROUGHPUT, standing="refuted", max_jobs=4, max_release=3)
def throughput_lp_with_hopeless_jobs(jobs: Instance) -> Comparison:
    """With every slot forbidden that covers some job's window, the LP's throughput is at least
    the best schedule's."""
    slots = [
        len(s) for job, s in zip(jobs, allowed_slots(jobs), strict=True) if _can_be_on_time(job)
    ]
    assume(slots and all(job.due_date != job.release_date for job in jobs))
    if not (comparison := _bounds_throughput(jobs)):
        return comparison
    # The two are equal on most cases, which would give the search nothing to steer by.
    return at_most(Fraction(1, 1 + min(slots)), 1, what="1 / (1 + the fewest slots left to a job)")


@_about_throughput_lp(source=f"{_THROUGHPUT}, repaired", standing="holds")
def throughput_lp_repaired(jobs: Instance) -> Comparison:
    """That LP bounds the throughput once the jobs longer than their windows are dropped."""
    hopeful = [job for job in jobs if _can_be_on_time(job)]
    assume(hopeful)
    return _bounds_throughput(Instance(hopeful))

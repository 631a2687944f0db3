"""Theorem 1 and its kin, from end to end, with each stage's value handed to its checker."""

from collections.abc import Sequence
from dataclasses import dataclass
from fractions import Fraction
from math import ceil

from minsum.core.lemmas import charging
from minsum.core.lemmas.alignment import check_alignment
from minsum.core.lemmas.original_sizes import check_original_sizes
from minsum.core.lemmas.relaxation import check_fractional, check_lower_bound
from minsum.core.lemmas.values import RoundedInstance
from minsum.core.problem import Problem, Reduction
from minsum.core.witnesses.base import Witness
from minsum.paper.fit import final_speed, shrink_factor
from minsum.paper.lp import require_time
from minsum.paper.options import Options
from minsum.paper.recipes import Recipe
from minsum.paper.relaxation import Period, Relaxation
from minsum.paper.roundings import Fitting, Rounder
from minsum.paper.sizes import aligned_start, round_sizes
from minsum.toolkit.placing import earliest_starts

WORK_PER_JOB = 400


@dataclass(frozen=True)
class Trace:
    """Every stage's value in one run. `outcomes[i][m]` is period i on machine m."""

    rounded: RoundedInstance
    epsilon: Fraction
    periods: tuple[Period, ...]
    outcomes: tuple[tuple[Fitting, ...], ...]
    witness: Witness
    bound: int
    lanes: tuple[tuple[int, ...], ...]
    speed: Fraction
    ratio: Fraction
    passed: frozenset[str]


def run_stages(reduction: Reduction, recipe: Recipe, rounding: Rounder, options: Options) -> Trace:
    problem, passed = reduction.problem, set[str]()
    require_time(options.budget, WORK_PER_JOB * len(problem))
    names = [reduction.instance.names[job] for job in reduction.jobs]
    rounded = round_sizes(problem, options.beta, names=names, exchanges=recipe.exchanges)
    relaxation = Relaxation(problem, rounded, options.epsilon, options.budget)

    periods, outcomes = [], []
    for period in relaxation.periods():
        passed.add(check_fractional(period.rounded, period.fractional))
        passed.add(check_lower_bound(period.dual, period.value))
        workloads = recipe.prepare(period.rounded, period.fractional, passed)
        machines = tuple(rounding(workload, recipe.load, passed) for workload in workloads)
        cost = sum(each.cost for each in machines)
        passed.add(charging.check_total(cost, recipe.loss * period.value))
        periods.append(period)
        outcomes.append(machines)
    if all(each.is_average_checked for machines in outcomes for each in machines):
        passed = passed - {charging.FOR_ONE_ROUNDING} | {charging.NAME}

    speed = final_speed(options.beta, recipe.load * shrink_factor(options.beta))
    by_machine = [
        [machines[machine] for machines in outcomes] for machine in range(recipe.machines)
    ]
    lanes = tuple(checked_lane(problem, periods, each, speed, passed) for each in by_machine)
    real_cost = check_lemma_2(problem, rounded, passed)
    overcount = (1 if recipe.exchanges else 2) * (1 if problem.is_step else 2)
    bound = ceil(Fraction(sum(period.dual for period in periods), overcount))
    passed.add(check_lower_bound(bound, real_cost))
    witness = relaxation.witness([rate for period in periods for rate in period.rates])
    ratio = (1 if recipe.exchanges else 2) * recipe.loss * (1 + relaxation.epsilon)
    return Trace(
        rounded,
        relaxation.epsilon,
        tuple(periods),
        tuple(outcomes),
        witness,
        bound,
        lanes,
        speed,
        ratio,
        frozenset(passed),
    )


def checked_lane(
    problem: Problem,
    periods: Sequence[Period],
    outcomes: Sequence[Fitting],
    speed: Fraction,
    passed: set[str],
) -> tuple[int, ...]:
    """Return FIT's order on one machine, once the real jobs are seen to keep up with it."""
    orders = [
        [period.jobs[outcome.workload.jobs[run.job]] for run in outcome.fitted.runs]
        for period, outcome in zip(periods, outcomes, strict=True)
    ]
    lane = tuple(job for order in orders for job in order)
    real_end = {
        job: start + problem.duration[job] * speed.denominator
        for job, _, start in earliest_starts(problem, [lane], speed)
    }
    for order, outcome in zip(orders, outcomes, strict=True):
        fitted, rounded = outcome.fitted, outcome.workload.rounded
        ends = {run.job: real_end[job] for run, job in zip(fitted.runs, order, strict=True)}
        passed.add(check_original_sizes(rounded, fitted, ends, speed.numerator))
    return lane


def check_lemma_2(problem: Problem, rounded: RoundedInstance, passed: set[str]) -> int:
    """Align a real schedule of speed 1, first come first served, and return its cost."""
    order = sorted(range(len(problem)), key=problem.release.__getitem__)
    starts = [0] * len(problem)
    for job, _, start in earliest_starts(problem, [order], Fraction(1)):
        starts[job] = start
    aligned = list(map(aligned_start, starts, rounded.size))
    passed.add(check_alignment(problem, rounded, starts, aligned))
    return sum(problem.cost(job, start + problem.duration[job]) for job, start in enumerate(starts))

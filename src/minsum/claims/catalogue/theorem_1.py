"""Lemma 10, section 2.5 and Theorem 1: the whole algorithm for weighted flow time."""

from fractions import Fraction

from minsum.api.augmenting import augment
from minsum.claims.catalogue.common import about_any_solution, assume_fractional, keeps_promise
from minsum.claims.exact import optimum
from minsum.claims.outcomes import Comparison, at_most
from minsum.claims.runs import PaperRun
from minsum.claims.statement import claim
from minsum.core.feasibility import check_schedule
from minsum.core.model import Instance
from minsum.core.objectives import OBJECTIVES
from minsum.core.problem import reduce
from minsum.paper.alpha import all_draws, round_at
from minsum.toolkit.placing import replay


@claim(source="Lemma 10", standing="holds")
def lemma_10(run: PaperRun) -> Comparison:
    """At speed 12, FIT's order for a random alpha costs at most twice the optimum on average."""
    reduction, expected = reduce(run.jobs, OBJECTIVES["flow"]), Fraction(0)
    for rounding in run.roundings:
        schedule = replay(reduction, [[each.job for each in rounding.fitted.runs]], Fraction(12))
        expected += rounding.chance * check_schedule(run.jobs, reduction.objective, schedule)
    return at_most(expected / run.optimum, 2, what="expected cost over optimum")


@about_any_solution(source="Section 2.5", standing="holds")
def derandomization(run: PaperRun) -> bool:
    """There are at most as many pseudo-schedules as variables in use, and one alpha from each gap
    meets them all."""
    assume_fractional(run)
    canonical = run.canonical or run.fractional
    draws = all_draws(run.rounded, canonical)
    every = {round_at(run.rounded, draws, alpha) for alpha in range(canonical.denominator)}
    return every == {each.pseudo for each in run.roundings} and len(every) <= len(canonical.pieces)


@claim(source="Theorem 1", standing="holds")
def theorem_1(run: PaperRun) -> Comparison:
    """With the full LP, some alpha gives a schedule at speed 12 that costs at most twice the
    optimum at speed 1."""
    return keeps_promise(run.guarantee, run.optimum, speed=12, ratio=2)


@claim(
    source="Theorem 1, with minsum's LP of polynomial size",
    standing="holds",
    max_duration=1000,
    max_release=1000,
    parameters={"k": range(1, 5)},
    calls_solver=True,
)
def theorem_1_compressed(jobs: Instance, k: int) -> Comparison:
    """With the LP compressed by epsilon = 1/k, the ratio is 2 (1 + epsilon), with weights too."""
    guarantee = augment(jobs, "flow", epsilon=Fraction(1, k))
    best = optimum(jobs, objective="flow")
    return keeps_promise(guarantee, best, speed=12, ratio=2 + Fraction(2, k))


@claim(source="minsum", standing="holds", max_jobs=8, max_duration=64, max_weight=64)
def least_speed(run: PaperRun) -> Comparison:
    """The speed at which the algorithm's order really meets its guarantee is at most 12."""
    return at_most(run.guarantee.least_speed, 12, what="the least speed")

"""Lemmas 2 to 9, each through the checker that guards every real run."""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import replace
from fractions import Fraction
from functools import partial

from minsum.claims.as_written.given import rounded_as_given
from minsum.claims.as_written.smearing import smeared_bound
from minsum.claims.catalogue.common import about_any_solution, assume_fractional, expected_costs
from minsum.claims.exact import optimum
from minsum.claims.outcomes import Comparison, assume, at_most
from minsum.claims.runs import PaperRun
from minsum.claims.statement import claim
from minsum.core.lemmas.alignment import check_alignment
from minsum.core.lemmas.averaging import check_average
from minsum.core.lemmas.canonical import check_canonical
from minsum.core.lemmas.fitting import check_fit
from minsum.core.lemmas.laminarity import check_interruptions, check_laminar
from minsum.core.lemmas.relaxation import check_fractional, job_charges
from minsum.core.lemmas.values import FractionalSchedule
from minsum.core.lemmas.volume import check_pseudo_schedule
from minsum.core.model import Instance
from minsum.core.objectives import OBJECTIVES
from minsum.core.problem import reduce
from minsum.paper.alpha import all_draws
from minsum.paper.canonical import by_weight
from minsum.paper.fit import shrink_factor
from minsum.paper.sizes import aligned_start, round_sizes
from minsum.toolkit.placing import earliest_starts

BETAS = {"beta": range(2, 5)}
_lemma = partial(about_any_solution, standing="holds", parameters=BETAS)


def _canonical(run: PaperRun) -> FractionalSchedule:
    assume_fractional(run)
    return run.canonical or run.fractional


@claim(source="Lemma 2", standing="holds", parameters=BETAS, max_weight=1, max_duration=64)
def lemma_2(jobs: Instance, beta: int) -> None:
    """With sizes rounded down and halved, any schedule has an aligned image in which no job ends
    later."""
    problem = reduce(jobs, OBJECTIVES["flow"]).problem
    rounded = round_sizes(problem, beta)
    starts = [start for *_, start in earliest_starts(problem, [range(len(problem))], Fraction(1))]
    check_alignment(problem, rounded, starts, list(map(aligned_start, starts, rounded.size)))


@claim(source="Lemma 3", standing="holds", parameters=BETAS)
def lemma_3(run: PaperRun) -> Comparison:
    """The value of program (1), which is half the sum of two lower bounds on each job's cost, is at
    most the optimum."""
    check_fractional(run.rounded, run.fractional)
    return at_most(Fraction(run.lp_value, run.optimum), 1, what="the LP's value over the optimum")


@_lemma(source="Section 2.2")
def canonical_form(run: PaperRun) -> None:
    """Handing each class's mass out by priority keeps a solution feasible, and raises no value."""
    check_fractional(run.rounded, _canonical(run))
    check_canonical(run.rounded, by_weight(run.rounded), run.fractional, _canonical(run))


@_lemma(source="Lemma 4")
def lemma_4(run: PaperRun) -> None:
    """In canonical form, no job runs while one of its class that comes first is partly done."""
    assume(len(set(run.rounded.size)) < len(run.rounded))
    check_interruptions(run.rounded, by_weight(run.rounded), _canonical(run))


@_lemma(source="Lemma 5")
def lemma_5(run: PaperRun) -> None:
    """In canonical form, a job resumes only once its class's jobs that interrupted it end."""
    assume(len(set(run.rounded.size)) < len(run.rounded))
    check_laminar(run.rounded, _canonical(run))


@_lemma(source="Lemma 6")
def lemma_6(run: PaperRun) -> Comparison:
    """For every alpha, each job runs once, no slot is shared within a class, and no aligned
    interval holds 2 + 1/(beta - 1) times its length."""
    assume_fractional(run)
    for rounding in run.roundings:
        check_pseudo_schedule(run.rounded, rounding.pseudo)
    return at_most(run.fullest, shrink_factor(run.beta), what="the fullest interval's load")


@_lemma(source="Lemma 7")
def lemma_7(run: PaperRun) -> bool:
    """Averaged over alpha, a job ends in the pseudo-schedule when it does in the LP."""
    canonical = _canonical(run)
    check_average(run.rounded, canonical, all_draws(run.rounded, canonical))
    surplus: dict[int, Fraction] = defaultdict(Fraction)
    for rounding in run.roundings:
        for job, start in rounding.pseudo:
            surplus[job] += rounding.chance * start
    for job, start, _, mass in canonical.pieces:
        surplus[job] -= Fraction(mass * start, canonical.denominator)
    return not any(surplus.values())


@_lemma(source="Lemma 8")
def lemma_8(run: PaperRun) -> None:
    """FIT leaves no overlap, ends no early job later, and starts no late job earlier."""
    assume(any(each.role != "maximal" for r in run.roundings for each in r.fitted.runs))
    for rounding in run.roundings:
        check_fit(run.rounded, rounding.pseudo, rounding.fitted)


@_lemma(source="Lemma 9")
def lemma_9(run: PaperRun) -> Iterator[Comparison]:
    """Averaged over alpha, a job's flow time after FIT is at most twice what the LP charges it."""
    canonical = _canonical(run)
    charges = job_charges(run.rounded, canonical)
    for job, cost in enumerate(expected_costs(run)):
        charge = Fraction(charges[job], canonical.denominator)
        yield at_most(cost, charge, what=f"the expected cost of {run.rounded.label(job)}")


@claim(source="Lemma 9", standing="refuted", max_duration=8, max_release=8, calls_solver=True)
def lemma_9_second_inequality(jobs: Instance) -> Comparison:
    """The value of program (1) is at most the optimum of the rounded jobs, aligned or not."""
    sizes = rounded_as_given(jobs).size
    halved = Instance(
        replace(job, duration=Fraction(size, 2 * jobs.time_scale))
        for job, size in zip(jobs, sizes, strict=True)
    )
    value = smeared_bound(jobs, smears=False)
    return at_most(value, optimum(halved, objective="flow"), what="the LP's value")

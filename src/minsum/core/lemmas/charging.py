"""Lemma 9: after FIT, a job costs at most what the LP charged it for its slot and for blocking."""

from collections.abc import Sequence
from fractions import Fraction

from minsum.core.errors import CheckFailed
from minsum.core.lemmas.relaxation import job_charges
from minsum.core.lemmas.values import (
    FittedSchedule,
    FractionalSchedule,
    Piece,
    PseudoSchedule,
    RoundedInstance,
)
from minsum.core.numbers import Exact, show
from minsum.core.objectives import job_cost

NAME = "Lemma 9"
FOR_ONE_ROUNDING = "Lemma 9 for one rounding"
"""The lemma is about the average over alpha. This is what a check of one outcome establishes."""


def fitted_costs(rounded: RoundedInstance, fitted: FittedSchedule) -> list[int]:
    """Return each job's cost times the shrink factor's numerator. A job left out is late."""
    scale = fitted.shrink.numerator
    costs = [weight * scale for weight in rounded.weight]
    for job, _, end, _ in fitted.runs:
        cost = job_cost(rounded.is_step, rounded.weight[job], rounded.due[job] * scale, end)
        costs[job] = cost * scale if rounded.is_step else cost
    return costs


def fitted_cost(rounded: RoundedInstance, fitted: FittedSchedule) -> Fraction:
    return Fraction(sum(fitted_costs(rounded, fitted)), fitted.shrink.numerator)


def check_charges(rounded: RoundedInstance, pseudo: PseudoSchedule, fitted: FittedSchedule) -> str:
    """Check one outcome, job by job, against what the LP would charge for its slots."""
    pieces = tuple(Piece(job, start, start + rounded.size[job], 1) for job, start in pseudo)
    check_expected_charges(rounded, FractionalSchedule(1, pieces), [(1, fitted)])
    return FOR_ONE_ROUNDING


def check_expected_charges(
    rounded: RoundedInstance,
    fractional: FractionalSchedule,
    outcomes: Sequence[tuple[int, FittedSchedule]],
) -> str:
    """Check the average, job by job. Each outcome comes with its chance, over the denominator."""
    whole, scale = fractional.denominator, outcomes[0][1].shrink.numerator
    if (chances := sum(chance for chance, _ in outcomes)) != whole:
        raise CheckFailed(NAME, f"the outcomes' chances add up to {chances}/{whole}")
    expected = [0] * len(rounded)
    for chance, fitted in outcomes:
        for job, cost in enumerate(fitted_costs(rounded, fitted)):
            expected[job] += chance * cost
    for job, charge in enumerate(job_charges(rounded, fractional)):
        if expected[job] > charge * scale:
            paid, charged = Fraction(expected[job], whole * scale), Fraction(charge, whole)
            found = f"{rounded.label(job)} costs {show(paid)} after FIT"
            raise CheckFailed(NAME, f"{found}, above its charge of {show(charged)}")
    return NAME


def check_total(cost: Exact, allowed: Exact) -> str:
    """Check that the outcome that was kept costs no more than the LP's value allows."""
    if cost > allowed:
        raise CheckFailed(NAME, f"the jobs cost {show(cost)} after FIT, above {show(allowed)}")
    return FOR_ONE_ROUNDING

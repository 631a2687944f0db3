"""From the best order and bound to a solution that the core has verified."""

from collections.abc import Sequence
from dataclasses import replace
from fractions import Fraction

from minsum.certify import certify, costed
from minsum.core.certificate import Result, Section
from minsum.core.numbers import Exact, quotient
from minsum.core.problem import Reduction
from minsum.incumbent import Bound
from minsum.results import Guarantee, Solution
from minsum.timing import lowest_speed, replay


def conclude(
    reduction: Reduction,
    order: Sequence[int],
    bound: Bound,
    guarantee: Guarantee | str,
    stopped_by: str,
) -> Solution:
    """Certify the order, the bound and the guarantee. `stopped_by` applies if a gap remains."""
    lower_bound, witness = Fraction(reduction.in_user_units(bound.value)), bound.witness
    papers = () if isinstance(guarantee, str) else guarantee.certificate.sections
    for section in papers:
        if section.lower_bound > lower_bound:
            lower_bound, witness = section.lower_bound, section.witness
    own = costed(reduction, replay(reduction, [order]))
    results, speed = _with_matching_speed(reduction, order, own, lower_bound)
    certificate, established = certify(reduction, Section(lower_bound, witness, results), *papers)
    return Solution(
        objective=established.objective,
        cost=quotient(own.cost, 1),
        lower_bound=established.lower_bound,
        matching_speed=speed,
        stopped_by="optimal" if own.cost == established.lower_bound else stopped_by,
        guarantee=None if isinstance(guarantee, str) else guarantee,
        guarantee_skipped=guarantee if isinstance(guarantee, str) else None,
        schedule=own.schedule,
        certificate=certificate,
        instance=reduction.instance,
    )


def _with_matching_speed(
    reduction: Reduction, order: Sequence[int], own: Result, lower_bound: Fraction
) -> tuple[tuple[Result, ...], Exact | None]:
    one = Fraction(1)
    if own.cost == lower_bound:
        return (replace(own, ratio=one),), 1
    speed = lowest_speed(reduction, [order], lower_bound, at_least=one)
    if speed is None:
        return (own,), None
    return (own, costed(reduction, replay(reduction, [order], speed), one)), quotient(speed, 1)

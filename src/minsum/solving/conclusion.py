"""From the best order and bound to a solution that the core has verified."""

from collections.abc import Sequence
from dataclasses import replace
from fractions import Fraction

from minsum.budget import Budget
from minsum.certify import costed, own_work
from minsum.core.certificate import Certificate, Result, Section
from minsum.core.numbers import Exact, quotient
from minsum.core.problem import Reduction
from minsum.core.verify import verify
from minsum.core.witnesses.base import Meter
from minsum.incumbent import Bound
from minsum.results import Guarantee, Solution
from minsum.timing import lowest_speed, replay

STEPS_BETWEEN_LOOKS = 10_000


class CheckTooSlow(Exception):
    """Verifying is taking longer than was expected, and than the time limit allows."""


class _Stopwatch(Meter):
    def __init__(self, budget: Budget) -> None:
        super().__init__()
        self._budget, self._next_look = budget, 0

    def spend(self, steps: int) -> None:
        super().spend(steps)
        if self.spent >= self._next_look:
            self._next_look = self.spent + STEPS_BETWEEN_LOOKS
            if self._budget.is_spent:
                raise CheckTooSlow


def conclude(
    reduction: Reduction,
    order: Sequence[int],
    guarantee: Guarantee | str,
    stopped_by: str,
    bound: Bound,
    budget: Budget,
) -> Solution:
    """Certify the order, the bound and the guarantee. `stopped_by` applies if a gap remains."""
    lower_bound, witness = Fraction(reduction.in_user_units(bound.value)), bound.witness
    papers = () if isinstance(guarantee, str) else guarantee.certificate.sections
    for section in papers:
        if section.lower_bound > lower_bound:
            lower_bound, witness = section.lower_bound, section.witness
    own = costed(reduction, replay(reduction, [order]))
    results, speed = _with_matching_speed(reduction, order, own, lower_bound)
    sections = Section(lower_bound, witness, results), *papers
    certificate = Certificate(reduction.instance.digest, reduction.objective.name, sections)
    with own_work("certificate"):
        established = verify(reduction.instance, certificate, _Stopwatch(budget))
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

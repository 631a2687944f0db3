"""From the best order and bound to a solution that the core has verified."""

from collections.abc import Iterable, Sequence
from dataclasses import replace
from fractions import Fraction

from minsum.core.certificate import Result, Section
from minsum.core.numbers import quotient
from minsum.core.problem import Problem, Reduction
from minsum.core.verify import verify
from minsum.core.witnesses.base import Meter, Witness
from minsum.core.witnesses.blocks import Blocks
from minsum.core.witnesses.subsets import Subsets
from minsum.results import Guarantee, Solution
from minsum.solver.incumbent import Bound, Receipt
from minsum.solver.workshop.orders import schedule_of
from minsum.toolkit.budget import Budget
from minsum.toolkit.own_work import certificate_for, costed, own_work
from minsum.toolkit.placing import cost_at_speed, lowest_speed, replay

STEPS_BETWEEN_LOOKS = 10_000
MOST_JOBS_TO_LINGER = 30_000
"""Above this, the matching speed would hold up the answer to Ctrl-C."""


class CheckTooSlow(Exception):
    """Verifying is taking longer than was expected, and than the time limit allows."""


class _FinalMeter(Meter):
    """Gives up when the time ends, and skips a check of the very same witness and jobs."""

    def __init__(self, budget: Budget, receipts: Iterable[Receipt]) -> None:
        super().__init__()
        self._budget, self._next_look = budget, 0
        self._receipts = {(each.witness, each.problem): each for each in receipts}

    def value_of(self, witness: Witness, problem: Problem) -> int:
        receipt = None if isinstance(witness, Blocks) else self._receipts.get((witness, problem))
        # The certificate as a whole must stay within the limit of whoever checks it next.
        # Long numbers around a witness can raise its charge above that on the receipt.
        if not receipt or self.words > 1 or self.spent + receipt.room > self.limit:
            return super().value_of(witness, problem)
        self.spent += receipt.steps
        self.spend(0)
        return receipt.value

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
    if reduction.instance.rules and not witness.suits_workshop:
        witness = Subsets(0)
    papers = () if isinstance(guarantee, str) else guarantee.certificate.sections
    for section in papers:
        if section.lower_bound > lower_bound:
            lower_bound, witness = section.lower_bound, section.witness
    own = _result(reduction, order, Fraction(1))
    if own.cost == lower_bound:
        speed: Fraction | None = Fraction(1)
    elif reduction.instance.rules or (
        stopped_by == "interrupt" and len(order) > MOST_JOBS_TO_LINGER
    ):
        speed = None
    else:
        speed = lowest_speed(reduction, [order], lower_bound, at_least=Fraction(1))
    results = [] if speed == 1 else [own]
    if speed is not None:
        matching = own if speed == 1 else _result(reduction, order, speed)
        results.append(replace(matching, ratio=Fraction(1)))
    sections = Section(lower_bound, witness, tuple(results)), *papers
    certificate = certificate_for(reduction, sections)
    with own_work("certificate"):
        established = verify(reduction.instance, certificate, _FinalMeter(budget, bound.receipts))
    return Solution(
        objective=established.objective,
        cost=quotient(own.cost, 1),
        lower_bound=established.lower_bound,
        matching_speed=None if speed is None else quotient(speed, 1),
        stopped_by="optimal" if own.cost == established.lower_bound else stopped_by,
        guarantee=None if isinstance(guarantee, str) else guarantee,
        guarantee_skipped=guarantee if isinstance(guarantee, str) else None,
        schedule=own.schedule,
        certificate=certificate,
        instance=reduction.instance,
    )


def _result(reduction: Reduction, order: Sequence[int], speed: Fraction) -> Result:
    """`verify` will check the cost, so here it is found in the quickest way that is exact."""
    if reduction.instance.rules:
        return costed(reduction, schedule_of(reduction, order))
    schedule = replay(reduction, [order], speed)
    if reduction.objective.is_step or reduction.objective.is_broadcast:
        return costed(reduction, schedule)
    return Result(schedule, Fraction(cost_at_speed(reduction, [order], speed)))

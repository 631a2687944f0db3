"""The last step of every method: from lanes and a witness to a certified guarantee."""

from collections.abc import Iterable, Sequence
from fractions import Fraction

from minsum.core.certificate import Section
from minsum.core.lemmas.charging import FOR_ONE_ROUNDING
from minsum.core.lemmas.groups import CLASS_MACHINES
from minsum.core.lemmas.original_sizes import check_guarantee
from minsum.core.numbers import quotient
from minsum.core.problem import Reduction
from minsum.core.witnesses.base import Meter, Witness
from minsum.results import Guarantee, MethodName, StagePicture
from minsum.toolkit.own_work import certify, costed, own_work
from minsum.toolkit.placing import Lanes, lowest_speed, replay

_IN_ORDER = (
    *("Lemma 2", "Lemma 3", "canonical form", "Lemma 4", "Lemma 5", "laminar exchange"),
    *("Lemma 6", "Lemma 7", "Lemma 8", "Lemma 9", FOR_ONE_ROUNDING, "Lemma 10", CLASS_MACHINES),
)
"""Every check but the theorems, in the order of the proof."""


def conclude(
    reduction: Reduction,
    *,
    method: MethodName,
    theorem: str | None,
    lanes: Lanes,
    speed: Fraction,
    ratio: Fraction,
    witness: Witness,
    passed: Iterable[str],
    expected_bound: int | None = None,
    notes: Sequence[str] = (),
    stages: Sequence[StagePicture] = (),
) -> Guarantee:
    """Run the lanes at `speed`, check the theorem, and have the core verify the certificate.

    A method that knows what its witness gives says so, which saves checking it twice.
    One that reads its ratio off the cost has no theorem, since that check could not fail.
    """
    if expected_bound is None:
        with own_work("Lemma 3"):
            expected_bound = witness.bound(reduction.problem, Meter())
    bound = reduction.in_user_units(expected_bound)
    results = [costed(reduction, replay(reduction, lanes, speed), ratio)]
    # With no job left to schedule, the lemmas had nothing to look at.
    checks = sorted(passed, key=_IN_ORDER.index) if len(reduction.problem) else []
    if theorem is not None:
        checks.append(check_guarantee(theorem, results[0].cost, ratio, bound))
    least_speed = min(speed, lowest_speed(reduction, lanes, ratio * bound) or speed)
    if least_speed < speed:
        results.append(costed(reduction, replay(reduction, lanes, least_speed), ratio))
    certificate, _ = certify(reduction, Section(Fraction(bound), witness, tuple(results)))
    return Guarantee(
        objective=reduction.objective.name,
        method=method,
        machines=results[0].schedule.machines,
        speed=quotient(speed, 1),
        ratio=quotient(ratio, 1),
        cost=quotient(results[0].cost, 1),
        lower_bound=bound,
        least_speed=quotient(least_speed, 1),
        checks=tuple(checks),
        notes=tuple(notes),
        schedule=results[0].schedule,
        certificate=certificate,
        instance=reduction.instance,
        stages=tuple(stages),
    )

"""Lemma 10 and Theorem 1: on the faster machine, the real jobs end no later than FIT's."""

from collections.abc import Mapping
from fractions import Fraction

from minsum.core.errors import CheckFailed
from minsum.core.lemmas.values import FittedSchedule, RoundedInstance
from minsum.core.numbers import Exact, show

NAME = "Lemma 10"


def check_original_sizes(
    rounded: RoundedInstance, fitted: FittedSchedule, ends: Mapping[int, int], scale: int
) -> str:
    """`ends` holds the final schedule's completion times, in ticks multiplied by `scale`."""
    for job, _, end, _ in fitted.runs:
        if 2 * ends[job] * fitted.shrink.numerator > end * scale:
            real, allowed = Fraction(2 * ends[job], scale), Fraction(end, fitted.shrink.numerator)
            found = f"{rounded.label(job)} ends at {show(real)} with its real size"
            raise CheckFailed(NAME, f"{found}, after {show(allowed)} in FIT")
    return NAME


def check_guarantee(theorem: str, cost: Exact, ratio: Exact, lower_bound: Exact) -> str:
    if cost > ratio * lower_bound:
        limit = f"{show(ratio)} times the lower bound {show(lower_bound)}"
        raise CheckFailed(theorem, f"the cost {show(cost)} is above {limit}")
    return theorem

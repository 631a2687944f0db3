"""Lemma 2: any schedule maps to an aligned one, of the rounded sizes, where no job ends later."""

from collections.abc import Sequence
from itertools import pairwise

from minsum.core.errors import CheckFailed
from minsum.core.lemmas.values import RoundedInstance, is_power
from minsum.core.problem import Problem

NAME = "Lemma 2"


def check_alignment(
    problem: Problem, rounded: RoundedInstance, starts: Sequence[int], aligned: Sequence[int]
) -> str:
    """Compare a schedule of speed 1, in ticks, with its aligned image, in doubled ticks."""
    for job, (start, slot) in enumerate(zip(starts, aligned, strict=True)):
        size, duration, label = rounded.size[job], problem.duration[job], rounded.label(job)
        if not (is_power(size, rounded.beta) and size <= duration < size * rounded.beta):
            raise CheckFailed(NAME, f"{label} of duration {duration} is rounded to size {size}")
        if slot % size or slot < 2 * problem.release[job]:
            release = 2 * problem.release[job]
            raise CheckFailed(NAME, f"{label} of size {size}, released at {release}, has {slot}")
        if slot + size > (end := 2 * (start + duration)):
            raise CheckFailed(NAME, f"{label} ends at {slot + size} when aligned, after {end}")
    for before, after in pairwise(sorted(range(len(aligned)), key=aligned.__getitem__)):
        if aligned[after] < aligned[before] + rounded.size[before]:
            both = f"{rounded.label(before)} and {rounded.label(after)}"
            raise CheckFailed(NAME, f"{both} overlap at {aligned[after]} when aligned")
    return NAME

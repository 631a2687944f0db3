"""Lemmas 3 and 9 for flow time, where slots are shared by requests or are not aligned.

Each job has an own charge, for its slot, and a blocking charge: its least cost, plus the wait
behind any larger slot that holds its release.
"""

from bisect import bisect_right
from collections import Counter
from collections.abc import Iterable, Sequence
from fractions import Fraction

from minsum.core.errors import CheckFailed
from minsum.core.lemmas.charging import FOR_ONE_ROUNDING, NAME
from minsum.core.lemmas.values import FractionalSchedule, Piece, RoundedInstance
from minsum.core.numbers import Exact, show


def charges(
    rounded: RoundedInstance, own: FractionalSchedule, on_machine: Iterable[Piece]
) -> list[int]:
    """Return each job's two charges together, times the denominator of `own`."""
    total = [own.denominator * rounded.least_cost(job) for job in range(len(rounded))]
    for job, _, end, mass in own.pieces:
        total[job] += mass * rounded.cost(job, end)
    slots: dict[int, Counter[int]] = {}
    for job, start, _, mass in on_machine:
        slots.setdefault(rounded.size[job], Counter())[start] += mass
    for size, masses in slots.items():
        starts = sorted(masses)
        for job, release in enumerate(rounded.release):
            if rounded.size[job] < size:
                held = starts[bisect_right(starts, release - size) : bisect_right(starts, release)]
                total[job] += sum(masses[t] * rounded.blocking_cost(job, t + size) for t in held)
    return total


def total_charge(
    rounded: RoundedInstance, own: FractionalSchedule, on_machine: Iterable[Piece]
) -> Fraction:
    return Fraction(sum(charges(rounded, own, on_machine)), own.denominator)


def check_waits(
    rounded: RoundedInstance, starts: Sequence[int], ends: Sequence[Exact], allowed: Exact
) -> str:
    """Check each job's end after FIT against the charges for its slot, and those against the LP.

    Jobs of one size with the same start count as one slot.
    """
    own = [Piece(job, start, start + rounded.size[job], 1) for job, start in enumerate(starts)]
    slots = {(piece.start, piece.end): piece for piece in own}
    charged = charges(rounded, FractionalSchedule(1, tuple(own)), slots.values())
    for job, (end, charge) in enumerate(zip(ends, charged, strict=True)):
        if (cost := rounded.weight[job] * (end - rounded.release[job])) > charge:
            found = f"{rounded.label(job)} costs {show(cost)} after FIT"
            raise CheckFailed(NAME, f"{found}, above its charge of {charge}")
    if sum(charged) > allowed:
        raise CheckFailed(NAME, f"the slots are charged {sum(charged)}, above {show(allowed)}")
    return FOR_ONE_ROUNDING

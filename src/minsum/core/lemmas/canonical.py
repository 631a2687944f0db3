"""The canonical form: the same mass in each class and cell, handed out by priority."""

from bisect import bisect_left
from collections import Counter
from collections.abc import Mapping, Sequence
from itertools import pairwise

from minsum.core.errors import CheckFailed
from minsum.core.lemmas.relaxation import lp_value
from minsum.core.lemmas.values import (
    FractionalSchedule,
    Piece,
    Priority,
    RoundedInstance,
    job_masses,
    pieces_by_size,
)
from minsum.core.numbers import show

NAME = "canonical form"


def check_canonical(
    rounded: RoundedInstance,
    priority: Priority,
    before: FractionalSchedule,
    after: FractionalSchedule,
) -> str:
    _check_masses(rounded, before, after)
    for pieces in pieces_by_size(rounded, after).values():
        for first, second in pairwise(pieces):
            if second.start < first.end and (first.start, first.end) != (second.start, second.end):
                both = (
                    f"{rounded.label(first.job)} at {first.start} and {rounded.label(second.job)}"
                )
                raise CheckFailed(NAME, f"{both} at {second.start} are out of order")
        for job, start, _, _ in pieces:
            if start < priority.ready[job]:
                label = rounded.label(job)
                raise CheckFailed(NAME, f"{label} runs at {start}, before {priority.ready[job]}")
        starts = [piece.start for piece in pieces]
        ready_at = {piece.job: bisect_left(starts, priority.ready[piece.job]) for piece in pieces}
        if found := first_overtaking(priority, pieces, ready_at):
            piece, waiting = found
            both = (
                f"{rounded.label(piece.job)} runs at {piece.start} while {rounded.label(waiting)}"
            )
            raise CheckFailed(NAME, f"{both}, which comes first, is waiting")
    if (new := lp_value(rounded, after)) > (old := lp_value(rounded, before)):
        raise CheckFailed(NAME, f"the LP's value rose from {show(old)} to {show(new)}")
    return NAME


def _check_masses(
    rounded: RoundedInstance, before: FractionalSchedule, after: FractionalSchedule
) -> None:
    old, new = job_masses(rounded, before), job_masses(rounded, after)
    for job in range(len(rounded)):
        if old[job] * after.denominator != new[job] * before.denominator:
            raise CheckFailed(NAME, f"{rounded.label(job)} had mass {old[job]} and has {new[job]}")
    moved: Counter[tuple[int, int, int]] = Counter()
    for sign, fractional in ((-after.denominator, before), (before.denominator, after)):
        for job, start, end, mass in fractional.pieces:
            moved[rounded.size[job], start, end] += sign * mass
    for (size, start, end), change in moved.items():
        if change:
            raise CheckFailed(NAME, f"the mass of size {size} on [{start}, {end}) has changed")


def first_overtaking(
    priority: Priority, pieces: Sequence[Piece], waits_from: Mapping[int, int]
) -> tuple[Piece, int] | None:
    """Find a piece that runs while a job of better rank waits, and that job.

    A job waits from the position `waits_from[job]` until its last piece.
    """
    worst: list[int] = []  # positions whose rank is worse than that of every later one so far
    for position, piece in enumerate(pieces):
        while worst and priority.rank[pieces[worst[-1]].job] <= priority.rank[piece.job]:
            worst.pop()
        if worst and worst[-1] >= waits_from[piece.job]:
            return pieces[worst[-1]], piece.job
        worst.append(position)
    return None

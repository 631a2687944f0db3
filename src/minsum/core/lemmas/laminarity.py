"""Lemmas 4 and 5: within a class, a job is interrupted only by whole jobs of better rank."""

from minsum.core.errors import CheckFailed
from minsum.core.lemmas.canonical import first_overtaking
from minsum.core.lemmas.values import (
    FractionalSchedule,
    Priority,
    RoundedInstance,
    pieces_by_size,
)

INTERRUPTIONS = "Lemma 4"
NESTING = "Lemma 5"


def check_interruptions(
    rounded: RoundedInstance, priority: Priority, fractional: FractionalSchedule
) -> str:
    for pieces in pieces_by_size(rounded, fractional).values():
        started: dict[int, int] = {}
        for position, piece in enumerate(pieces):
            started.setdefault(piece.job, position)
        if found := first_overtaking(priority, pieces, started):
            piece, unfinished = found
            raise CheckFailed(
                INTERRUPTIONS,
                f"{rounded.label(piece.job)} runs at {piece.start} "
                f"while {rounded.label(unfinished)}, which comes first, is partly done",
            )
    return INTERRUPTIONS


def check_laminar(rounded: RoundedInstance, fractional: FractionalSchedule) -> str:
    for pieces in pieces_by_size(rounded, fractional).values():
        last = {piece.job: position for position, piece in enumerate(pieces)}
        unfinished: list[int] = []
        started: set[int] = set()
        for position, piece in enumerate(pieces):
            if piece.job not in started:
                started.add(piece.job)
                unfinished.append(piece.job)
            if unfinished[-1] != piece.job:
                raise CheckFailed(
                    NESTING,
                    f"{rounded.label(piece.job)} resumes at {piece.start} "
                    f"before {rounded.label(unfinished[-1])}, which interrupted it, is done",
                )
            if position == last[piece.job]:
                unfinished.pop()
    return NESTING

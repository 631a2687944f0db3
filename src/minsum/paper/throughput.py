"""Section 3.2: the laminar exchange, after which whole and partial jobs are rounded apart."""

from minsum.core.lemmas.exchange import check_exchange
from minsum.core.lemmas.laminarity import check_laminar
from minsum.core.lemmas.relaxation import check_fractional
from minsum.core.lemmas.values import (
    FractionalSchedule,
    Piece,
    RoundedInstance,
    job_masses,
    pieces_by_size,
)
from minsum.paper.canonical import by_due_date
from minsum.paper.recipes import Workload, checked_canonical_form


def laminar_exchange(rounded: RoundedInstance, canonical: FractionalSchedule) -> FractionalSchedule:
    """Let each partial job take over the jobs that interrupt it, until it is whole or unbroken."""
    whole, mass_of = canonical.denominator, job_masses(rounded, canonical)
    exchanged: list[Piece] = []
    for pieces in pieces_by_size(rounded, canonical).values():
        last = {piece.job: position for position, piece in enumerate(pieces)}
        taker: int | None = None
        for position, (job, start, end, mass) in enumerate(pieces):
            if taker is not None and taker != job and mass_of[taker] < whole:
                taken = min(mass, whole - mass_of[taker])
                exchanged.append(Piece(taker, start, end, taken))
                mass_of[taker] += taken
                mass_of[job] -= taken
                mass -= taken
            if mass:
                exchanged.append(Piece(job, start, end, mass))
                taker = job if position < last[job] else None
    return FractionalSchedule(whole, tuple(exchanged))


def split_by_wholeness(
    rounded: RoundedInstance, fractional: FractionalSchedule, passed: set[str]
) -> tuple[Workload, ...]:
    canonical = checked_canonical_form(rounded, by_due_date(rounded), fractional, passed)
    exchanged = laminar_exchange(rounded, canonical)
    passed.add(check_fractional(rounded, exchanged))
    passed.add(check_laminar(rounded, exchanged))
    passed.add(check_exchange(rounded, canonical, exchanged))
    whole, mass_of = exchanged.denominator, job_masses(rounded, exchanged)
    layers = tuple(
        FractionalSchedule(
            whole, tuple(p for p in exchanged.pieces if (mass_of[p.job] == whole) == is_whole)
        )
        for is_whole in (True, False)
    )
    return (Workload(tuple(range(len(rounded))), rounded, layers),)

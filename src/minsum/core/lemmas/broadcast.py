"""Lemmas 3 and 6 for broadcast. Each broadcast is known by one of its page's requests."""

from collections import Counter
from collections.abc import Sequence
from fractions import Fraction

from minsum.core.errors import CheckFailed
from minsum.core.lemmas import relaxation, volume
from minsum.core.lemmas.values import FractionalSchedule, Piece, PseudoSchedule, RoundedInstance
from minsum.core.lemmas.waiting import total_charge


def broadcast_value(
    rounded: RoundedInstance, page: Sequence[int], fractional: FractionalSchedule
) -> Fraction:
    """Return the LP's value. A request takes the first whole unit of its page after its release."""
    whole = fractional.denominator
    by_page: dict[int, list[Piece]] = {}
    for piece in sorted(fractional.pieces, key=lambda piece: piece.start):
        by_page.setdefault(page[piece.job], []).append(piece)
    own: list[Piece] = []
    for job, release in enumerate(rounded.release):
        missing = whole
        for _, start, end, mass in by_page.get(page[job], ()):
            if start >= release:
                own.append(Piece(job, start, end, min(mass, missing)))
                if not (missing := missing - own[-1].mass):
                    break
        if missing:
            found = f"{rounded.label(job)} has mass {whole - missing}/{whole} after its release"
            raise CheckFailed(relaxation.NAME, found)
    return total_charge(rounded, FractionalSchedule(whole, tuple(own)), fractional.pieces)


def check_broadcasts(
    rounded: RoundedInstance,
    page: Sequence[int],
    pseudo: PseudoSchedule,
    served_by: Sequence[int],
) -> str:
    """Every request's broadcast is its page's and follows its release; no interval is overfull."""
    start_of = dict(pseudo)
    for job, leader in enumerate(served_by):
        if page[leader] != page[job] or start_of.get(leader, -1) < rounded.release[job]:
            found = f"{rounded.label(job)} is not served by the broadcast for"
            raise CheckFailed(volume.NAME, f"part 1: {found} {rounded.label(leader)}")
    for length in {rounded.size[job] for job, _ in pseudo}:
        volumes: Counter[int] = Counter()
        for job, start in pseudo:
            if rounded.size[job] <= length:
                volumes[start - start % length] += rounded.size[job]
        # Doubling the LP's solution adds its volume once more, but not the rounding's excess.
        limit = length + volume.volume_limit(rounded.beta, length)
        for start, held in volumes.items():
            if held > limit:
                found = f"[{start}, {start + length}) holds a volume of {held}"
                raise CheckFailed(volume.NAME, f"part 3: {found}, above {limit}")
    return volume.NAME

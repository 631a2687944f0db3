"""Section 3.1, with weights: one machine for the mostly on-time jobs, and one for the rest."""

from collections.abc import Callable
from dataclasses import replace

from minsum.core.lemmas.relaxation import check_fractional
from minsum.core.lemmas.values import FractionalSchedule, Piece, Priority, RoundedInstance
from minsum.paper.canonical import by_due_date, by_weight
from minsum.paper.recipes import Workload, checked_canonical_form


def split_by_lateness(
    rounded: RoundedInstance, fractional: FractionalSchedule, passed: set[str]
) -> tuple[Workload, ...]:
    """Keep half of each job, all on time or all late, and count that half as the whole."""
    whole = fractional.denominator
    on_time: list[list[Piece]] = [[] for _ in range(len(rounded))]
    late: list[list[Piece]] = [[] for _ in range(len(rounded))]
    for piece in sorted(fractional.pieces):
        (on_time if piece.end <= rounded.due[piece.job] else late)[piece.job].append(piece)
    is_on_time = [2 * sum(piece.mass for piece in pieces) > whole for pieces in on_time]

    def workload(
        wanted: bool, pieces: list[list[Piece]], priority_of: Callable[[RoundedInstance], Priority]
    ) -> Workload:
        jobs = tuple(job for job in range(len(rounded)) if is_on_time[job] == wanted)
        part = rounded.part(jobs)
        kept = (p for new, job in enumerate(jobs) for p in _doubled(new, pieces[job], whole))
        doubled = FractionalSchedule(whole, tuple(kept))
        passed.add(check_fractional(part, doubled, load=2))
        canonical = checked_canonical_form(part, priority_of(part), doubled, passed)
        return Workload(jobs, part, (canonical,))

    return workload(True, on_time, by_due_date), workload(False, late, _late_by_weight)


def _doubled(job: int, pieces: list[Piece], whole: int) -> list[Piece]:
    doubled: list[Piece] = []
    missing = whole
    for piece in pieces:
        if mass := min(2 * piece.mass, missing):
            doubled.append(Piece(job, piece.start, piece.end, mass))
            missing -= mass
    return doubled


def _late_by_weight(rounded: RoundedInstance) -> Priority:
    """Offer a job only its late slots, where its cost is linear and so weight decides."""
    columns = zip(rounded.release, rounded.due, rounded.size, strict=True)
    ready = tuple(max(release, due - size + 1) for release, due, size in columns)
    return replace(by_weight(rounded), ready=ready)

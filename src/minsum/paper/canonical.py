"""Section 2.2: keep each class's mass in each cell, and hand it out again by priority."""

from heapq import heappop, heappush

from minsum.core.lemmas.values import (
    FractionalSchedule,
    Piece,
    Priority,
    RoundedInstance,
    job_masses,
    pieces_by_size,
)


def by_weight(rounded: RoundedInstance) -> Priority:
    """Heavier jobs first, then those released earlier."""
    jobs = range(len(rounded))
    ranks = tuple((-rounded.weight[job], rounded.release[job], job) for job in jobs)
    return Priority(rounded.release, ranks)


def by_due_date(rounded: RoundedInstance) -> Priority:
    ranks = tuple((rounded.due[job], rounded.release[job], job) for job in range(len(rounded)))
    return Priority(rounded.release, ranks)


def canonical_form(
    rounded: RoundedInstance, priority: Priority, fractional: FractionalSchedule
) -> FractionalSchedule:
    left = job_masses(rounded, fractional)
    refilled: list[Piece] = []
    for pieces in pieces_by_size(rounded, fractional).values():
        cells: dict[tuple[int, int], int] = {}
        for _, start, end, mass in pieces:
            cells[start, end] = cells.get((start, end), 0) + mass
        coming = sorted({piece.job for piece in pieces}, key=lambda job: -priority.ready[job])
        waiting: list[tuple[tuple[int, ...], int]] = []
        for (start, end), room in sorted(cells.items()):
            while coming and priority.ready[coming[-1]] <= start:
                heappush(waiting, (priority.rank[coming[-1]], coming.pop()))
            while room:
                job = waiting[0][1]
                mass = min(room, left[job])
                refilled.append(Piece(job, start, end, mass))
                room -= mass
                left[job] -= mass
                if not left[job]:
                    heappop(waiting)
    return FractionalSchedule(fractional.denominator, tuple(refilled))

"""Section 2.2: keep each class's mass in each cell, and hand it out again by priority."""

from collections.abc import Iterable, Iterator, Mapping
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
        refilled += refill(priority, {piece.job for piece in pieces}, cells, left)
    return FractionalSchedule(fractional.denominator, tuple(refilled))


def refill(
    priority: Priority, jobs: Iterable[int], cells: Mapping[tuple[int, int], int], left: list[int]
) -> Iterator[Piece]:
    """Fill each cell of a class up to its mass, and take that from what the jobs have `left`."""
    coming = sorted(jobs, key=lambda job: -priority.ready[job])
    waiting: list[tuple[tuple[int, ...], int]] = []
    for (start, end), room in sorted(cells.items()):
        while coming and priority.ready[coming[-1]] <= start:
            heappush(waiting, (priority.rank[coming[-1]], coming.pop()))
        while room and waiting:
            job = waiting[0][1]
            mass = min(room, left[job])
            yield Piece(job, start, end, mass)
            room -= mass
            left[job] -= mass
            if not left[job]:
                heappop(waiting)

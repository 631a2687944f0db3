"""The predecessors of a workshop's jobs, seen from the other side."""

from functools import lru_cache

Links = tuple[tuple[int, ...], ...]


@lru_cache(maxsize=8)
def successors_of(after: Links) -> Links:
    """Return each job's successors, given its predecessors. A search asks again for each order."""
    successors: list[list[int]] = [[] for _ in after]
    for job, before in enumerate(after):
        for other in before:
            successors[other].append(job)
    return tuple(map(tuple, successors))

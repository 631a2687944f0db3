"""Arbitrary feasible solutions of program (1), made without a solver.

The proofs use only that a solution is feasible, and optima of small instances are nearly always
whole. Every solution whose masses are multiples of 1/parts comes from some delays.
"""

from collections import Counter
from collections.abc import Sequence

from minsum.core.lemmas.values import FractionalSchedule, Piece, RoundedInstance
from minsum.core.numbers import round_up


def pour(rounded: RoundedInstance, delays: Sequence[Sequence[int]]) -> FractionalSchedule:
    """Put each part of each job in the first slot with room, once its delay has gone by."""
    parts = max(map(len, delays), default=1)
    placed: list[tuple[int, int, int]] = []
    for job, size in enumerate(rounded.size):
        for delay in (*delays[job], *[0] * (parts - len(delays[job]))):
            start = round_up(rounded.release[job], size) + delay * size
            start = _first_with_room(placed, start, size, parts)
            if not rounded.is_step or start + size <= rounded.due[job]:
                placed.append((start, start + size, job))
    masses = sorted(Counter(placed).items())
    return FractionalSchedule(parts, tuple(Piece(job, s, e, mass) for (s, e, job), mass in masses))


def _first_with_room(placed: list[tuple[int, int, int]], start: int, size: int, parts: int) -> int:
    while True:
        met = [(first, end) for first, end, _ in placed if first < start + size and start < end]
        # Aligned slots nest, so the load is highest at the start of one of them.
        times = [max(start, first) for first, _ in met]
        if all(sum(first <= time < end for first, end in met) < parts for time in times):
            return start
        start = round_up(min(end for _, end in met), size)

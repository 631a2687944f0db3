"""Sections 2.3 and 2.5: run a job wherever its class's mass passes alpha, 1 + alpha, and so on.

Alpha is a numerator over the fractional schedule's denominator.
"""

from collections import Counter
from collections.abc import Callable, Sequence
from itertools import accumulate, groupby, pairwise

from minsum.core.lemmas.values import (
    Draw,
    FractionalSchedule,
    PseudoSchedule,
    RoundedInstance,
    Slot,
    pieces_by_size,
)
from minsum.paper.program import blocking_costs


def all_draws(rounded: RoundedInstance, fractional: FractionalSchedule) -> tuple[Draw, ...]:
    """Describe the rounding for every alpha at once."""
    whole = fractional.denominator
    draws: list[Draw] = []
    for pieces in pieces_by_size(rounded, fractional).values():
        done = 0
        for (start, end), run in groupby(pieces, key=lambda piece: (piece.start, piece.end)):
            in_cell = list(run)
            before, cell_mass = done, sum(piece.mass for piece in in_cell)
            for piece in in_cell:
                finish = done + piece.mass
                while done < finish:
                    low = done % whole
                    high = min(whole, low + finish - done)
                    offset = done - low - before
                    draws.append(Draw(piece.job, start, end, low, high, offset, cell_mass))
                    done += high - low
    return tuple(draws)


def slot_at(start: int, end: int, size: int, position: int, cell_mass: int) -> int:
    """Return the slot in which mass, spread evenly over a cell, passes `position`."""
    return start + size * (position * ((end - start) // size) // cell_mass)


def round_at(rounded: RoundedInstance, draws: Sequence[Draw], alpha: int) -> PseudoSchedule:
    return tuple(
        Slot(job, slot_at(start, end, rounded.size[job], offset + alpha, cell_mass))
        for job, start, end, low, high, offset, cell_mass in draws
        if low <= alpha < high
    )


def alpha_gaps(draws: Sequence[Draw], whole: int) -> list[tuple[int, int]]:
    """Return the ranges of alpha within which no job changes its cell."""
    return list(pairwise(sorted({0, whole, *(d.low for d in draws), *(d.high for d in draws)})))


class CellCosts:
    """What the LP pays for a whole job in a cell, less what it pays for leaving the job out."""

    def __init__(self, rounded: RoundedInstance) -> None:
        self._rounded = rounded
        self._blocking = {size: blocking_costs(rounded, size) for size in set(rounded.size)}

    def of(self, job: int, start: int, end: int) -> int:
        rounded = self._rounded
        cost = rounded.cost(job, end) + self._blocking[rounded.size[job]][start]
        return cost - rounded.weight[job] if rounded.is_step else cost


def cheapest_alpha(
    rounded: RoundedInstance,
    draws: Sequence[Draw],
    whole: int,
    cost_of: Callable[[int, int, int], int] | None = None,
) -> int:
    """Return the alpha that the LP charges least for, by one sweep over all the gaps."""
    cost_of = cost_of or CellCosts(rounded).of
    changes = Counter({0: 0})
    for draw in draws:
        cost = cost_of(draw.job, draw.start, draw.end)
        changes[draw.low] += cost
        changes[draw.high] -= cost
    alphas = sorted(alpha for alpha in changes if alpha < whole)
    return min(zip(accumulate(changes[alpha] for alpha in alphas), alphas, strict=True))[1]

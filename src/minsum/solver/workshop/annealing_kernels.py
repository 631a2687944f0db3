"""The compiled annealing by single moves, each drawn at random."""

import math

from minsum.solver.compiled import jit
from minsum.solver.workshop.chain_kernels import (
    DRAWS,
    FAMILY,
    Chain,
    Move,
    Reals,
    Shop,
    Wholes,
    breaks_a_link,
    exchange,
    keep,
    replay,
)

_LONGEST_STRETCH, _FARTHEST = 12, 300
_NO_MOVE = -1, 0, 0, 0


@jit
def _stretch(shop: Shop, order: Wholes, first: int, draw: float) -> int:
    """Return how many jobs to move together: one, a few, or the rest of a family's batch."""
    if draw < 0.4:
        return 1
    if draw < 0.75:
        return 2 + int(((draw - 0.4) / 0.35) ** 2 * (_LONGEST_STRETCH - 1))
    last, family = first + 1, shop.jobs[order[first], FAMILY]
    while last < min(len(order), first + 40) and shop.jobs[order[last], FAMILY] == family:
        last += 1
    return last - first


@jit
def _any_move(shop: Shop, order: Wholes, at: int, distance: int, kind: float, size: float) -> Move:
    """Move a stretch later or earlier by this distance, or exchange it with the one there."""
    end = at + _stretch(shop, order, at, size)
    if kind < 0.35:
        return at, end, end + distance, end + distance
    if kind < 0.7:
        return at - distance, at - distance, at, end
    other = min(end + distance - 1, len(order) - 1)
    last = other + _stretch(shop, order, other, (kind - 0.7) / 0.3)
    return (at, end, other, last) if end <= other else _NO_MOVE


@jit
def anneal(shop: Shop, chain: Chain, prices: Reals, heat: float, draws: Reals) -> int:
    """Try a move for each five draws, and return how many positions were logged.

    With no draws, the trial is logged and kept as it is.
    """
    order, trial, count = chain.order, chain.trial, len(chain.order)
    if not len(draws):
        keep(chain, 0, count, replay(shop, chain, 0, count, prices, math.inf)[0])
    logged, reach = 0, 0.7 * min(count, _FARTHEST)
    for draw in range(0, len(draws), DRAWS):
        at, kind, size = int(draws[draw] * count), draws[draw + 2], draws[draw + 3]
        nearness = draws[draw + 1] * draws[draw + 1]
        distance = 1 + int(reach * (nearness if count < 80 else nearness * nearness))
        move = _any_move(shop, order, at, distance, kind, size)
        low, _, _, high = move
        if low < 0 or high > count or (len(shop.links) and breaks_a_link(shop, chain, move)):
            continue
        exchange(order, trial, move)
        most = -heat * math.log(1 - draws[draw + 4])
        stop, rise = replay(shop, chain, low, high, prices, most)
        logged += stop - low
        if rise <= most:
            keep(chain, low, high, stop)
        else:
            for at in range(low, high):
                trial[at] = order[at]
    return logged

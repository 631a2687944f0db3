"""The loops of the price search, in floats.

Piece i runs from `knots[i]` to the next knot; the last piece is endless and free. A run is one
start of one job: `pieces` says where its head and tail lie, and `runs` how far into those pieces.
Job j's runs are the rows from `firsts[j]` up to `firsts[j + 1]`.
"""

import numpy as np
from numpy.typing import NDArray

from minsum.solver.compiled import jit

Reals = NDArray[np.float64]
Place = np.uint32
Places = NDArray[Place]

RELEASE, DURATION, WEIGHT, DUE = range(4)
HEAD, TAIL, COST, SHARE = range(4)
# The rows of `market`, with a column for each piece.
KNOT, RATE, MOMENTUM, TOTAL, FLOW, PART = range(6)

_SUPPORT = 8.0
"""A run gets no share once it is this many times its job's softness above the cheapest."""
_MARGIN = 12.0
_BRAKE = 0.8


@jit
def _add_up(market: Reals) -> float:
    total = 0.0
    for piece in range(market.shape[1] - 1):
        total += market[RATE, piece] * (market[KNOT, piece + 1] - market[KNOT, piece])
        market[TOTAL, piece + 1] = total
    return total


@jit
def _piece_at(market: Reals, time: float) -> int:
    low, high = 0, int(market.shape[1])
    while high - low > 1:
        middle = (low + high) // 2
        low, high = (middle, high) if market[KNOT, middle] <= time else (low, middle)
    return low


@jit
def _price(market: Reals, head: Place, tail: Place, into_head: float, into_tail: float) -> float:
    whole = market[TOTAL, tail] - market[TOTAL, head]
    return float(whole + market[RATE, tail] * into_tail - market[RATE, head] * into_head)


@jit
def scan(
    jobs: Reals,
    is_step: bool,
    market: Reals,
    runs: Reals,
    pieces: Places,
    firsts: Places,
    softness: Reals,
    heat: float,
    level: float,
) -> tuple[float, int]:
    """Try every start, as the core will, and list the runs that are nearly cheapest.

    Return the bound and the number of trials, which is -1 if the list has too little room.
    """
    last = market.shape[1] - 1
    value, trials, count = -_add_up(market), 0, 0
    for job in range(len(jobs)):
        if count + 2 * last + 4 > len(runs):
            return value, -1
        start, size, weight = jobs[job, RELEASE], jobs[job, DURATION], jobs[job, WEIGHT]
        latest, first = jobs[job, DUE] - size, count
        head, tail = _piece_at(market, start), _piece_at(market, start + size)
        best = limit = np.inf
        cost = weight * max(0.0, start - latest) if not is_step else 0.0
        while cost <= limit:
            trials += cost < best
            into_head, into_tail = start - market[KNOT, head], start + size - market[KNOT, tail]
            price = _price(market, Place(head), Place(tail), into_head, into_tail)
            if cost + price < best:
                best, softness[job] = cost + price, heat * (max(price, 0.0) + level * size)
                limit = best + _MARGIN * softness[job]
            if cost + price <= limit:
                runs[count, HEAD], runs[count, TAIL] = into_head, into_tail
                runs[count, COST], runs[count, SHARE] = cost, cost + price
                pieces[count, HEAD], pieces[count, TAIL] = head, tail
                count += 1
            if head == last:
                break
            if is_step and start >= latest:
                start, head, tail, cost = market[KNOT, last], last, last, weight
                continue
            by_head = market[KNOT, head + 1]
            by_tail = market[KNOT, tail + 1] - size if tail < last else np.inf
            start = min(by_head, by_tail, latest if start < latest else np.inf)
            head, tail = head + (by_head == start), tail + (by_tail == start)
            cost = weight * max(0.0, start - latest)
        listed, count = count, first
        for run in range(first, listed):
            if runs[run, SHARE] <= limit:
                for column in range(SHARE):
                    runs[count, column] = runs[run, column]
                pieces[count, HEAD], pieces[count, TAIL] = pieces[run, HEAD], pieces[run, TAIL]
                count += 1
        firsts[job + 1] = count
        value += best
    return value, trials


@jit
def _shop(market: Reals, runs: Reals, pieces: Places, firsts: Places, softness: Reals) -> float:
    """Spread each job over its listed runs, the cheaper the more. Return the list's own bound."""
    value = -_add_up(market)
    for job in range(len(softness)):
        best, whole, steepness = np.inf, 0.0, 1 / (_SUPPORT * softness[job])
        for run in range(firsts[job], firsts[job + 1]):
            head, tail = pieces[run, HEAD], pieces[run, TAIL]
            total = runs[run, COST] + _price(market, head, tail, runs[run, HEAD], runs[run, TAIL])
            runs[run, SHARE], best = total, min(best, total)
        for run in range(firsts[job], firsts[job + 1]):
            share = max(0.0, 1 - (runs[run, SHARE] - best) * steepness)
            for _ in range(3):  # The eighth power is close to an exponential, and much cheaper.
                share *= share
            runs[run, SHARE], whole = share, whole + share
        for run in range(firsts[job], firsts[job + 1]):
            runs[run, SHARE] = share = runs[run, SHARE] * (1 / whole)
            if share > 0:
                head, tail = pieces[run, HEAD], pieces[run, TAIL]
                market[FLOW, head] += share
                market[FLOW, tail] -= share
                market[PART, head] -= share * runs[run, HEAD]
                market[PART, tail] += share * runs[run, TAIL]
        value += best
    return value


@jit
def ascend(
    market: Reals,
    runs: Reals,
    pieces: Places,
    firsts: Places,
    softness: Reals,
    heat: float,
    level: float,
    steps: int,
) -> float:
    """Raise the price of overbooked pieces and lower that of the others, with momentum.

    Return the bound that the listed runs alone would give at the final prices.
    """
    for _ in range(steps):
        for piece in range(market.shape[1]):
            ahead = max(0.0, market[RATE, piece] + market[MOMENTUM, piece])
            market[MOMENTUM, piece], market[RATE, piece] = ahead - market[RATE, piece], ahead
            market[FLOW, piece] = market[PART, piece] = 0.0
        _shop(market, runs, pieces, firsts, softness)
        running = 0.0
        for piece in range(market.shape[1] - 1):
            running += market[FLOW, piece]
            length, rate = market[KNOT, piece + 1] - market[KNOT, piece], market[RATE, piece]
            load = max(0.0, running + market[PART, piece] / length)
            change = max(-rate, heat * (rate + level) * 2 * (load - 1) / (load + 1))
            momentum = market[MOMENTUM, piece] + change
            market[RATE, piece] = rate + change
            market[MOMENTUM, piece] = momentum * (_BRAKE if momentum * (load - 1) < 0 else 1.0)
    return _shop(market, runs, pieces, firsts, softness)

"""Tries every start of every job, as the core will, and lists the runs that are nearly cheapest."""

import numpy as np

from minsum.solver.bounds.prices.tables import (
    COST,
    DUE,
    DURATION,
    FIRST,
    HEAD,
    KNOT,
    LAST,
    RATE,
    SHARE,
    TAIL,
    TERMS,
    TOTAL,
    WEIGHT,
    Listing,
    Places,
    Reals,
)
from minsum.solver.compiled import jit

# The columns of a change that a run meets as it slides later. A price has no owner.
TIME, OWNER, RISE, MOMENT = range(4)

_MARGIN = 12.0
"""Runs are listed up to this many times their job's softness above the cheapest."""
_REFUND_DOUBT = 0.3
"""A toll can make all later starts equally cheap. Counting its refund short ends the list."""
_CROWD = 4
"""Of runs that hold up this many jobs, close neighbours are listed as one."""


@jit
def _piece_at(table: Reals, low: int, high: int, time: float) -> int:
    """Return the piece that holds the time, of those from `low` up to `high`."""
    while high - low > 1:
        middle = (low + high) // 2
        low, high = (middle, high) if table[KNOT, middle] <= time else (low, middle)
    return low


@jit
def _until(table: Reals, piece: int, time: float) -> float:
    return float(table[TOTAL, piece] + table[RATE, piece] * max(0.0, time - table[KNOT, piece]))


@jit
def _first_after(changes: Reals, time: float) -> int:
    low, high = -1, len(changes) - 1
    while high - low > 1:
        middle = (low + high) // 2
        low, high = (middle, high) if changes[middle, TIME] <= time else (low, middle)
    return high


@jit
def _changes(market: Reals, tolls: Reals, width: int, pieces: Places, is_tail: bool) -> Reals:
    """Merge the changes of price with these pieces of tolls, if they matter. The last is never."""
    changes = np.empty((market.shape[1] + len(pieces), MOMENT + 1))
    count, knot = 0, 1
    for place in range(len(pieces) + 1):
        time = tolls[KNOT, pieces[place]] if place < len(pieces) else np.inf
        while knot < market.shape[1] and market[KNOT, knot] <= time:
            changes[count, TIME], changes[count, OWNER] = market[KNOT, knot], -1
            changes[count, RISE] = market[RATE, knot] - market[RATE, knot - 1]
            changes[count, MOMENT], count, knot = np.inf, count + 1, knot + 1
        changes[count, TIME] = time
        if place < len(pieces):
            piece = int(pieces[place])
            first = piece - piece % width
            rise = tolls[RATE, piece] - (tolls[RATE, piece - 1] if piece > first else 0.0)
            changes[count, OWNER], changes[count, RISE] = piece // width, rise * is_tail
            changes[count, MOMENT] = tolls[KNOT, first]
            count += rise != 0 if is_tail else tolls[TOTAL, first + width - 1] > 0
    return changes[: count + 1]


@jit
def scan(
    jobs: Reals,
    is_step: bool,
    market: Reals,
    tolls: Reals,
    by_knot: Places,
    listing: Listing,
    heat: float,
    level: float,
) -> tuple[float, int, int]:
    """List each run's start, under HEAD, and its cost. `by_knot` sorts the pieces of `tolls`.

    Return the bound, the core's trials, and this call's, or -1 if the list has too little room.
    """
    runs, firsts, softness = listing.runs, listing.firsts, listing.softness
    width = tolls.shape[1] // len(jobs)
    heads = _changes(market, tolls, width, np.arange(len(jobs)).astype(np.uint32) * width, False)
    tails = _changes(market, tolls, width, by_knot, True)
    horizon = max(market[KNOT, -1], tolls[KNOT, by_knot[-1]], jobs[:, DUE].max()) + 1
    floors, span = np.empty(width + 1), tolls[KNOT, -width] - tolls[KNOT, 0]
    least_size = jobs[:, DURATION].mean() if width > 1 else 0.0
    one = np.uint64(1)  # Unsigned places spare Numba its test for negative ones.
    refund = refund_rate = later = 0.0
    value, trials, steps, count = -market[TOTAL, -1], 0, 0, 0
    for job in range(len(jobs)):
        if count + len(heads) + len(tails) + width + 4 > len(runs):
            return value, 0, -1
        start, size, weight = jobs[job, FIRST], jobs[job, DURATION], jobs[job, WEIGHT]
        on_time, own, first = jobs[job, DUE] - size, job * width, count
        last = min(jobs[job, LAST], on_time if is_step else np.inf)
        floors[width] = np.inf
        for piece in range(width - 1, -1, -1):
            cost = 0.0 if is_step else weight * max(0.0, tolls[KNOT, own + piece] - on_time)
            floors[piece] = min(floors[piece + 1], cost - tolls[TOTAL, own + piece])

        at_start = _piece_at(market, 0, market.shape[1], start)
        at_end = _piece_at(market, at_start, market.shape[1], start + size)
        paid = _until(market, at_end, start + size) - _until(market, at_start, start)
        slope = market[RATE, at_end] - market[RATE, at_start]
        head, tail = (
            np.uint64(_first_after(heads, start)),
            np.uint64(_first_after(tails, start + size)),
        )
        for place in range(_first_after(heads, start), _first_after(heads, start + size)):
            owner = int(heads[place, OWNER])
            if owner >= 0 and owner != job:
                piece = _piece_at(tolls, owner * width, (owner + 1) * width, start + size)
                paid, slope = paid + _until(tolls, piece, start + size), slope + tolls[RATE, piece]
        gap = 2 * heat * size if width > 1 and size * len(jobs) > _CROWD * span else 0.0
        best = limit = np.inf
        best_refund, turn, corner, is_corner = 0.0, 0, start, True
        at_head, at_tail = heads[head, TIME], tails[tail, TIME] - size
        while True:
            if start >= corner:  # The job's own part is linear from one corner to the next.
                while turn < width and tolls[KNOT, own + turn] <= start:
                    turn += 1
                refund = _until(tolls, own + turn - 1, start) if turn else 0.0
                refund_rate, later = tolls[RATE, own + turn - 1] if turn else 0.0, np.inf
                corner = min(last, on_time if start < on_time else np.inf)
                if width > 1 and turn < width:
                    corner, later = min(corner, tolls[KNOT, own + turn]), floors[turn]
            cost = 0.0 if is_step else weight * max(0.0, start - on_time)
            floor, total = min(cost - refund, later), cost - refund + paid
            if floor < best:
                trials += 1
            elif floor + _REFUND_DOUBT * (refund - best_refund) > limit:
                break
            if total <= limit:
                if total < best:
                    best, best_refund = total, refund
                    softness[job] = heat * (max(paid, 0.0) + level * max(size, least_size))
                    limit = best + _MARGIN * softness[job]
                if is_corner:
                    if count == first or start - runs[count - 1, TAIL] >= gap:
                        runs[count, TAIL], runs[count, SHARE], count = start, np.inf, count + 1
                    if total < runs[count - 1, SHARE]:
                        runs[count - 1, HEAD], runs[count - 1, COST] = start, cost
                        runs[count - 1, SHARE] = total
            goal = min(corner, at_head)
            while at_tail < goal and tails[tail, MOMENT] <= start:
                tail, steps = tail + one, steps + 1
                at_tail = tails[tail, TIME] - size
            is_corner, goal = goal <= at_tail, min(goal, at_tail)
            if not start < goal < np.inf:
                break
            paid, refund = paid + slope * (goal - start), refund + refund_rate * (goal - start)
            start, steps = goal, steps + 1
            while at_tail <= start:
                rise = tails[tail, RISE] * (tails[tail, MOMENT] >= start)
                slope += rise * (tails[tail, OWNER] != job)
                is_corner |= (tails[tail, OWNER] < 0) | (rise > 0)
                tail += one
                at_tail = tails[tail, TIME] - size
            while at_head <= start:
                slope -= heads[head, RISE]
                owner = int(heads[head, OWNER])
                if owner >= 0 and owner != job:
                    piece, end = owner * width, start + size
                    while piece + 1 < (owner + 1) * width and tolls[KNOT, piece + 1] <= end:
                        piece += 1
                    paid -= tolls[TOTAL, piece] + tolls[RATE, piece] * (end - tolls[KNOT, piece])
                    slope -= tolls[RATE, piece]
                head += one
                at_head = heads[head, TIME]
        if is_step:  # It may also run late, after all prices.
            total = weight - tolls[TOTAL, own + width - 1]
            runs[count, HEAD], runs[count, COST], runs[count, SHARE] = horizon, weight, total
            if total < best:
                best, softness[job] = total, heat * level * size
                limit = best + _MARGIN * softness[job]
            count += 1
        listed, count = count, first
        for run in range(first, listed):
            if not runs[run, SHARE] > limit:
                runs[count, HEAD], runs[count, COST] = runs[run, HEAD], runs[run, COST]
                count += 1
        firsts[job + 1] = count
        value += best
    return value, trials, steps


@jit
def locate(jobs: Reals, market: Reals, tolls: Reals, listing: Listing) -> int:
    """Find the pieces and the terms of the listed runs. Return how many terms they need."""
    runs, pieces, firsts, _, term_pieces, term_depths = listing
    width, terms = tolls.shape[1] // len(jobs), 0
    for job in range(len(jobs)):
        head = tail = _piece_at(market, 0, market.shape[1], runs[firsts[job], HEAD])
        low = job
        while low > 0 and tolls[KNOT, (low - 1) * width] > runs[firsts[job], HEAD]:
            low -= 1
        for run in range(firsts[job], firsts[job + 1]):
            start = runs[run, HEAD]
            end = start + jobs[job, DURATION]
            while head + 1 < market.shape[1] and market[KNOT, head + 1] <= start:
                head += 1
            while tail + 1 < market.shape[1] and market[KNOT, tail + 1] <= end:
                tail += 1
            pieces[run, HEAD], runs[run, HEAD] = head, start - market[KNOT, head]
            pieces[run, TAIL], runs[run, TAIL] = tail, end - market[KNOT, tail]
            if width > 1:
                while low < len(jobs) and tolls[KNOT, low * width] <= start:
                    low += 1
                owner, time, following = job, start, low
                while owner == job or (owner < len(jobs) and tolls[KNOT, owner * width] < end):
                    if terms < len(term_pieces):
                        piece = _piece_at(tolls, owner * width, (owner + 1) * width, time)
                        term_pieces[terms] = piece
                        term_depths[terms] = max(0.0, time - tolls[KNOT, piece])
                    owner = following + (following == job)
                    time, following, terms = end, owner + 1, terms + 1
            pieces[run, TERMS] = terms
    return terms

"""Moves prices and tolls towards the demand for them, with jobs choosing among the listed runs."""

import numpy as np

from minsum.solver.bounds.prices.tables import (
    CAP,
    COST,
    EXCESS,
    FLOW,
    GAIN,
    HEAD,
    KNOT,
    MOMENTUM,
    OWN_FLOW,
    OWN_PART,
    PART,
    RATE,
    SHARE,
    TAIL,
    TERMS,
    TOTAL,
    WEIGHT,
    Listing,
    Reals,
)
from minsum.solver.compiled import jit

_SUPPORT = 8.0
"""A run gets no share once it is this many times its job's softness above the cheapest."""
_BRAKE = 0.8
_FEE = 0.01
"""A toll takes time to check, so it stays 0 unless this much more is held up than waits."""


@jit
def add_up(table: Reals, width: int) -> None:
    """Fill in the running totals of tariffs that have `width` pieces each."""
    for first in range(0, table.shape[1], width):
        total = 0.0
        for piece in range(first, first + width - 1):
            total += table[RATE, piece] * (table[KNOT, piece + 1] - table[KNOT, piece])
            table[TOTAL, piece + 1] = total


@jit
def _shop(market: Reals, tolls: Reals, listing: Listing) -> float:
    """Spread each job over its listed runs, the cheaper the more. Return the list's own bound."""
    runs, pieces, firsts, softness, term_pieces, term_depths = listing
    add_up(market, market.shape[1])
    add_up(tolls, tolls.shape[1] // len(softness))
    value, term = -market[TOTAL, -1], np.uint32(0)
    for job in range(len(softness)):
        best, whole, steepness, first = np.inf, 0.0, 1 / (_SUPPORT * softness[job]), term
        for run in range(firsts[job], firsts[job + 1]):
            head, tail, sign = pieces[run, HEAD], pieces[run, TAIL], -1.0
            total = runs[run, COST] + (market[TOTAL, tail] - market[TOTAL, head])
            total += market[RATE, tail] * runs[run, TAIL] - market[RATE, head] * runs[run, HEAD]
            for at in range(term, pieces[run, TERMS]):
                piece = term_pieces[at]
                total += sign * (tolls[TOTAL, piece] + tolls[RATE, piece] * term_depths[at])
                sign = 1.0
            runs[run, SHARE], best, term = total, min(best, total), pieces[run, TERMS]
        for run in range(firsts[job], firsts[job + 1]):
            share = max(0.0, 1 - (runs[run, SHARE] - best) * steepness)
            for _ in range(3):  # The eighth power is close to an exponential, and much cheaper.
                share *= share
            runs[run, SHARE], whole = share, whole + share
        for run in range(firsts[job], firsts[job + 1]):
            runs[run, SHARE] = share = runs[run, SHARE] * (1 / whole)
            if share > 1e-7:
                head, tail = pieces[run, HEAD], pieces[run, TAIL]
                market[FLOW, head] += share
                market[FLOW, tail] -= share
                market[PART, head] -= share * runs[run, HEAD]
                market[PART, tail] += share * runs[run, TAIL]
                flow, part = OWN_FLOW, OWN_PART
                for at in range(first, pieces[run, TERMS]):
                    tolls[flow, term_pieces[at]] += share
                    tolls[part, term_pieces[at]] += share * term_depths[at]
                    flow, part = FLOW, PART
            first = pieces[run, TERMS]
        value += best
    return float(value)


@jit
def _coast(table: Reals) -> None:
    """Go on by the momentum, and clear the sums of demand."""
    for piece in range(table.shape[1]):
        ahead = max(0.0, table[RATE, piece] + table[MOMENTUM, piece])
        if len(table) > CAP:
            ahead = min(ahead, table[CAP, piece])
        table[MOMENTUM, piece], table[RATE, piece] = ahead - table[RATE, piece], ahead
    table[FLOW:CAP] = 0.0


@jit
def _move(table: Reals, piece: int, excess: float, pace: float, cap: float) -> None:
    rate = min(max(0.0, table[RATE, piece] + pace * excess), cap)
    momentum = table[MOMENTUM, piece] + rate - table[RATE, piece]
    table[RATE, piece] = rate
    table[MOMENTUM, piece] = momentum * (_BRAKE if momentum * excess < 0 else 1.0)


@jit
def _move_tolls(jobs: Reals, tolls: Reals, softness: Reals, heat: float) -> None:
    width = tolls.shape[1] // len(jobs)
    for job in range(len(jobs)):
        holding = waiting = 0.0
        for piece in range((job + 1) * width - 2, job * width - 1, -1):
            holding += tolls[FLOW, piece + 1]
            waiting += tolls[OWN_FLOW, piece + 1]
            length = tolls[KNOT, piece + 1] - tolls[KNOT, piece]
            held = holding + tolls[PART, piece] / length
            waits = waiting + tolls[OWN_PART, piece] / length
            excess = 2 * (held - waits - _FEE) / (held + waits + 0.3)
            # Tolls differ widely in their effect, so each learns its pace: a turn slows it down.
            gain = tolls[GAIN, piece] * (0.6 if excess * tolls[EXCESS, piece] < 0 else 1.1)
            tolls[GAIN, piece], tolls[EXCESS, piece] = min(max(gain, 0.01), 1.0), excess
            pace = max(0.3 * softness[job] / length, 0.05 * heat * jobs[job, WEIGHT])
            _move(tolls, piece, excess, pace * tolls[GAIN, piece], tolls[CAP, piece])


@jit
def ascend(
    jobs: Reals,
    market: Reals,
    tolls: Reals,
    listing: Listing,
    heat: float,
    level: float,
    steps: int,
) -> float:
    """Raise the price of overbooked pieces, and the toll of a job held up more than it waits.

    Lower the others. Return the bound that the listed runs alone would give in the end.
    """
    for _ in range(steps):
        _coast(market)
        _coast(tolls)
        _shop(market, tolls, listing)
        running = 0.0
        for piece in range(market.shape[1] - 1):
            running += market[FLOW, piece]
            length = market[KNOT, piece + 1] - market[KNOT, piece]
            load = max(0.0, running + market[PART, piece] / length)
            pace = heat * (market[RATE, piece] + level)
            _move(market, piece, 2 * (load - 1) / (load + 1), pace, np.inf)
        _move_tolls(jobs, tolls, listing.softness, heat)
    return _shop(market, tolls, listing)

"""The compiled annealing by kicks: exchange two stretches at random, then descend from there.

A descent makes the best move at each job whose neighbours have changed, until none gains. It looks
only at moves that add little changeover, and at those of a single job. Positions here count from
1, since the `line` has the start before the order and the finish after it.
"""

import math
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from minsum.solver.compiled import jit
from minsum.solver.workshop.chain_kernels import (
    CHANGEOVER,
    DRAWS,
    DUE,
    DURATION,
    FREE,
    OPENS,
    OVERSHOOT,
    WEIGHT,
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

Line = NDArray[np.uint32]

ROWS = 8
_SETUP, _START, _LATE, _WEIGHT, _FREE, _WAITED, _PRESSURE, _COST = range(ROWS)
"""A profile's last four rows are about all earlier positions. Pressure is their late weight."""
_LONGEST_KICKED, _FARTHEST, _LONGEST_SWAPPED = 10, 60, 3
_LEAST_GAIN = 1e-6
_ENOUGH_EFFORT, _MOST_EFFORT = 300_000, 3_000_000
"""After the first no kick begins. The second ends a descent, which rounding may make circle."""
_ONE = np.uint32(1)  # Unsigned indices spare Numba its test for negative ones.
_LOGGED_PER_TRIAL, _LOGGED_PER_LISTED, _SCANNED_PER_LOGGED = 30, 4, 6


class Descent(NamedTuple):
    """`setups[i, j]` is job j's after job i. The last index stands for the start and the finish.

    `nearest[i]` lists the jobs that follow i with the least setup, and a move may add `tolerance`.
    With `can_estimate`, the `profile` of the line gives a floor under a move's rise in energy.
    """

    setups: Reals
    nearest: Wholes
    tolerance: float
    can_estimate: bool
    line: Line
    profile: Reals
    is_unsettled: NDArray[np.bool]
    moves: Wholes
    saved: Wholes


@jit
def _outline(shop: Shop, chain: Chain, descent: Descent, low: int) -> None:
    """Bring the line and its profile up to date, from the order's place `low` on."""
    jobs, line, profile = shop.jobs, descent.line, descent.profile
    profile[_FREE, 1] = chain.log[0, FREE]
    for at in range(low + 1, len(line) - 1):
        job = line[at] = chain.order[at - 1]
        setup, end = descent.setups[line[at - 1], job], chain.log[at, FREE]
        start, late, weight = end - jobs[job, DURATION], end - jobs[job, DUE], jobs[job, WEIGHT]
        profile[_SETUP, at], profile[_START, at] = setup, start
        profile[_LATE, at], profile[_WEIGHT, at], profile[_FREE, at + 1] = late, weight, end
        profile[_WAITED, at + 1] = profile[_WAITED, at] + start - setup - profile[_FREE, at]
        profile[_PRESSURE, at + 1] = profile[_PRESSURE, at] + weight * (late > 0)
        profile[_COST, at + 1] = profile[_COST, at] + weight * max(late, 0.0)


@jit
def _listed(moves: Wholes, count: int, move: Move) -> int:
    moves[count, 0], moves[count, 1], moves[count, 2], moves[count, 3] = move
    return min(count + 1, len(moves) - 1)


@jit
def _list_joins(descent: Descent, cut: int, other: int, count: int) -> int:
    """List the moves that put the job at `other` straight after the one before `cut`."""
    setups, line, moves, old = descent.setups, descent.line, descent.moves, descent.profile[_SETUP]
    low, high, end = min(cut, other), max(cut, other), len(line)
    room = descent.tolerance + old[cut] + old[other] - setups[line[cut - 1], line[other]]
    head, tail = line[cut], line[other - 1]
    for first, last in ((1, low), (high + 1, end)) if cut < other else ((low + 1, high), (0, 0)):
        for third in range(np.uint32(first), np.uint32(last)):
            if setups[line[third - _ONE], head] + setups[tail, line[third]] - old[third] <= room:
                at = int(third)
                middle = min(max(at, low), high)
                count = _listed(moves, count, (min(at, low), middle, middle, max(at, high)))
    room -= setups[tail, head]
    step = 1 if cut < other else -1
    for near in range(low + step, low + step * (_LONGEST_SWAPPED + 1), step):
        for far in range(high + step, high + step * (_LONGEST_SWAPPED + 1), step):
            if 0 < near < high and low < far < end:
                added = setups[line[near - 1], line[far]] + setups[line[far - 1], line[near]]
                if added - old[near] - old[far] <= room:
                    move = (low, near, high, far) if step > 0 else (near, low, far, high)
                    count = _listed(moves, count, move)
    return count


@jit
def _list_own_moves(descent: Descent, at: int) -> int:
    """List the moves of the job at `at` alone, and return their number."""
    moves, count, end = descent.moves, 0, len(descent.line) - 1
    for other in range(max(1, at - _FARTHEST), at):
        count = _listed(moves, count, (other, at, at, at + 1))
        count = _listed(moves, count, (other, other + 1, at, at + 1))
    for other in range(at + 1, min(end, at + 1 + _FARTHEST) if at else 0):
        count = _listed(moves, count, (at, at + 1, at + 1, other + 1))
        count = _listed(moves, count, (at, at + 1, other, other + 1))
    return count


@jit
def _shift(
    jobs: Reals,
    setups: Reals,
    line: Line,
    profile: Reals,
    state: tuple[int, float, float],
    first: int,
    last: int,
) -> tuple[float, tuple[int, float, float]]:
    """Run a stretch next. Return the least by which any of its jobs ends later, and the new state.

    A state is the position that ran last, the least time at which it ends, and the added setups.
    """
    if first == last:
        return 0.0, state
    before, free, added = state
    at, end = np.uint32(first), np.uint32(last)
    setup = setups[line[np.uint32(before)], line[at]]
    shift = max(free + setup, jobs[line[at], OPENS]) - profile[_START, at]
    shift = min(shift, max(0.0, shift - profile[_WAITED, end] + profile[_WAITED, at + _ONE]))
    return shift, (last - 1, profile[_FREE, end] + shift, added + setup - profile[_SETUP, at])


@jit
def _slope_rise(profile: Reals, first: int, last: int, shift: float) -> float:
    """Return the least that a shift adds to a stretch's cost, judging by the jobs that are late."""
    at, end = np.uint32(first), np.uint32(last)
    pressure: float = profile[_PRESSURE, end] - profile[_PRESSURE, at]
    cost: float = profile[_COST, end] - profile[_COST, at]
    return max(shift * pressure, -cost)


@jit
def _further_rise(profile: Reals, first: int, last: int, shift: float) -> float:
    """Return what the shift adds beyond that."""
    cost: float = profile[_COST, first] - profile[_COST, last]
    for at in range(np.uint32(first), np.uint32(last)):
        cost += profile[_WEIGHT, at] * max(0.0, profile[_LATE, at] + shift)
    return cost - _slope_rise(profile, first, last, shift)


@jit
def least_rise(
    jobs: Reals, setups: Reals, line: Line, profile: Reals, move: Move, hint: float, most: float
) -> float:
    """Return a floor under the move's rise in energy. Stop raising it once it reaches `most`."""
    low, first_end, second, high = move
    end, state = len(line) - 1, (low - 1, profile[_FREE, low], 0.0)
    ahead, state = _shift(jobs, setups, line, profile, state, second, high)
    between, state = _shift(jobs, setups, line, profile, state, first_end, second)
    behind, state = _shift(jobs, setups, line, profile, state, low, first_end)
    rest, state = _shift(jobs, setups, line, profile, state, high, end)
    rise = hint * state[2] + _slope_rise(profile, low, first_end, behind)
    rise += _slope_rise(profile, first_end, second, between)
    rise += _slope_rise(profile, second, high, ahead) + _slope_rise(profile, high, end, rest)
    if rise < most:
        rise += _further_rise(profile, low, first_end, behind)
    if rise < most:
        rise += _further_rise(profile, second, high, ahead)
        rise += _further_rise(profile, first_end, second, between)
    if rise < most:
        rise += _further_rise(profile, high, end, rest)
    return rise


@jit
def _best_move(
    shop: Shop, chain: Chain, descent: Descent, prices: Reals, job: int
) -> tuple[Move, int]:
    """Return the move at this job that gains most, or an empty one, and the effort."""
    setups, line, profile, moves = descent.setups, descent.line, descent.profile, descent.moves
    at = chain.place[job] + 1 if job < len(chain.place) else 0
    count, scanned = _list_own_moves(descent, at), 0
    for follower in descent.nearest[job, : descent.nearest.shape[1] * (at < len(chain.order))]:
        if setups[job, follower] > profile[_SETUP, at + 1] + descent.tolerance / 2:
            break
        other = chain.place[follower] + 1
        if other != at + 1:
            count, scanned = _list_joins(descent, at + 1, other, count), scanned + len(line)
    can_estimate = descent.can_estimate and not chain.merits[OVERSHOOT]
    best, most = (0, 0, 0, 0), -_LEAST_GAIN
    effort = scanned // _SCANNED_PER_LOGGED + _LOGGED_PER_LISTED * count
    jobs, hint = shop.jobs, prices[CHANGEOVER]
    for row in range(count):
        move = moves[row, 0], moves[row, 1], moves[row, 2], moves[row, 3]
        if can_estimate and least_rise(jobs, setups, line, profile, move, hint, most) >= most:
            continue
        move = move[0] - 1, move[1] - 1, move[2] - 1, move[3] - 1
        if len(shop.links) and breaks_a_link(shop, chain, move):
            continue
        exchange(chain.order, chain.trial, move)
        stop, rise = replay(shop, chain, move[0], move[3], prices, most)
        effort += _LOGGED_PER_TRIAL + stop - move[0]
        for place in range(move[0], move[3]):
            chain.trial[place] = chain.order[place]
        if rise < most:
            best, most = move, rise
    return best, effort


@jit
def _adopt(shop: Shop, chain: Chain, descent: Descent, prices: Reals, low: int, high: int) -> float:
    """Make the trial the order, and return the rise in energy."""
    stop, rise = replay(shop, chain, low, high, prices, math.inf)
    keep(chain, low, high, stop)
    _outline(shop, chain, descent, low)
    return rise


@jit
def _kick(count: int, draws: Reals) -> Move:
    longest = min(_LONGEST_KICKED, count // 2)
    first, second = 1 + int(draws[0] ** 2 * longest), 1 + int(draws[1] ** 2 * longest)
    gap = int(draws[2] * min(_FARTHEST, count - first - second + 1))
    low = int(draws[3] * (count - first - gap - second + 1))
    return low, low + first, low + first + gap, low + first + gap + second


@jit
def kick_and_descend(
    shop: Shop, chain: Chain, descent: Descent, prices: Reals, heat: float, draws: Reals
) -> int:
    """Try up to a kick for each five draws. Return the effort, as a number of positions logged."""
    count, is_unsettled, effort = len(chain.order), descent.is_unsettled, 0
    _outline(shop, chain, descent, 0)
    for draw in range(0, len(draws), DRAWS):
        if effort > _ENOUGH_EFFORT:
            break
        move, rise, job, settled = _kick(count, draws[draw:]), 0.0, 0, 0
        effort += count
        if breaks_a_link(shop, chain, move):
            continue
        for at in range(count):
            descent.saved[at] = chain.order[at]
        while settled < len(is_unsettled) and effort < _MOST_EFFORT:
            if move[3]:
                for cut in move:
                    is_unsettled[descent.line[cut]] = is_unsettled[descent.line[cut + 1]] = True
                exchange(chain.order, chain.trial, move)
                rise += _adopt(shop, chain, descent, prices, move[0], move[3])
                move, effort = (0, 0, 0, 0), effort + 3 * (count - move[0])
            job, settled = (job + 1) % len(is_unsettled), settled + 1
            if is_unsettled[job]:
                move, looked = _best_move(shop, chain, descent, prices, job)
                is_unsettled[job], settled, effort = False, 0, effort + looked
        if rise > -heat * math.log(1 - draws[draw + 4]):
            for at in range(count):
                chain.trial[at] = descent.saved[at]
            _adopt(shop, chain, descent, prices, 0, count)
    return effort

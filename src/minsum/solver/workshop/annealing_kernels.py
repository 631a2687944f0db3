"""The compiled annealing of an order under the rules. It counts working time, in floats.

Fixed jobs are not in the order: the others flow around them, as in `windows.Flow`. Row i of a
`log` says how the machine stands before the job at position i, and what that position adds to the
cost, to the overshoot of hard times and to the changeovers. Its last row is for the finish.
"""

import math
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from minsum.solver.compiled import jit

Reals = NDArray[np.float64]
Wholes = NDArray[np.int64]

OPENS, CLOSES, DURATION, WEIGHT, DUE, READY, FAMILY, SETUP, UNBROKEN = range(9)
COST, OVERSHOOT, CHANGEOVER, FINISH, FREE, LAST_FAMILY, NEXT_FIXED, NEXT_BREAK = range(8)
MERITS, LOG_COLUMNS = 4, 8
_LONGEST_STRETCH, _FARTHEST, _CHOICES = 12, 300, 6

Move = tuple[int, int, int, int]
"""The starts and ends of two stretches of the order that change places. One may be empty."""
_NO_MOVE = -1, 0, 0, 0


class Shop(NamedTuple):
    """Job j's predecessors and successors are `links[first_link[j]:first_link[j + 1]]`.

    `fitting_share` is the share of the moves that are chosen for their changeovers.
    """

    jobs: Reals
    changeover: Reals
    marks: Reals
    idle: Reals
    fixed: Wholes
    first_link: Wholes
    links: Wholes
    is_step: bool
    fitting_share: float


class Chain(NamedTuple):
    """One annealing's state. `trial` equals `order` between moves."""

    order: Wholes
    trial: Wholes
    place: Wholes
    log: Reals
    trial_log: Reals
    merits: Reals
    best_order: Wholes
    best_merits: Reals


@jit
def _setup(jobs: Reals, changeover: Reals, family: int, job: int) -> float:
    own = int(jobs[job, FAMILY])
    if own == family:
        return 0.0
    time: float = jobs[job, SETUP] + (changeover[family, own] if changeover.size else 0.0)
    return time


@jit
def _between(jobs: Reals, changeover: Reals, order: Wholes, before: int, at: int) -> float:
    return _setup(jobs, changeover, int(jobs[order[before], FAMILY]), order[at])


@jit
def _replay(
    shop: Shop, chain: Chain, low: int, high: int, prices: Reals, most: float
) -> tuple[int, float]:
    """Log the trial from `low` until it runs as the order does, which it is from `high` on.

    Return where that is, and the rise in energy. Give up once that must exceed `most`.
    """
    jobs, changeover, marks, fixed = shop.jobs, shop.changeover, shop.marks, shop.fixed
    old, new, trial, idle = chain.log, chain.trial_log, chain.trial, shop.idle
    free, family = old[low, FREE], int(old[low, LAST_FAMILY])
    pending, pause = int(old[low, NEXT_FIXED]), int(old[low, NEXT_BREAK])
    rise, count = 0.0, len(trial)
    for at in range(low, count + 1):
        is_alike = at > high and family == old[at, LAST_FAMILY] and pending == old[at, NEXT_FIXED]
        if is_alike and (free == old[at, FREE] or (free > old[at, FREE] and rise > most)):
            return at, rise
        new[at, FREE], new[at, LAST_FAMILY] = free, family
        new[at, NEXT_FIXED], new[at, NEXT_BREAK] = pending, pause
        cost = overshoot = setups = 0.0
        wanted = trial[at] if at < count else -1
        job = -2
        while job != wanted and (at < count or pending < len(fixed)):
            job = wanted if at < count else fixed[pending]
            while True:
                duration = jobs[job, DURATION]
                setup = _setup(jobs, changeover, family, job) if duration else 0.0
                end = max(free + setup, jobs[job, OPENS]) + duration
                following = pause
                while marks[following] < end:
                    if jobs[job, UNBROKEN] and marks[following] > end - duration:
                        end = marks[following] + duration
                    following += 1
                if pending == len(fixed) or not duration:
                    break
                next_fixed = fixed[pending]
                if job == next_fixed:
                    pending += 1
                    break
                before_it = _setup(jobs, changeover, int(jobs[job, FAMILY]), next_fixed)
                if end + before_it <= jobs[next_fixed, OPENS]:
                    break
                job = next_fixed
            late = max(end + idle[following], jobs[job, READY]) - jobs[job, DUE]
            if late > 0:
                cost += jobs[job, WEIGHT] * (1.0 if shop.is_step else late)
            overshoot += max(0.0, end - jobs[job, CLOSES])
            if duration:
                setups += setup
                free, family, pause = end, int(jobs[job, FAMILY]), following
        new[at, COST], new[at, OVERSHOOT], new[at, CHANGEOVER] = cost, overshoot, setups
        new[at, FINISH] = free if at == count else 0.0
        for merit in range(MERITS):
            rise += prices[merit] * (new[at, merit] - old[at, merit])
    return count + 1, rise


@jit
def _keep(chain: Chain, low: int, high: int, stop: int) -> None:
    """Make the trial the order, and the best order if it is that."""
    for at in range(low, high):
        chain.order[at] = chain.trial[at]
        chain.place[chain.trial[at]] = at
    merits, best = chain.merits, chain.best_merits
    for at in range(low, stop):
        for merit in range(MERITS):
            merits[merit] += chain.trial_log[at, merit] - chain.log[at, merit]
        for column in range(LOG_COLUMNS):
            chain.log[at, column] = chain.trial_log[at, column]
    ours = merits[OVERSHOOT], merits[COST], merits[CHANGEOVER], merits[FINISH]
    if ours < (best[OVERSHOOT], best[COST], best[CHANGEOVER], best[FINISH]):
        for merit in range(MERITS):
            best[merit] = merits[merit]
        for at in range(len(chain.order)):
            chain.best_order[at] = chain.order[at]


@jit
def _breaks_a_link(shop: Shop, chain: Chain, move: Move) -> bool:
    """Say whether a job of either stretch would pass its predecessor or its successor."""
    low, first_end, second, high = move
    for first, last in (low, first_end), (second, high):
        for at in range(first, last):
            job = chain.order[at]
            for link in range(shop.first_link[job], shop.first_link[job + 1]):
                place = chain.place[shop.links[link]]
                if low <= place < high and not first <= place < last:
                    return True
    return False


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
def _fitting_move(
    shop: Shop, order: Wholes, at: int, distance: int, kind: float, size: float
) -> Move:
    """Bring behind the job at `at` a stretch from about that far, chosen for short changeovers."""
    jobs, changeover, count = shop.jobs, shop.changeover, len(order)
    step = 1 if kind < 0.5 else -1
    first, least = -1, math.inf
    for place in range(at + step * (distance + 1), at + step * (distance + 1 + _CHOICES), step):
        time = _between(jobs, changeover, order, at, place) if 0 < place < count - 1 else math.inf
        if time < least:
            first, least = place, time
    if first < 0 or at == count - 1:
        return _NO_MOVE
    end, least = first + 1, math.inf
    for last in range(
        first, min(first + 1 + int(size * 2 * _LONGEST_STRETCH), at if step < 0 else count - 1)
    ):
        time = _between(jobs, changeover, order, last, at + 1)
        time += _between(jobs, changeover, order, first - 1, last + 1)
        time -= _between(jobs, changeover, order, last, last + 1)
        if time < least:
            end, least = last + 1, time
    return (at + 1, at + 1, first, end) if step > 0 else (first, end, at + 1, at + 1)


@jit
def anneal(shop: Shop, chain: Chain, prices: Reals, heat: float, draws: Reals) -> int:
    """Try a move for each five draws, and return how many positions were logged.

    With no draws, the trial is logged and kept as it is.
    """
    order, trial, count = chain.order, chain.trial, len(chain.order)
    if not len(draws):
        _keep(chain, 0, count, _replay(shop, chain, 0, count, prices, math.inf)[0])
    logged, reach, fitting = 0, 0.7 * min(count, _FARTHEST), shop.fitting_share
    for draw in range(0, len(draws), 5):
        at, kind, size = int(draws[draw] * count), draws[draw + 2], draws[draw + 3]
        nearness = draws[draw + 1] * draws[draw + 1]
        distance = 1 + int(reach * (nearness if count < 80 else nearness * nearness))
        if kind < fitting:
            move = _fitting_move(shop, order, at, distance, kind / fitting, size)
        else:
            move = _any_move(shop, order, at, distance, (kind - fitting) / (1 - fitting), size)
        low, first_end, second, high = move
        if low < 0 or high > count or (len(shop.links) and _breaks_a_link(shop, chain, move)):
            continue
        at = low
        for first, last in (second, high), (first_end, second), (low, first_end):
            for source in range(first, last):
                trial[at] = order[source]
                at += 1
        most = -heat * math.log(1 - draws[draw + 4])
        stop, rise = _replay(shop, chain, low, high, prices, most)
        logged += stop - low
        if rise <= most:
            _keep(chain, low, high, stop)
        else:
            for at in range(low, high):
                trial[at] = order[at]
    return logged

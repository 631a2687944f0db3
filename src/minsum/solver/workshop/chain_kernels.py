"""An order under the rules, as the compiled searches change it. It counts working time, in floats.

Fixed jobs are not in the order: the others flow around them, as in `windows.Flow`. Row i of a
`log` says how the machine stands before the job at position i, and what that position adds to the
cost, to the overshoot of hard times and to the changeovers. Its last row is for the finish.
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from minsum.solver.compiled import jit

Reals = NDArray[np.float64]
Wholes = NDArray[np.int64]

OPENS, CLOSES, DURATION, WEIGHT, DUE, READY, FAMILY, SETUP, UNBROKEN = range(9)
COST, OVERSHOOT, CHANGEOVER, FINISH, FREE, LAST_FAMILY, NEXT_FIXED, NEXT_BREAK = range(8)
MERITS, LOG_COLUMNS = 4, 8
LOGGED_PER_WORK = 70
DRAWS = 5
"""How many random numbers a search takes to choose one change and to judge it."""

Move = tuple[int, int, int, int]
"""The starts and ends of two stretches of the order that change places. One may be empty."""


class Shop(NamedTuple):
    """Job j's predecessors and successors are `links[first_link[j]:first_link[j + 1]]`."""

    jobs: Reals
    changeover: Reals
    marks: Reals
    idle: Reals
    fixed: Wholes
    first_link: Wholes
    links: Wholes
    is_step: bool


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
def replay(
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
def keep(chain: Chain, low: int, high: int, stop: int) -> None:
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
def breaks_a_link(shop: Shop, chain: Chain, move: Move) -> bool:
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
def exchange(order: Wholes, trial: Wholes, move: Move) -> None:
    """Write into the trial what the move makes of the order."""
    low, first_end, second, high = move
    at = low
    for first, last in (second, high), (first_end, second), (low, first_end):
        for source in range(first, last):
            trial[at] = order[source]
            at += 1

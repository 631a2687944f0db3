"""Finds good times for long jobs, with all others dispatched around them. Works in floats.

Each job is *held* until some time, at first its release. Whenever the machine is free, a rule picks
among the jobs whose hold is over. So changing one hold reorders all that it disturbs, which no move
on an order does. A job *opens* a busy period if nothing runs or waits as its hold ends, and the
effect of a change stops at the next job that opens one both with and without it.
"""

import numpy as np
from numpy.typing import NDArray

from minsum.solver.compiled import jit

Reals = NDArray[np.float64]
Numbers = NDArray[np.int64]

# The columns of `jobs`. `line` lists them by hold. A job that is OUT is passed over.
RELEASE, DURATION, WEIGHT, DUE, HOLD, START, COST, OPENS, OUT, FREE = range(10)
# The heaps of waiting jobs: by the time at which they turn late, and by duration over weight.
EARLY, LATE = range(2)
KEY, JOB = range(2)
TOTAL, STEPS = range(2)
_NOBODY = -1


@jit
def _push(heaps: Reals, heap: int, size: int, key: float, job: int) -> None:
    while size and heaps[heap, (size - 1) >> 1, KEY] > key:
        heaps[heap, size, KEY] = heaps[heap, (size - 1) >> 1, KEY]
        heaps[heap, size, JOB] = heaps[heap, (size - 1) >> 1, JOB]
        size = (size - 1) >> 1
    heaps[heap, size, KEY], heaps[heap, size, JOB] = key, job


@jit
def _pop(heaps: Reals, heap: int, left: int) -> int:
    """Take the first job of a heap, in which `left` remain."""
    first, at, key = int(heaps[heap, 0, JOB]), 0, heaps[heap, left, KEY]
    while 2 * at + 1 < left:
        child = 2 * at + 1
        child += child + 1 < left and heaps[heap, child + 1, KEY] < heaps[heap, child, KEY]
        if heaps[heap, child, KEY] >= key:
            break
        heaps[heap, at, KEY], heaps[heap, at, JOB] = (
            heaps[heap, child, KEY],
            heaps[heap, child, JOB],
        )
        at = child
    heaps[heap, at, KEY], heaps[heap, at, JOB] = key, heaps[heap, left, JOB]
    return first


@jit
def dispatch(
    jobs: Reals,
    line: Numbers,
    heaps: Reals,
    state: Reals,
    span: tuple[int, int],
    guest: int,
    to_beat: float,
) -> float:
    """Run the line from an opening place, at least to the span's end. Return the change in cost.

    With a `guest`, a job that is out and joins at its hold, nothing is stored, and the run gives up
    once the change reaches `to_beat`.
    """
    at, through = span
    now, change, early, late, is_trial = -np.inf, 0.0, 0, 0, guest != _NOBODY
    while change < to_beat:
        job = line[at] if at < len(line) else _NOBODY
        if guest != _NOBODY and (job == _NOBODY or jobs[guest, HOLD] < jobs[job, HOLD]):
            job = guest
        elif job != _NOBODY and jobs[job, OUT]:
            at += 1
            continue
        if job != _NOBODY and (jobs[job, HOLD] <= now or early + late == 0):
            opens = early + late == 0 and jobs[job, HOLD] >= now
            if opens and at > through and guest == _NOBODY and jobs[job, OPENS]:
                break
            if not is_trial:
                jobs[job, OPENS], jobs[job, FREE] = opens, now
            now = max(now, jobs[job, HOLD])
            at, guest = (at, _NOBODY) if job == guest else (at + 1, guest)
            _push(heaps, EARLY, early, jobs[job, DUE] - jobs[job, DURATION], job)
            early += 1
        elif early + late == 0:
            break
        else:
            while early and heaps[EARLY, 0, KEY] <= now:
                job = _pop(heaps, EARLY, early - 1)
                _push(heaps, LATE, late, jobs[job, DURATION] / jobs[job, WEIGHT], job)
                early, late = early - 1, late + 1
            soon = int(heaps[EARLY, 0, JOB]) if early else 0
            if late and (
                not early or heaps[LATE, 0, KEY] * jobs[soon, WEIGHT] <= jobs[soon, DUE] - now
            ):
                job, late = _pop(heaps, LATE, late - 1), late - 1
            else:
                job, early = _pop(heaps, EARLY, early - 1), early - 1
            start, now = now, now + jobs[job, DURATION]
            cost = jobs[job, WEIGHT] * max(0.0, now - jobs[job, DUE])
            change += cost - jobs[job, COST]
            if not is_trial:
                jobs[job, START], jobs[job, COST] = start, cost
    state[STEPS] += 8 * (at - span[0]) + 10
    state[TOTAL] += 0.0 if is_trial else change
    return change


@jit
def _place_after(jobs: Reals, line: Numbers, time: float) -> int:
    low, high = 0, len(line)
    while low < high:
        middle = (low + high) // 2
        low, high = (middle + 1, high) if jobs[line[middle], HOLD] <= time else (low, middle)
    return low


@jit
def _place_of(jobs: Reals, line: Numbers, job: int) -> int:
    at = _place_after(jobs, line, jobs[job, HOLD]) - 1
    while line[at] != job:
        at -= 1
    return at


@jit
def _opening(jobs: Reals, line: Numbers, at: int) -> int:
    """Return the last place before this one that opens a busy period, or else the first."""
    at = max(0, at - 1)
    while at and not jobs[line[at], OPENS]:
        at -= 1
    return at


@jit
def _take_out(jobs: Reals, line: Numbers, heaps: Reals, state: Reals, job: int) -> None:
    at = _place_of(jobs, line, job)
    state[TOTAL] -= jobs[job, COST]
    jobs[job, OUT], jobs[job, OPENS], jobs[job, COST] = 1, 0, 0
    dispatch(jobs, line, heaps, state, (_opening(jobs, line, at), at), _NOBODY, np.inf)


@jit
def _put_in(jobs: Reals, line: Numbers, heaps: Reals, state: Reals, job: int, hold: float) -> None:
    at, goal = _place_of(jobs, line, job), _place_after(jobs, line, hold)
    goal -= goal > at
    state[STEPS] += abs(goal - at) // 4
    while at != goal:
        step = 1 if goal > at else -1
        line[at], at = line[at + step], at + step
    line[at], jobs[job, HOLD], jobs[job, OUT] = job, hold, 0
    dispatch(jobs, line, heaps, state, (_opening(jobs, line, at), at), _NOBODY, np.inf)


@jit
def _best_hold(jobs: Reals, line: Numbers, heaps: Reals, state: Reals, job: int) -> float:
    """Try a job that is out at its old hold, its release, and both ends of each later pause."""
    old, size = jobs[job, HOLD], jobs[job, DURATION]
    best, best_hold = np.inf, old
    first = _place_after(jobs, line, jobs[job, RELEASE])
    starts = _opening(jobs, line, _place_after(jobs, line, old)), _opening(jobs, line, first)
    opening = starts[1]
    for trial in range(-2, 2 * (len(line) - first)):
        at = first + trial // 2
        if trial < 0:
            hold, begin = (old, starts[0]) if trial == -2 else (jobs[job, RELEASE], starts[1])
        elif not jobs[line[at], OPENS]:
            continue
        else:
            hold = jobs[line[at], HOLD if trial % 2 else FREE]
            opening = begin = at if trial % 2 else opening
            floor = jobs[job, WEIGHT] * max(0.0, hold + size - jobs[job, DUE])
            if floor >= best:
                break
            # Most trials fail by the jobs that it would hold up directly.
            held = at + 1
            while floor < best and held < len(line) and jobs[line[held], HOLD] < hold + size:
                other, held = line[held], held + 1
                delay = hold + size + jobs[other, DURATION] - jobs[other, DUE]
                floor += max(0.0, jobs[other, WEIGHT] * delay - jobs[other, COST])
            state[STEPS] += 2 + held - at
            if floor >= best or hold < jobs[job, RELEASE]:
                continue
        jobs[job, HOLD] = hold
        change = dispatch(jobs, line, heaps, state, (begin, 0), job, best)
        if change < best:
            best, best_hold = change, hold
    jobs[job, HOLD] = old
    return float(best_hold)


@jit
def rehold(
    jobs: Reals, line: Numbers, heaps: Reals, state: Reals, groups: Numbers, steps: int
) -> int:
    """Take out each row's jobs, and put them back one by one at their best, unless that loses.

    Stop after about `steps`, and return how many rows were done.
    """
    state[STEPS] = 0
    olds = np.empty(groups.shape[1])
    for row in range(len(groups)):
        before = state[TOTAL]
        for is_undoing in (False, True):
            for place in range(groups.shape[1]):
                job = groups[row, place]
                if not jobs[job, OUT]:
                    _take_out(jobs, line, heaps, state, job)
            for place in range(groups.shape[1]):
                job = groups[row, place]
                if jobs[job, OUT]:
                    hold = olds[place]
                    if not is_undoing:
                        olds[place], hold = (
                            jobs[job, HOLD],
                            _best_hold(jobs, line, heaps, state, job),
                        )
                    _put_in(jobs, line, heaps, state, job, hold)
            if state[TOTAL] <= before:
                break
        if state[STEPS] >= steps:
            return row + 1
    return len(groups)

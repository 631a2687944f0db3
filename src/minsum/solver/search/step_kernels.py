"""Annealing for step costs: take a few jobs off the on-time list, then refill it greedily.

A `plan` has one row for each on-time job, in order, after a blank first row and before a closing
one. With each row's earliest end and latest start, a gap is tested in constant time.
"""

import numpy as np
from numpy.typing import NDArray

from minsum.solver.compiled import jit

Table = NDArray[np.int64]

# A row of `jobs`, which are sorted by falling weight per tick.
RELEASE, DURATION, WEIGHT, DUE, STATUS = range(5)
LATE, ON_TIME, JUST_REMOVED = range(3)
# A row of `plan`. KEPT and BEST are the jobs of the accepted plan and of the best one.
JOB, END, LATEST, KEPT, BEST = range(5)
# The cells of `state`: each plan's length and on-time weight, then the rest.
COUNT, GAIN, KEPT_COUNT, KEPT_GAIN, BEST_COUNT, BEST_GAIN, HORIZON, RANDOM, WORK, CELLS = range(10)


@jit
def _draw(state: Table, count: int) -> int:
    state[RANDOM] = (state[RANDOM] * 1103515245 + 12345) & 0xFFFFFFFF
    return int(state[RANDOM] * count >> 32)


@jit
def _retime(jobs: Table, plan: Table, state: Table) -> None:
    count, now, latest = state[COUNT], 0, state[HORIZON]
    plan[count + 1, LATEST] = latest
    for at in range(1, count + 1):
        job, back = plan[at, JOB], plan[count + 1 - at, JOB]
        now = max(now, jobs[job, RELEASE]) + jobs[job, DURATION]
        latest = min(latest, jobs[back, DUE]) - jobs[back, DURATION]
        plan[at, END], plan[count + 1 - at, LATEST] = now, latest
    state[WORK] += count


@jit
def _ruin(jobs: Table, plan: Table, state: Table) -> None:
    """Start from the kept plan less a few jobs, with urgent jobs moved ahead where that is free."""
    kept = state[KEPT_COUNT]
    for job in range(len(jobs)):
        jobs[job, STATUS] = LATE
    span = min(kept, 2 << _draw(state, 10))
    first = 1 + _draw(state, kept - span + 1)
    for _ in range(min(kept, 1 + _draw(state, 2 + _draw(state, 8)))):
        jobs[plan[first + _draw(state, span), KEPT], STATUS] = JUST_REMOVED
    count, now, before, gain = 0, 0, 0, 0
    for at in range(1, kept + 1):
        job, previous = plan[at, KEPT], plan[count, JOB]
        if jobs[job, STATUS] == JUST_REMOVED:
            continue
        jobs[job, STATUS] = ON_TIME
        count, gain = count + 1, gain + jobs[job, WEIGHT]
        end = max(now, jobs[job, RELEASE]) + jobs[job, DURATION]
        ahead = max(before, jobs[job, RELEASE]) + jobs[job, DURATION]
        swapped = max(ahead, jobs[previous, RELEASE]) + jobs[previous, DURATION]
        is_urgent = swapped == end and jobs[job, DUE] < jobs[previous, DUE]
        if count > 1 and (is_urgent or (swapped < end and swapped <= jobs[previous, DUE])):
            plan[count - 1, JOB], plan[count, JOB], before, now = job, previous, ahead, swapped
        else:
            plan[count, JOB], before, now = job, now, end
    state[COUNT], state[GAIN] = count, gain
    state[WORK] += 2 * len(jobs) + 30


@jit
def _find_gap(jobs: Table, plan: Table, state: Table, job: int) -> int:
    """Return the row before which the job fits with least idle time and nearest due order, or 0."""
    release, duration, due = jobs[job, RELEASE], jobs[job, DURATION], jobs[job, DUE]
    low, high = 1, state[COUNT] + 1
    while low < high:
        middle = (low + high) // 2
        low, high = (
            (middle + 1, high) if plan[middle, LATEST] < release + duration else (low, middle)
        )
    gap, least_idle, at = 0, 0, low
    while at <= state[COUNT] + 1 and plan[at - 1, END] + duration <= due:
        start = max(plan[at - 1, END], release)
        if start + duration <= min(due, plan[at, LATEST]):
            idle = start - plan[at - 1, END]
            if not gap or idle < least_idle or jobs[plan[at - 1, JOB], DUE] <= due:
                gap, least_idle = at, idle
        at += 1
    state[WORK] += 8 + (at - low) // 2
    return gap


@jit
def _refill(jobs: Table, plan: Table, state: Table) -> None:
    """Fit in a random half or all of the late jobs, from a random rank on, and then the rest."""
    first, odds = _draw(state, len(jobs)) * _draw(state, 2), _draw(state, 3)
    for turn in range(first, 2 * len(jobs)):
        job = turn if turn < len(jobs) else turn - len(jobs)
        if jobs[job, STATUS] == ON_TIME:
            continue
        if turn < len(jobs) and (jobs[job, STATUS] == JUST_REMOVED or _draw(state, 3) < odds):
            continue
        gap = _find_gap(jobs, plan, state, job)
        if gap:
            for at in range(state[COUNT], gap - 1, -1):
                plan[at + 1, JOB] = plan[at, JOB]
            plan[gap, JOB], jobs[job, STATUS] = job, ON_TIME
            state[COUNT] += 1
            state[GAIN] += jobs[job, WEIGHT]
            _retime(jobs, plan, state)
    state[WORK] += 2 * len(jobs)


@jit
def search(jobs: Table, plan: Table, state: Table, slack: int, work: int) -> None:
    """Go on for about `work` steps, accepting losses of up to a random part of `slack`."""
    state[WORK] = 0
    while state[WORK] < work and state[BEST_COUNT] < len(jobs):
        _ruin(jobs, plan, state)
        _retime(jobs, plan, state)
        _refill(jobs, plan, state)
        if state[KEPT_GAIN] - state[GAIN] <= slack >> _draw(state, 16) >> _draw(state, 4):
            state[KEPT_COUNT], state[KEPT_GAIN] = state[COUNT], state[GAIN]
            for at in range(1, state[COUNT] + 1):
                plan[at, KEPT] = plan[at, JOB]
        if state[GAIN] > state[BEST_GAIN]:
            state[BEST_COUNT], state[BEST_GAIN] = state[COUNT], state[GAIN]
            for at in range(1, state[COUNT] + 1):
                plan[at, BEST] = plan[at, JOB]

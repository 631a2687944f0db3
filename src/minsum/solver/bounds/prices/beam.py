"""A beam search for a ramp's best order, which ranks beginnings by the price bound on their rest.

In a long busy period one early pause shifts all that follows, which traps a local search. Prices
know what such a shift costs. A job's `regret` at a time is how much dearer its cheapest run gets
if it may start no earlier. Jobs are numbered by release here.
"""

import numpy as np
from numpy.typing import NDArray

from minsum.solver.bounds.prices.tables import DUE, DURATION, RELEASE, WEIGHT, Reals
from minsum.solver.compiled import jit
from minsum.toolkit.budget import Budget

Numbers = NDArray[np.int64]

# A row of `curves` is a point of a broken line; a row of `spans` says which rows make one line.
TIME, VALUE = range(2)
FIRST, LAST, CURSOR, MARK = range(4)
# A beginning: its rank, when it ends, its cost above its jobs' cheapest, and a sum of their marks.
RANK, FREE, EXCESS, MARKS, PARENT, JOB = range(6)

_STEPS_PER_WORK = 100
_STEPS_PER_PARENT = 60
_MOST_WIDTH = 256
_MOST_WORK = 150_000
"""The search is one compiled call, which nothing can interrupt."""


@jit
def _read(curves: Reals, spans: Numbers, line: int, time: float, slope: float) -> float:
    """Return a line's value at a time. It is flat before its points and has `slope` after them."""
    at, last = spans[line, CURSOR], spans[line, LAST]
    if time <= curves[spans[line, FIRST], TIME]:
        return 0.0
    if time >= curves[last, TIME]:
        return float(curves[last, VALUE] + slope * (time - curves[last, TIME]))
    while curves[at, TIME] > time:
        at -= 1
    while curves[at + 1, TIME] <= time:
        at += 1
    spans[line, CURSOR] = at
    part = (time - curves[at, TIME]) / (curves[at + 1, TIME] - curves[at, TIME])
    return float(curves[at, VALUE] + part * (curves[at + 1, VALUE] - curves[at, VALUE]))


@jit
def trace_regrets(curves: Reals, spans: Numbers, cheapest: Reals) -> None:
    """Turn each job's line of cost plus price into its regret, from its last cheapest run on."""
    for job in range(len(cheapest)):
        least, last = np.inf, spans[job, LAST]
        for at in range(last, spans[job, FIRST] - 1, -1):
            if curves[at, VALUE] < least:
                least, spans[job, CURSOR] = curves[at, VALUE], at
            curves[at, VALUE] = least
        cheapest[job], spans[job, FIRST] = least, spans[job, CURSOR]
        for at in range(spans[job, FIRST], last + 1):
            curves[at, VALUE] -= least


@jit
def _admit(beam: Reals, size: int) -> int:
    """Sort the last row into the first `size`, unless one with the same jobs is as good."""
    new = len(beam) - 1
    hole = min(size, new - 1)
    for at in range(size):
        if beam[at, MARKS] == beam[new, MARKS]:
            if beam[at, FREE] <= beam[new, FREE] and beam[at, EXCESS] <= beam[new, EXCESS]:
                return size
            if beam[at, FREE] >= beam[new, FREE] and beam[at, EXCESS] >= beam[new, EXCESS]:
                hole = at
    size = max(size, hole + 1)
    while hole > 0 and beam[hole - 1, RANK] > beam[new, RANK]:
        for column in range(JOB + 1):
            beam[hole, column] = beam[hole - 1, column]
        hole -= 1
    for column in range(JOB + 1):
        beam[hole, column] = beam[new, column]
    return size


@jit
def search(
    jobs: Reals,
    cheapest: Reals,
    curves: Reals,
    spans: Numbers,
    beams: Reals,
    queues: Numbers,
    trail: Numbers,
    allowance: int,
) -> int:
    """Fill `trail` with each layer's parents and jobs, and return the steps that it took.

    The last line is the tariff's running total. A queue holds how many jobs have arrived, and
    then those of them that wait. `beams` and `queues` hold two layers, used in turn. The beam
    narrows to keep within `allowance`, and the search gives up past twice as many steps.
    """
    count, new = len(jobs), beams.shape[1] - 1
    size, steps = 1, 0
    for layer in range(count):
        old, beam, found = beams[layer % 2], beams[1 - layer % 2], 0
        for parent in range(size):
            if found and steps > allowance * (layer + 1) // count:
                break
            queue, free = queues[layer % 2, parent], old[parent, FREE]
            # No job need start after another could have ended.
            soonest, regret, place = np.inf, 0.0, 1
            while place <= queue[0] - layer or (
                queue[0] < count and jobs[queue[0], RELEASE] < soonest
            ):
                if place > queue[0] - layer:
                    queue[place] = queue[0]
                    queue[0] += 1
                job = queue[place]
                soonest = min(soonest, max(free, jobs[job, RELEASE]) + jobs[job, DURATION])
                regret += _read(curves, spans, job, free, jobs[job, WEIGHT])
                place += 1
            waiting = place
            steps += 3 * waiting
            for place in range(1, waiting):
                if steps > 2 * allowance:
                    return steps
                job = queue[place]
                end = max(free, jobs[job, RELEASE]) + jobs[job, DURATION]
                cost = jobs[job, WEIGHT] * max(0.0, end - jobs[job, DUE])
                excess = old[parent, EXCESS] + cost - cheapest[job]
                rank = excess + _read(curves, spans, count, end, 0.0)
                cutoff = beam[found - 1, RANK] if found == new else np.inf
                if rank + regret - _read(curves, spans, job, free, jobs[job, WEIGHT]) > cutoff:
                    continue
                for at in range(1, waiting + count - queue[0]):
                    other = queue[at] if at < waiting else queue[0] + at - waiting
                    if rank > cutoff or (at >= waiting and jobs[other, RELEASE] >= end):
                        break
                    if other != job:
                        rank += _read(curves, spans, other, end, jobs[other, WEIGHT])
                    steps += 1
                if not rank > cutoff:
                    beam[new, RANK], beam[new, FREE], beam[new, EXCESS] = rank, end, excess
                    beam[new, MARKS] = old[parent, MARKS] + spans[job, MARK]
                    beam[new, PARENT], beam[new, JOB] = parent, job
                    found = _admit(beam, found)
                    steps += found // 4
        size = found
        for child in range(size):
            parent, job = int(beam[child, PARENT]), int(beam[child, JOB])
            trail[layer, child, 0], trail[layer, child, 1] = parent, job
            queue, place = queues[layer % 2, parent], 0
            for at in range(1 + queue[0] - layer):
                if at == 0 or queue[at] != job:
                    queues[1 - layer % 2, child, place] = queue[at]
                    place += 1
    return steps


def guided_order(jobs: Reals, curves: Reals, firsts: Numbers, budget: Budget) -> list[int] | None:
    """Return the best order found with the budget's work, or None if too many jobs wait.

    Job j's line is the rows of `curves` from `firsts[j]`, and the tariff's total follows them.
    """
    count, allowance = len(jobs), int(min(budget.work_left, _MOST_WORK) * _STEPS_PER_WORK)
    width = min(allowance // (_STEPS_PER_PARENT * count), _MOST_WIDTH)
    if width < 2:
        return None
    by_release = np.argsort(jobs[:, RELEASE], kind="stable")
    lines = np.append(by_release, count)
    first, last = firsts[lines], np.append(firsts[1:], len(curves))[lines] - 1
    marks = np.random.default_rng(0).integers(1, 2**52 // count, size=count + 1)
    spans, cheapest = np.column_stack([first, last, first, marks]), np.zeros(count)
    trace_regrets(curves, spans, cheapest)
    beams, trail = np.zeros((2, width + 1, JOB + 1)), np.zeros((count, width, 2), np.int64)
    queues = np.zeros((2, width, count + 1), np.int64)
    steps = search(jobs[by_release], cheapest, curves, spans, beams, queues, trail, allowance)
    budget.spend(steps / _STEPS_PER_WORK + 2 * count)
    if steps > 2 * allowance:
        return None
    ends = beams[count % 2, :-1]
    child = int(np.argmin(np.where(ends[:, MARKS] == ends[0, MARKS], ends[:, EXCESS], np.inf)))
    order = []
    for layer in reversed(range(count)):
        child, job = trail[layer, child]
        order.append(job)
    return [int(job) for job in by_release[order[::-1]]]

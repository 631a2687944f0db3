"""The cheapest walk of `neighbours`, found tick by tick.

Each row of a table holds the least values of some walks, and column m is for those that leave no
register set outside the bits of m. For each time t, row 2t is for all walks that end by then,
and row 2t + 1 for those that end then with a run that is not watched. Then come the watched runs.
"""

from collections.abc import Sequence

import numpy as np

from minsum.core.problem import Problem
from minsum.core.witnesses.base import Meter
from minsum.core.witnesses.network_numpy import FAR, ArrayNetwork, Numbers

Stretches = Sequence[tuple[int, int, int]]
"""Each is a job, with its first and its last end."""

_CELLS = 2**16
"""Jobs times ticks that are handled at once."""


def cheapest_walk(
    problem: Problem,
    scale: int,
    beyond: int,
    credits: Sequence[int],
    watched: Stretches,
    registers: Sequence[Stretches],
    meter: Meter,
) -> int:
    """Return the least sum of scaled costs less credits, on a walk that ends before `beyond`."""
    width = 1 << len(registers)
    meter.spend(2000 + beyond * (400 + len(problem) // 6))
    meter.hold(beyond * (200 + 16 * width) + 40 * len(problem))
    runs = _watched_runs(problem, beyond, watched, meter)
    meter.spend(len(runs.job) * (4 + width // 2))
    meter.hold(len(runs.job) * (200 + 40 * width))
    release, duration, weight, due = runs.columns
    credit, first_run = np.array(credits, np.int64), runs.head.searchsorted(np.arange(beyond + 1))
    before, cuts = _entries(runs, 2 * beyond, meter)
    # Each entry copies a whole row, and those of two ticks are held at once.
    meter.spend(len(before) * width // 16)
    meter.hold(len(before) * 8 + int(np.diff(cuts[first_run]).max()) * 16 * width)
    source, value = _passages(runs, registers)
    value += (scale * runs.costs(runs.job, runs.time[runs.head]) - credit[runs.job])[:, None]
    # Count each run's entries, and its place, from the first of the runs that end with it.
    offsets = cuts[:-1] - cuts[first_run[runs.head]]
    source += width * (np.arange(len(runs.job)) - first_run[runs.head])[:, None]

    table = np.zeros((2 * beyond + len(runs.job), width), np.int64)
    by_then = np.zeros_like(runs.time)
    of_runs, firsts, entries = table[2 * beyond :], first_run.tolist(), cuts[first_run].tolist()
    least, ticks = 0, 1 + _CELLS // (1 + len(problem))
    for chunk in range(0, beyond, ticks):
        ends = runs.time[chunk : chunk + ticks, None]
        jobs = np.flatnonzero(release + duration <= ends[-1])
        starts = ends - duration[jobs]
        values = scale * weight[jobs] * np.maximum(ends - due[jobs], 0) - credit[jobs]
        values[starts < release[jobs]] = FAR
        part = slice(firsts[chunk], firsts[chunk + len(ends)])
        values[runs.head[part] - chunk, jobs.searchsorted(runs.job[part])] = FAR
        for end, start, unwatched in zip(range(chunk, beyond), starts, values, strict=False):
            best = (by_then.take(start, mode="clip") + unwatched).min(initial=FAR)
            table[2 * end + 1], low, high = best, firsts[end], firsts[end + 1]
            if low < high:
                rows = table.take(before[entries[end] : entries[end + 1]], axis=0)
                entered = np.minimum.reduceat(rows, offsets[low:high])
                of_runs[low:high] = entered.take(source[low:high]) + value[low:high]
                best = min(best, of_runs[low:high].min())
            table[2 * end] = by_then[end] = least = min(least, int(best))
    return least


def _watched_runs(problem: Problem, beyond: int, watched: Stretches, meter: Meter) -> ArrayNetwork:
    """Return a network whose nodes are the times, and whose arcs are the watched runs."""
    release, duration, due = (
        [min(time, beyond) for time in times]
        for times in (problem.release, problem.duration, problem.due)
    )
    columns = np.array([release, duration, problem.weight, due], np.int64)
    spans = [
        (job, range(max(first, release[job] + duration[job]), last + 1))
        for job, first, last in watched
    ]
    meter.hold(50 * sum(len(ends) for _, ends in spans))
    keys = [np.arange(ends.start, ends.stop) * len(problem) + job for job, ends in spans if ends]
    listed = np.sort(np.concatenate([np.zeros(0, np.int64), *keys]))
    end, job = np.divmod(listed[np.diff(listed, prepend=-1) > 0], len(problem))
    arcs = (column.astype(np.int32) for column in (end - columns[1, job], job, end))
    return ArrayNetwork(problem, columns, np.arange(beyond), np.ones(beyond, np.bool), *arcs)


def _entries(runs: ArrayNetwork, first_row: int, meter: Meter) -> tuple[Numbers, Numbers]:
    """Return the rows from which the runs can be entered, and where each run's begin among them.

    Only a run that starts at its release can follow a pause.
    """
    pairs = runs.pair(meter)
    cuts = pairs.head.searchsorted(np.arange(1, len(runs.job) + 2, dtype=np.int32))
    plain = 2 * runs.tail + (runs.tail > runs.columns[0, runs.job])
    # A pair's tail of 0 is the empty walk, and any other is one more than its run.
    rows = np.insert(np.where(pairs.tail > 0, pairs.tail + (first_row - 1), 0), cuts[:-1], plain)
    return rows, cuts + np.arange(len(cuts))


def _passages(runs: ArrayNetwork, registers: Sequence[Stretches]) -> tuple[Numbers, Numbers]:
    """For each run and column, return the column before the run, and FAR if there is none, or 0."""
    cleared, barring, own = np.zeros((3, len(runs.job), 1), np.int64)
    for bit, stretches in enumerate(registers):
        named = np.full(len(runs.time), -1)
        for job, first, last in stretches:
            named[first : max(first, last + 1)] = job
        cleared[named[runs.tail] != named[runs.head]] |= 1 << bit
        barring[named[runs.tail] == runs.job] |= 1 << bit
        own[named[runs.head] == runs.job] |= 1 << bit
    columns = np.arange(1 << len(registers))
    return (columns | cleared) & ~barring, np.where(own & ~columns, FAR, 0)

"""Which runs to watch, and the graph of the walks through them.

A run is a key here: its end times the number of jobs, plus its job. So keys sort by end.
"""

import numpy as np

from minsum.core.witnesses.neighbours import Stretch
from minsum.solver.bounds.neighbours import kernels
from minsum.solver.bounds.neighbours.kernels import (
    DUE,
    DURATION,
    RELEASE,
    WEIGHT,
    Numbers,
    Reals,
    RunGraph,
)
from minsum.toolkit.budget import Budget

_STRIDE = 23
"""One run in so many is tried first, to see what excess to allow."""
_MOST_RUNS_PER_TICK, _MOST_PAIRS_PER_TICK = 50, 800
_LONGEST_HOLE = 5
"""Watching a few more runs is cheaper than writing another stretch."""


def cheapest_runs(
    jobs: Numbers, credits: Reals, sides: Reals, per_tick: float, gap: float, budget: Budget
) -> Numbers:
    """Return the runs of least excess: about so many for each tick, and all within a few gaps."""
    ticks, least = sides.shape[1], 4.0 * gap
    found, wanted = np.empty((_MOST_RUNS_PER_TICK * ticks, 3)), int(per_tick * ticks / _STRIDE)
    for most in 6 * least, 36 * least, 216 * least:
        count = kernels.cheap_runs(jobs, credits, sides, _STRIDE, most, found)
        if count > wanted:
            most = np.partition(found[:count, 2], wanted)[wanted]
            break
    count = kernels.cheap_runs(jobs, credits, sides, 1, max(least, most), found)
    tried = np.minimum(ticks, jobs[:, DUE] + credits / jobs[:, WEIGHT])
    budget.spend((tried - jobs[:, RELEASE]).sum() / 700 + count / 30)
    keys: Numbers = (found[:count, 1] * len(jobs) + found[:count, 0]).astype(np.int64)
    return keys


def united(*lists: Numbers) -> Numbers:
    keys = np.sort(np.concatenate(lists))
    return keys[np.diff(keys, prepend=-1) > 0]


def are_too_many(jobs: Numbers, keys: Numbers, ticks: int) -> bool:
    """Say whether the core would take too long over the pairs of these runs."""
    return bool(_layout(jobs, keys, ticks)[2].sum() > _MOST_PAIRS_PER_TICK * ticks)


def graph_of(jobs: Numbers, keys: Numbers, named: Numbers, budget: Budget) -> RunGraph:
    """Return the graph of these runs, with these registers."""
    ticks, bits = named.shape
    ending, job, choices = _layout(jobs, keys, ticks)
    pairs = int(choices.sum())
    budget.spend(len(keys) / 30 + pairs / 200)
    plain = _empty(ticks, len(keys), pairs)
    plain.ending[:], plain.job[:] = ending, job
    kernels.link(jobs, *plain)
    if not bits:
        return plain
    # Most of this memory is never touched.
    graph = _empty(ticks, len(keys) << bits, int(plain.entries[-1]) << bits)
    room = np.empty((1 << bits, int(choices.max(initial=0)) << bits), np.uint32)
    kernels.remember(jobs, plain, named, graph, room)
    budget.spend(len(keys) / 30 + arcs_in(graph) / 130)
    return graph


def arcs_in(graph: RunGraph) -> int:
    return int(graph.entries[graph.ending[-1]])


def as_stretches(keys: Numbers, count: int) -> tuple[Stretch, ...]:
    end, job = np.divmod(keys, count)
    order = job.argsort(kind="stable")
    end, job = end[order], job[order]
    begins = (np.diff(job, prepend=-1) > 0) | (np.diff(end, prepend=0) > _LONGEST_HOLE + 1)
    columns = job[begins], end[begins], end[np.roll(begins, -1)]
    return tuple(map(Stretch, *(column.tolist() for column in columns)))


def _layout(jobs: Numbers, keys: Numbers, ticks: int) -> tuple[Numbers, Numbers, Numbers]:
    """Return where each tick's runs begin, their jobs, and how many runs each might follow."""
    end, job = np.divmod(keys, len(jobs))
    ending = end.searchsorted(np.arange(ticks + 1))
    return ending, job, np.diff(ending)[end - jobs[job, DURATION]]


def _empty(ticks: int, nodes: int, arcs: int) -> RunGraph:
    return RunGraph(
        *(np.zeros(size, np.uint32) for size in (ticks + 1, nodes, nodes + 1, arcs + 1))
    )

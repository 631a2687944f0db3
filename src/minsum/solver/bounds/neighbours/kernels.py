"""Builds the network of watched runs, and passes through it. Values are floats, in units of cost.

`credits` are the jobs' multipliers. A run's value is its cost less its job's credit.
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from minsum.solver.compiled import jit

Reals = NDArray[np.float64]
Numbers = NDArray[np.int64]
Places = NDArray[np.uint32]

RELEASE, DURATION, WEIGHT, DUE = range(4)
NEVER = 1e200
_NEGLIGIBLE = 1e-9


class RunGraph(NamedTuple):
    """A node is a watched run, with the registers that are set after it.

    Those that end at time t are numbered from `ending[t]` on. Node k can follow the nodes from
    `before[entries[k]]` on, or any walk if it starts at its release.
    """

    ending: Places
    job: Places
    entries: Places
    before: Places


@jit
def _cost(jobs: Numbers, job: int, end: int) -> int:
    return int(jobs[job, WEIGHT] * max(0, end - jobs[job, DUE]))


@jit
def cheap_runs(
    jobs: Numbers, credits: Reals, sides: Reals, stride: int, most: float, found: Reals
) -> int:
    """List the runs whose excess is below `most`, as far as there is room, and say how many.

    A run's excess is its value, plus `sides` before its start and after its end. Only every
    `stride`-th run is tried. Each row of `found` gets a job, an end and an excess.
    """
    count = 0
    for job in range(len(jobs)):
        size = jobs[job, DURATION]
        for end in range(jobs[job, RELEASE] + size + job % stride, sides.shape[1], stride):
            value = _cost(jobs, job, end) - credits[job]
            if value >= most:
                break
            excess = sides[0, end - size] + value + sides[1, end]
            if excess < most and count < len(found):
                found[count, 0], found[count, 1], found[count, 2] = job, end, excess
                count += 1
    return count


@jit
def link(jobs: Numbers, ending: Places, job: Places, entries: Places, before: Places) -> None:
    """Fill in, for each run, those that the pair rule lets it follow."""
    arcs = 0
    for end in range(len(ending) - 1):
        for run in range(ending[end], ending[end + 1]):
            second = job[run]
            size, release = jobs[second, DURATION], jobs[second, RELEASE]
            start, own = end - size, _cost(jobs, second, end)
            for other in range(ending[start], ending[start + 1] if start > release else 0):
                first = job[other]
                free = start - jobs[first, DURATION]
                saved = own + _cost(jobs, first, start)
                saved -= _cost(jobs, second, free + size) + _cost(jobs, first, end)
                before[arcs] = other
                arcs += first != second and (release > free or saved < (second > first))
            entries[run + 1] = arcs


@jit
def remember(jobs: Numbers, plain: RunGraph, named: Numbers, graph: RunGraph, room: Places) -> None:
    """Fill a graph with a node for each way that a run leaves the registers.

    `named[t, bit]` is the job that a register names at time t. `room` has a row for each way.
    """
    bits, nodes, arcs = named.shape[1], 0, 0
    is_set, copies = np.empty(len(graph.job), np.int64), np.zeros(len(plain.job) + 1, np.int64)
    counts = np.zeros(len(room), np.int64)
    for end in range(len(plain.ending) - 1):
        for run in range(plain.ending[end], plain.ending[end + 1]):
            job = plain.job[run]
            start, kept, barring, own = end - jobs[job, DURATION], 0, 0, 0
            for bit in range(bits):
                kept |= int(named[start, bit] == named[end, bit]) << bit
                barring |= int(named[start, bit] == job) << bit
                own |= int(named[end, bit] == job) << bit
            for arc in range(plain.entries[run], plain.entries[run + 1]):
                for node in range(copies[plain.before[arc]], copies[plain.before[arc] + 1]):
                    after = is_set[node] & kept | own
                    if not is_set[node] & barring:
                        room[after, counts[after]] = node
                        counts[after] += 1
            for after in range(len(room)):
                if counts[after] or after == own:
                    for place in range(counts[after]):
                        graph.before[arcs + place] = room[after, place]
                    graph.job[nodes], is_set[nodes] = job, after
                    nodes, arcs, counts[after] = nodes + 1, arcs + counts[after], 0
                    graph.entries[nodes] = arcs
            copies[run + 1] = nodes
        graph.ending[end + 1] = nodes


@jit
def thin(jobs: Numbers, credits: Reals, graph: RunGraph, slack: float, sides: Reals) -> None:
    """Keep, in place, only what lies on a walk within `slack` of the cheapest.

    `sides` gets, for each time, the least value of a walk up to then, and of any runs from then on.
    """
    ending, job, entries, before = graph
    times, nodes = len(ending) - 1, ending[-1]
    value, so_far, to_go = np.empty(nodes), np.empty(nodes), np.full(nodes, NEVER)
    sides[:], after_pause = 0.0, np.zeros(times)
    for end in range(1, times):
        sides[0, end] = sides[0, end - 1]
        for node in range(ending[end], ending[end + 1]):
            start = end - jobs[job[node], DURATION]
            best = sides[0, start] if start == jobs[job[node], RELEASE] else NEVER
            for arc in range(entries[node], entries[node + 1]):
                best = min(best, so_far[before[arc]])
            value[node] = _cost(jobs, job[node], end) - credits[job[node]]
            so_far[node] = best + value[node]
            sides[0, end] = min(sides[0, end], so_far[node])
    for end in range(times - 1, 0, -1):
        for node in range(ending[end], ending[end + 1]):
            to_go[node] = min(to_go[node], after_pause[end])
            start, rest = end - jobs[job[node], DURATION], value[node] + to_go[node]
            sides[1, start] = min(sides[1, start], rest)
            if start == jobs[job[node], RELEASE]:
                after_pause[start] = min(after_pause[start], rest)
            for arc in range(entries[node], entries[node + 1]):
                to_go[before[arc]] = min(to_go[before[arc]], rest)
        after_pause[end - 1] = min(after_pause[end - 1], after_pause[end])
        sides[1, end - 1] = min(sides[1, end - 1], sides[1, end])

    limit, number = sides[0, -1] + slack, np.zeros(nodes, np.uint32)
    node = arc = kept = arcs = 0
    for end in range(times):
        while node < ending[end + 1]:
            last = entries[node + 1]
            if so_far[node] + to_go[node] <= limit:
                for old in before[arc:last]:
                    before[arcs] = number[old]
                    is_near = so_far[old] + value[node] + to_go[node] <= limit
                    arcs += is_near and so_far[old] + to_go[old] <= limit
                number[node], job[kept] = kept, job[node]
                kept += 1
                entries[kept] = arcs
            node, arc = node + 1, last
        ending[end + 1] = kept


@jit
def spread(jobs: Numbers, credits: Reals, graph: RunGraph, heat: float, flow: Reals) -> None:
    """Weigh each walk by exp(-value / heat), and fill in the share of them through each node."""
    ending, job, entries, before = graph
    times, nodes = len(ending) - 1, ending[-1]
    # Weights would overflow. So each time has a level, and its nodes a share of that.
    share, entered = np.empty(nodes), np.empty(nodes)
    level, by_then = np.full(times, NEVER), np.zeros(times)
    for end in range(1, times):
        least, whole = NEVER, 0.0
        for node in range(ending[end], ending[end + 1]):
            start, weight = end - jobs[job[node], DURATION], 0.0
            for arc in range(entries[node], entries[node + 1]):
                weight += share[before[arc]]
            base = level[start] if weight > 1 / NEVER else NEVER
            if start == jobs[job[node], RELEASE]:
                base, weight = by_then[start], 1.0
            share[node] = base + _cost(jobs, job[node], end) - credits[job[node]]
            entered[node], least = weight, min(least, share[node])
        for node in range(ending[end], ending[end + 1]):
            above = (share[node] - least) / heat
            share[node] = entered[node] * np.exp(-above) if above < 200 else 0.0
            whole += share[node]
        by_then[end] = by_then[end - 1]
        if whole > 0 and least < NEVER:
            for node in range(ending[end], ending[end + 1]):
                share[node] /= whole
            level[end] = least - heat * np.log(whole)
            apart = abs(level[end] - by_then[end]) / heat
            by_then[end] = min(level[end], by_then[end]) - heat * np.log1p(np.exp(-apart))

    flow[:] = 0.0
    pausing = np.zeros(times)
    pausing[-1] = 1.0
    for end in range(times - 1, 0, -1):
        stopping = pausing[end] * np.exp((by_then[end] - level[end]) / heat)
        pausing[end - 1] += pausing[end] - stopping
        for node in range(ending[end], ending[end + 1]):
            flow[node] = through = (flow[node] + stopping) * share[node]
            if through > _NEGLIGIBLE:
                start = end - jobs[job[node], DURATION]
                if start == jobs[job[node], RELEASE]:
                    pausing[start] += through
                for arc in range(entries[node], entries[node + 1]):
                    flow[before[arc]] += through / entered[node]

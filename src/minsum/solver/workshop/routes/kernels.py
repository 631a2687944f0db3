"""The compiled passes over a network of routes. They find what the core's code does, faster."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from minsum.core.witnesses.network_numpy import FAR, Indices, Numbers
from minsum.solver.compiled import jit

Unsigned = NDArray[np.uint32]

_SLOT_BITS = 21
_SCATTER = -7046029254386353131
"""An odd multiplier that spreads the states of memory over the slots."""


class Graph(NamedTuple):
    """Nodes rise in time. The arcs into node v come from `tail[entry[v]:entry[v + 1]]`.

    `stop[j]` is what a route pays to stop after job j: nothing, or `FAR` if it may not.
    """

    job: Unsigned
    row: Unsigned
    cost: Numbers
    entry: Unsigned
    tail: Unsigned
    stop: Numbers


@jit
def file_arcs(tail: Indices, head: Indices, free: Unsigned, tails: Unsigned) -> None:
    """Put each arc's tail in its head's next free place."""
    for arc in range(len(tail)):
        tails[free[head[arc]]] = tail[arc]
        free[head[arc]] += 1


@jit
def cheapest_route(
    graph: Graph, scale: int, slopes: Numbers, credits: Numbers, reached: Numbers, route: Numbers
) -> tuple[int, int]:
    """Write the nodes of a cheapest route, last first. Return its value and their number."""
    job, row, cost, entry, tail, stop = graph
    reached[0] = least = last = 0
    for node in range(1, len(job)):
        nearest, run = FAR, job[node]
        for arc in range(entry[node], entry[node + 1]):
            nearest = min(nearest, reached[tail[arc]])
        reached[node] = nearest + scale * cost[node] + slopes[run] * row[node] - credits[run]
        if reached[node] + stop[run] < least:
            least, last = reached[node], node
    length = 0
    while last:
        route[length], length = last, length + 1
        before = tail[entry[last]]
        for arc in range(entry[last], entry[last + 1]):
            if reached[tail[arc]] < reached[before]:
                before = tail[arc]
        last = int(before)
    return least, length


@jit
def ways_on(graph: Graph, scale: int, slopes: Numbers, credits: Numbers) -> tuple[Numbers, Numbers]:
    """Return each node's value, and that of the cheapest way on from it."""
    job, row, cost, entry, tail, stop = graph
    value, to_go = np.empty(len(job), np.int64), np.empty(len(job), np.int64)
    for node in range(len(job)):
        value[node] = scale * cost[node] + slopes[job[node]] * row[node] - credits[job[node]]
        to_go[node] = stop[job[node]] if node else 0
    for node in range(len(job) - 1, 0, -1):
        rest = to_go[node] + value[node]
        for arc in range(entry[node], entry[node + 1]):
            to_go[tail[arc]] = min(to_go[tail[arc]], rest)
    return value, to_go


@jit
def sift(
    graph: Graph,
    value: Numbers,
    to_go: Numbers,
    limit: int,
    masks: Numbers,
    found: Numbers,
    tails: Indices,
    heads: Indices,
) -> tuple[int, int, int]:
    """Do what `RouteNetwork.sifted` does. `found` has a row for each new node.

    Return the numbers of nodes, of arcs and of arcs tried. With no room left, there are 0 nodes.
    """
    job, entry, tail = graph.job, graph.entry, graph.tail
    first, least = np.empty(len(job) + 1, np.int64), np.empty(len(job), np.int64)
    slots = np.zeros(1 << _SLOT_BITS, np.int32)
    found[0, 0] = found[0, 1] = found[0, 2] = first[0] = least[0] = 0
    first[1] = size = 1
    arcs = trials = 0
    for node in range(1, len(job)):
        run, room, own = job[node], limit - to_go[node] - value[node], size
        sets, keeps, forbids, needs = masks[0, run], masks[1, run], masks[2, run], masks[3, run]
        least[node] = FAR
        for arc in range(entry[node], entry[node + 1]):
            if least[tail[arc]] > room:
                continue
            trials += first[tail[arc] + 1] - first[tail[arc]]
            for copy in range(first[tail[arc]], first[tail[arc] + 1]):
                if found[copy, 2] > room or found[copy, 1] & (forbids | needs) != needs:
                    continue
                if arcs == len(tails) or size == len(found) or size - own > len(slots) // 2:
                    return 0, 0, trials
                memory = found[copy, 1] & keeps | sets
                slot = (memory * _SCATTER >> 40) & (len(slots) - 1)
                while slots[slot] >= own and found[slots[slot], 1] != memory:
                    slot = (slot + 1) & (len(slots) - 1)
                if slots[slot] < own:
                    found[size, 0], found[size, 1], found[size, 2] = node, memory, FAR
                    slots[slot], size = size, size + 1
                reached = found[copy, 2] + value[node]
                found[slots[slot], 2] = min(found[slots[slot], 2], reached)
                least[node] = min(least[node], reached)
                tails[arcs], heads[arcs], arcs = copy, slots[slot], arcs + 1
        first[node + 1] = size
    return size, arcs, trials

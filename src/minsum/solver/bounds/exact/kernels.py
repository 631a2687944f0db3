"""The compiled loops: passes over a network of walks, and the bundle's small quadratic program.

The arcs into node v are `entry[v]` up to `entry[v + 1]`. Once a network is paired, they all
have the same job and cost, and `by_node` says that those two arrays are indexed by node.
"""

import numpy as np
from numpy.typing import NDArray

from minsum.core.objectives import job_cost
from minsum.core.witnesses.exchanges import improves, run_end
from minsum.core.witnesses.network_numpy import FAR, Indices, Mask, Numbers
from minsum.solver.compiled import jit

Unsigned = NDArray[np.uint32]
Reals = NDArray[np.float64]

_job_cost, _run_end, _improves = jit(job_cost), jit(run_end), jit(improves)


@jit
def cheapest_walk(
    entry: Unsigned,
    tail: Unsigned,
    job: Unsigned,
    cost: Numbers,
    by_node: bool,
    finals: Unsigned,
    multipliers: Numbers,
    reached: Numbers,
    walk: Numbers,
) -> int:
    """Fill in the value of reaching each node, and write a cheapest walk's jobs, last first.

    Returns how many they are. The walk's value goes in the last cell of `reached`.
    """
    arc, one = np.uint32(0), np.uint32(1)
    for node in range(1, len(entry) - 1):
        least, end = FAR, entry[node + 1]
        if by_node:
            while arc < end:
                least = min(least, reached[tail[arc]])
                arc = np.uint32(arc + one)
            least += cost[node] - multipliers[job[node]]
        else:
            while arc < end:
                least = min(least, reached[tail[arc]] + cost[arc] - multipliers[job[arc]])
                arc = np.uint32(arc + one)
        reached[node] = least
    at, least = np.uint32(0), FAR
    for final in finals:
        if reached[final] < least:
            at, least = final, reached[final]
    reached[-1] = least
    length = 0
    while at > 0 and least < FAR // 2:
        for way in range(entry[at], entry[at + 1]):
            label = np.int64(at) if by_node else np.int64(way)
            if reached[tail[way]] + cost[label] - multipliers[job[label]] == reached[at]:
                walk[length] = job[label]
                at = tail[way]
                break
        length += 1
    return length


@jit
def mark_survivors(
    entry: Unsigned,
    tail: Unsigned,
    job: Unsigned,
    cost: Numbers,
    by_node: bool,
    multipliers: Numbers,
    reached: Numbers,
    to_go: Numbers,
    limit: int,
    is_kept: Mask,
) -> None:
    """Mark the arcs on walks of value at most `limit`. `to_go` starts as 0 on final nodes."""
    for node in range(len(entry) - 2, 0, -1):
        if reached[node] + to_go[node] <= limit:
            for arc in range(entry[node], entry[node + 1]):
                label = node if by_node else np.int64(arc)
                rest = to_go[node] + cost[label] - multipliers[job[label]]
                to_go[tail[arc]] = min(to_go[tail[arc]], rest)
                is_kept[arc] = reached[tail[arc]] + rest <= limit


@jit
def join_pairs(
    entry: Unsigned,
    tail: Indices,
    job: Indices,
    head: Indices,
    time: Numbers,
    columns: Numbers,
    is_step: bool,
    tails: Indices,
    heads: Indices,
) -> int:
    """Write the arcs that the core's `pair` makes, and return how many they are."""
    release, duration, weight, due = columns[0], columns[1], columns[2], columns[3]
    size = 0
    for two in range(len(tail)):
        node, second, end = tail[two], np.uint32(job[two]), time[head[two]]
        cost = _job_cost(is_step, weight[second], due[second], end)
        if node == 0:
            tails[size], heads[size] = 0, two + 1
            size += 1
        for one in range(entry[node], entry[node + 1]):
            first = np.uint32(job[one])
            middle = _run_end(time[np.uint32(tail[one])], release[second], duration[second])
            last = _run_end(middle, release[first], duration[first])
            dearer_by = (
                _job_cost(is_step, weight[second], due[second], middle)
                + _job_cost(is_step, weight[first], due[first], last)
                - _job_cost(is_step, weight[first], due[first], time[node])
                - cost
            )
            tails[size], heads[size] = one + 1, two + 1
            size += (first != second) & (not _improves(last - end, dearer_by, job[two], job[one]))
    return size


@jit
def settle_shares(gram: Reals, errors: Reals, stride: float, shares: Reals, slopes: Reals) -> int:
    """Minimise stride * s'Gs / 2 + errors's over shares s that sum to 1, by pairwise moves."""
    size = len(shares)
    objective = 0.0
    for row in range(size):
        slope = 0.0
        for column in range(size):
            slope += gram[row, column] * shares[column]
        slopes[row] = slope + errors[row] / stride
        objective += shares[row] * slopes[row]
    for moves in range(10 * size):
        taker = giver = 0
        for cut in range(size):
            if slopes[cut] < slopes[taker]:
                taker = cut
        gain = amount = 0.0
        for cut in range(size):
            if shares[cut] > 0:
                drop = slopes[cut] - slopes[taker]
                bend = abs(gram[cut, cut] + gram[taker, taker] - 2 * gram[taker, cut]) + 1e-12
                if drop * drop > gain * bend:
                    giver, gain, amount = cut, drop * drop / bend, drop / bend
        if gain <= 1e-6 * objective:
            return moves
        amount = min(amount, shares[giver])
        shares[taker] += amount
        shares[giver] -= amount
        for cut in range(size):
            slopes[cut] += amount * (gram[taker, cut] - gram[giver, cut])
    return 10 * size

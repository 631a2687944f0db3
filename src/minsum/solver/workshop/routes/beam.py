"""An order from a network of routes: build it from its end, keeping only the likeliest endings.

An ending is judged by the cheapest route that finishes with it, so good prices make a good guide.
"""

from typing import NamedTuple

import numpy as np

from minsum.core.witnesses.network_numpy import Mask, Numbers, ranges
from minsum.core.witnesses.runs_numpy import Runs, Terms
from minsum.solver.workshop.routes.network import SiftedNetwork
from minsum.toolkit.budget import Budget

_TRIALS_PER_WORK, _FIRST_WIDTH = 20, 1000


class _Endings(NamedTuple):
    """Routes from some node on, with their values, their costs and their sets of jobs.

    `mark` is a hash of the set, and `parent` the place of the ending without its first run.
    """

    job: Numbers
    parent: Numbers
    value: Numbers
    cost: Numbers
    mark: Numbers
    has_run: Mask


def beam_order(
    network: SiftedNetwork, terms: Terms, most: int, work: float, budget: Budget
) -> list[int]:
    """Return the jobs of the cheapest route found that repeats none and keeps the links.

    Only routes worth at most `most` are followed, and as many at once as `work` allows.
    """
    graph, runs, reached = network.graph, network.runs, network.ways_to(terms, budget)
    count, limit, entry = len(runs.workshop), most - terms.charge, graph.entry.astype(np.int64)
    omitted = np.array([np.inf if cost is None else cost for cost in runs.omitted], np.float64)
    marks, zero = np.random.default_rng(0).integers(2**62, size=count), np.zeros(1, np.int64)
    last = _Endings(zero, zero, zero, zero, zero, np.zeros((1, count), np.bool))
    node = 1 + np.flatnonzero((graph.stop[graph.job] == 0)[1:] & (reached[1:] <= limit))
    parent, width = np.zeros_like(node), _FIRST_WIDTH
    best, history = (np.inf, 0, 0), list[tuple[Numbers, Numbers]]()
    while len(node) and not budget.is_spent:
        kept = _likeliest(last.value[parent] + reached[node], last.mark[parent] + node, width)
        node, parent, job = node[kept], parent[kept], graph.job[node[kept]].astype(np.int64)
        value = terms.scale * graph.cost[node] + terms.slopes[job] * graph.row[node]
        sums = last.value[parent] + value - terms.credits[job], last.cost[parent] + graph.cost[node]
        has_run = last.has_run[parent] | (job[:, None] == np.arange(count))
        last = _Endings(job, parent, *sums, last.mark[parent] ^ marks[job], has_run)
        history.append((job, parent))

        choices = entry[node + 1] - entry[node]
        parent = np.arange(len(node)).repeat(choices)
        node = graph.tail[ranges(entry[node], choices)].astype(np.int64)
        budget.spend(100 + len(node) / _TRIALS_PER_WORK + has_run.size / 200)
        width = 1 + int(work * _TRIALS_PER_WORK / count / (choices.mean() + count / 10))
        if len(whole := parent[node == 0]):
            totals = last.cost[whole] + np.where(has_run[whole], 0, omitted).sum(1)
            best = min(best, (totals.min(), len(history), whole[totals.argmin()]))
        near = np.flatnonzero((last.value[parent] + reached[node] <= limit) & (node > 0))
        near = near[~_barred(runs, has_run)[parent[near], graph.job[node[near]]]]
        node, parent = node[near], parent[near]

    jobs, (_, length, ending) = [], best
    for firsts, parents in reversed(history[:length]):
        jobs.append(int(firsts[ending]))
        ending = parents[ending]
    return jobs


def _barred(runs: Runs, has_run: Mask) -> Mask:
    """Mark what cannot come just before each ending: its jobs, and those with a successor left."""
    is_barred = has_run.copy()
    for before, job in runs.links:
        is_barred[:, before] |= ~has_run[:, job]
    return is_barred


def _likeliest(worth: Numbers, state: Numbers, width: int) -> Numbers:
    """Return the places of the `width` least worths, with only the least for each state."""
    near = np.argpartition(worth, min(3 * width, len(worth) - 1))[: 3 * width]
    near = near[worth[near].argsort(kind="stable")]
    return near[np.sort(np.unique(state[near], return_index=True)[1])[:width]]

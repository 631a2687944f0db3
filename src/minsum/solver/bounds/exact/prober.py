"""A network of walks, laid out for the compiled kernels."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from minsum.core.witnesses.network_numpy import FAR, ArrayNetwork, Mask, Numbers
from minsum.solver.bounds.exact import kernels


@dataclass(frozen=True, eq=False)
class Probe:
    """A cheapest walk under some multipliers, and the bound that they give, both scaled."""

    multipliers: Numbers
    value: int
    walk: Numbers

    @property
    def point(self) -> kernels.Reals:
        return self.multipliers.astype(np.float64)

    @cached_property
    def runs(self) -> kernels.Reals:
        """Return how often the walk runs each job."""
        return np.bincount(self.walk, minlength=len(self.multipliers)).astype(np.float64)


class Prober:
    """Finds what the core's `prune` does, many times faster. `by_node` suits a paired network."""

    def __init__(self, network: ArrayNetwork, scale: int, by_node: bool) -> None:
        self._network = network
        nodes = len(network.time)
        entry = _entries(network)
        job, end = network.job, network.time
        if by_node:
            job = job.take(entry[:-1], mode="clip") if len(job) else np.zeros(nodes, np.int32)
        else:
            end = end[network.head]
        cost = scale * network.costs(job, end)
        self._arcs = entry, network.tail.view(np.uint32), job.view(np.uint32), cost, by_node
        self._finals = np.flatnonzero(network.is_final).astype(np.uint32)
        self._reached = np.zeros(nodes + 1, np.int64)
        self._walk = np.zeros(int(network.time[-1]) + 1, np.int64)
        self._most_charged = scale * network.columns[2] if network.problem.is_step else FAR

    def probe(self, multipliers: Numbers) -> Probe:
        reached, walk = self._reached, self._walk
        length = kernels.cheapest_walk(*self._arcs, self._finals, multipliers, reached, walk)
        charge = sum(np.minimum(multipliers, self._most_charged).tolist())
        return Probe(multipliers, charge + int(reached[-1]), walk[:length][::-1].copy())

    def survivors(self, multipliers: Numbers, most: int) -> tuple[Mask, Mask]:
        """Mark the arcs and the final nodes of the walks that are worth at most `most`."""
        limit = most - self.probe(multipliers).value + int(self._reached[-1])
        is_final = self._network.is_final & (self._reached[:-1] <= limit)
        to_go, is_kept = np.where(is_final, 0, FAR), np.zeros(len(self._network.tail), np.bool)
        kernels.mark_survivors(*self._arcs, multipliers, self._reached, to_go, limit, is_kept)
        return is_kept, is_final


def count_pairs(network: ArrayNetwork) -> int:
    """Return how many pairs of arcs meet, before the pair rule."""
    return int(np.diff(_entries(network))[network.tail].sum() + (network.tail == 0).sum())


def pair(network: ArrayNetwork) -> ArrayNetwork:
    """Return what the core's `pair` does, many times faster."""
    tails, heads = np.empty((2, count_pairs(network) + 1), np.int32)
    arcs, problem = (network.tail, network.job, network.head), network.problem
    facts = network.time, network.columns, problem.is_step
    size = kernels.join_pairs(_entries(network), *arcs, *facts, tails, heads)
    job, head = np.insert(network.job, 0, 0), np.insert(network.head, 0, 0)
    nodes = network.time[head], network.is_final[head]
    paired = tails[:size], job[heads[:size]], heads[:size]
    return ArrayNetwork(problem, network.columns, *nodes, *paired)


def _entries(network: ArrayNetwork) -> kernels.Unsigned:
    nodes = np.arange(len(network.time) + 1, dtype=np.int32)
    return network.head.searchsorted(nodes).astype(np.uint32)

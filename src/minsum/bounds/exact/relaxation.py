"""A network of walks, laid out for the compiled kernels."""

from dataclasses import dataclass

import numpy as np

from minsum.bounds.exact import kernels
from minsum.core.witnesses.network_numpy import FAR, ArrayNetwork, Mask, Numbers


@dataclass(frozen=True, eq=False)
class Probe:
    """A cheapest walk under some multipliers, and the bound that they give, both scaled."""

    multipliers: Numbers
    value: int
    walk: Numbers


class Relaxation:
    """Gives the same values as the core's `prune`, many times faster."""

    def __init__(self, network: ArrayNetwork, scale: int) -> None:
        self.network = network
        nodes = len(network.time)
        entry = np.zeros(nodes + 1, np.uint32)
        entry[1:] = np.bincount(network.head, minlength=nodes).cumsum()
        job, end = network.job, network.time
        by_node = network.memory > 0
        if by_node:
            job = np.zeros(nodes, np.int32)
            job[network.head] = network.job
        else:
            end = end[network.head]
        cost = scale * network.costs(job, end)
        self._arcs = entry, network.tail.view(np.uint32), job.view(np.uint32), cost, by_node
        self._finals = np.flatnonzero(network.is_final).astype(np.uint32)
        self._reached = np.zeros(nodes + 1, np.int64)
        self._walk = np.zeros(int(network.time[-1]) + 1, np.int64)
        self._most_charged = scale * network.columns[2] if network.problem.is_step else FAR

    def __len__(self) -> int:
        return len(self.network.tail)

    def probe(self, multipliers: Numbers) -> Probe:
        reached, walk = self._reached, self._walk
        length = kernels.cheapest_walk(*self._arcs, self._finals, multipliers, reached, walk)
        charge = int(np.minimum(multipliers, self._most_charged).sum())
        return Probe(multipliers, charge + int(reached[-1]), walk[:length][::-1].copy())

    def survivors(self, multipliers: Numbers, most: int) -> tuple[Mask, Mask]:
        """Mark the arcs and the final nodes of the walks that are worth at most `most`."""
        limit = most - self.probe(multipliers).value + int(self._reached[-1])
        is_final = self.network.is_final & (self._reached[:-1] <= limit)
        to_go, is_kept = np.where(is_final, 0, FAR), np.zeros(len(self), np.bool)
        kernels.mark_survivors(*self._arcs, multipliers, self._reached, to_go, limit, is_kept)
        return is_kept, is_final

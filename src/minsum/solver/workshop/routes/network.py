"""A network of routes, with the stages by which the core will arrive at it."""

from collections.abc import Iterable
from dataclasses import dataclass
from functools import cached_property
from typing import Self

import numpy as np

from minsum.core.witnesses.network_numpy import FAR, Indices, Numbers
from minsum.core.witnesses.routes import Sieve
from minsum.core.witnesses.routes_numpy import RouteNetwork
from minsum.core.witnesses.runs_numpy import Runs, Terms
from minsum.solver.workshop.routes import kernels
from minsum.toolkit.budget import Budget, BudgetMeter

_ARCS_PER_WORK, _NODES_PER_WORK, _SIFTED_PER_WORK = 900, 200, 60
_ARCS_PER_NODE = 2.5
"""A node takes the core as much memory as this many arcs, or a little more."""


@dataclass(frozen=True)
class Route:
    """A cheapest route's jobs, the rows at which they end, and the scaled bound that it gives."""

    jobs: Numbers
    rows: Numbers
    value: int


@dataclass(frozen=True, eq=False)
class SiftedNetwork:
    """`steps` is what the core may take to replay the stages."""

    runs: Runs
    graph: kernels.Graph
    steps: int
    stages: tuple[Sieve, ...] = ()

    @classmethod
    def of(cls, runs: Runs, budget: Budget) -> Self:
        meter = BudgetMeter(budget)
        first = RouteNetwork.of(runs, meter)
        row, job = np.divmod(first.cell, len(runs.workshop))
        nodes = job.astype(np.uint32), row.astype(np.uint32), runs.costs.take(first.cell)
        stop = np.array([FAR * (cost == 0) for cost in runs.omitted], np.int64)
        return cls(
            runs, kernels.Graph(*nodes, *_by_head(first.batches, len(job)), stop), meter.spent
        )

    def __len__(self) -> int:
        return len(self.graph.tail) + len(self.graph.job)

    @property
    def steps_to_check(self) -> int:
        """Return the steps with one more stage, as far as they do not depend on what it keeps."""
        batches = self.runs.beyond // min(filter(None, self.runs.workshop.duration))
        return self.steps + 2000 * batches + 2 * len(self.graph.job) + len(self.graph.tail) // 2

    def cheapest(self, terms: Terms, budget: Budget) -> Route:
        graph, (reached, nodes) = self.graph, self._scratch
        budget.spend(100 + len(graph.tail) / _ARCS_PER_WORK + len(graph.job) / _NODES_PER_WORK)
        value, length = kernels.cheapest_route(graph, *terms[:3], reached, nodes)
        route = nodes[:length][::-1]
        jobs, rows = graph.job[route].astype(np.int64), graph.row[route].astype(np.int64)
        return Route(jobs, rows, int(value) + terms.charge)

    def ways_to(self, terms: Terms, budget: Budget) -> Numbers:
        """Return the value of the cheapest way to each node, its own run included."""
        self.cheapest(terms, budget)
        return self._scratch[0]

    def sifted(self, stage: Sieve, scale: int, most: int, room: int, budget: Budget) -> Self | None:
        """Return the network after this stage, or None if it would have over `room` arcs."""
        graph, terms = self.graph, self.runs.terms(scale, stage.multipliers, stage.link_prices)
        masks = self.runs.memory_masks({memory.job: memory.through for memory in stage.memories})
        found = np.empty((2 + int(room / _ARCS_PER_NODE), 3), np.int64)
        tail, head = np.empty((2, room), np.int32)
        limit = max(-FAR // 2, min(most - terms.charge, FAR // 2))
        ways = kernels.ways_on(graph, *terms[:3])
        size, arcs, trials = kernels.sift(graph, *ways, limit, masks, found, tail, head)
        budget.spend(500 + (len(self) / 4 + trials) / _SIFTED_PER_WORK)
        if not size:
            return None
        old = found[:size, 0]
        nodes = graph.job[old], graph.row[old], graph.cost[old]
        kept = kernels.Graph(*nodes, *_by_head([(tail[:arcs], head[:arcs])], size), graph.stop)
        return type(self)(self.runs, kept, self.steps_to_check + 2 * trials, (*self.stages, stage))

    @cached_property
    def _scratch(self) -> tuple[Numbers, Numbers]:
        return np.empty(len(self.graph.job), np.int64), np.empty(self.runs.beyond, np.int64)


def _by_head(
    batches: Iterable[tuple[Indices, Indices]], nodes: int
) -> tuple[kernels.Unsigned, kernels.Unsigned]:
    entry = np.zeros(nodes + 1, np.uint32)
    for _, head in batches:
        if len(head):
            counts = np.bincount(head - (low := head.min()))
            entry[low + 1 : low + 1 + len(counts)] = counts
    entry = entry.cumsum(dtype=np.uint32)
    free, tails = entry.copy(), np.empty(entry[-1], np.uint32)
    for tail, head in batches:
        kernels.file_arcs(tail, head, free, tails)
    return entry, tails

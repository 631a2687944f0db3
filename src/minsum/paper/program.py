"""Program (1) for one busy period, in a form whose size does not depend on the time unit.

A job sends its mass to a few nodes of the time tree, and pays as if it ran in each node's first
slot, so the value stays a lower bound. From there the mass flows down to its class's cells, which
use the machine and pay for blocking. With epsilon 0, this is the full program.

Each job may also overflow to the slot at the horizon, which has no capacity row. That stands for
all later slots, so the duals hold whatever the horizon.
"""

from collections import Counter
from collections.abc import Iterator
from fractions import Fraction

from minsum.core.lemmas.values import RoundedInstance
from minsum.core.numbers import quotient
from minsum.paper.lp import LinearProgram, require_time
from minsum.paper.tree import Node, TimeTree, job_nodes
from minsum.toolkit.budget import Budget


class Program:
    """The LP, with the meaning of its columns (`shares`, `cells`) and rows (`capacity`).

    `reluctance` is added to the cost of overflowing, to break ties against it.
    """

    def __init__(
        self,
        rounded: RoundedInstance,
        horizon: int,
        epsilon: Fraction,
        reluctance: Fraction,
        budget: Budget,
    ) -> None:
        self.rounded, self.horizon = rounded, horizon
        self.lp = LinearProgram()
        self.shares: list[tuple[int, Node, int]] = []
        """A job, a node, and the column of the job's mass in it."""
        self.cells: dict[int, list[tuple[Node, int]]] = {}
        """For each size, its cells in time order, each with the column of the class's mass."""
        self.capacity: dict[int, int] = {}
        """The row of each leaf that some cell uses."""

        hubs: dict[int, dict[Node, int]] = {}
        for job, size in enumerate(rounded.size):
            require_time(budget)
            self.add_job(job, epsilon, reluctance, hubs.setdefault(size, {}))
        # A slot that holds a smaller job's release has its own blocking cost, so it is a node.
        releases = zip(rounded.release, rounded.size, strict=True)
        held = [Node(release - release % size, size) for release, size in releases]
        self.tree = TimeTree(rounded.beta, [*held, *(node for _, node, _ in self.shares)])
        for size, rows in hubs.items():
            require_time(budget)
            self._add_class(size, rows)

    def add_job(
        self, job: int, epsilon: Fraction, reluctance: Fraction, hubs: dict[Node, int]
    ) -> None:
        """Add the job's rows and shares. `hubs` holds the row of each node that its class uses."""
        rounded, lp = self.rounded, self.lp
        size, runs_once = rounded.size[job], lp.equal_to(1)
        for node in job_nodes(rounded, job, self.horizon, epsilon):
            if node not in hubs:
                hubs[node] = lp.equal_to(0)
            cost = rounded.cost(job, node.start + size)
            self.shares.append((job, node, lp.column(cost, [(runs_once, 1), (hubs[node], 1)])))
        lp.column(rounded.cost(job, self.horizon + size) or reluctance, [(runs_once, 1)])

    def _add_class(self, size: int, hubs: dict[Node, int]) -> None:
        blocking = blocking_costs(self.rounded, size)
        cells = self.cells[size] = []
        for cell, hub in self._descend(size, hubs):
            cost = blocking[cell.start] if cell.length == size else 0
            if cost and self.rounded.exchanges:
                continue  # Section 3.2 forbids a slot that covers another job's window.
            height = quotient(size, cell.length)
            entries = [(self._capacity_row(leaf), height) for leaf in self.tree.leaves_under(cell)]
            cells.append((cell, self.lp.column(cost, [(hub, -1), *entries])))

    def _descend(self, size: int, hubs: dict[Node, int]) -> Iterator[tuple[Node, int]]:
        """Link each hub to the next one above it, and yield the cells with their nearest hubs."""
        covered = 0
        for top in sorted(hubs, key=lambda node: (node.start, -node.length)):
            if top.start < covered:
                continue
            covered = top.end
            pending = [(top, hubs[top])]
            while pending:
                node, above = pending.pop()
                if (hub := hubs.get(node, above)) != above:
                    self.lp.column(0, [(above, -1), (hub, 1)])
                if self.tree.is_cell(node, size):
                    yield node, hub
                else:
                    pending += [(child, hub) for child in reversed(self.tree.children(node))]

    def _capacity_row(self, leaf: int) -> int:
        if leaf not in self.capacity:
            self.capacity[leaf] = self.lp.at_most(1)
        return self.capacity[leaf]


def blocking_costs(rounded: RoundedInstance, size: int) -> Counter[int]:
    """Return what a slot of this size, by its start, costs the smaller jobs released in it."""
    costs: Counter[int] = Counter()
    for job, release in enumerate(rounded.release):
        if rounded.size[job] < size:
            start = release - release % size
            costs[start] += rounded.blocking_cost(job, start + size)
    return costs

"""Min-cost flow for integer costs of any size, on top of OR-Tools' 64-bit solver."""

from collections.abc import Mapping, Sequence
from typing import NamedTuple

from ortools.graph.python.min_cost_flow import SimpleMinCostFlow

from minsum.core.errors import CheckFailed


class Arc(NamedTuple):
    tail: int
    head: int
    capacity: int
    cost: int


def cheapest_flow(arcs: Sequence[Arc], supplies: Mapping[int, int]) -> list[int]:
    """Return the flow on each arc. Nodes count from 0."""
    nodes = 1 + max(max(arc.tail, arc.head) for arc in arcs)
    spare_bits = 58 - 2 * nodes.bit_length()
    dropped = max(0, max(abs(arc.cost) for arc in arcs).bit_length() - spare_bits)
    network = SimpleMinCostFlow()
    for tail, head, capacity, cost in arcs:
        network.add_arc_with_capacity_and_unit_cost(tail, head, capacity, cost >> dropped)
    for node, supply in supplies.items():
        network.set_node_supply(node, supply)
    if (status := network.solve()) != network.OPTIMAL:
        raise CheckFailed("matching", f"the min-cost flow ended with status {status}")
    flows = [network.flow(index) for index in range(len(arcs))]
    # The dropped digits may hide a cheaper flow.
    while dropped and (cycle := _negative_cycle(arcs, flows, nodes)):
        for index, change in cycle:
            flows[index] += change
    return flows


def _negative_cycle(arcs: Sequence[Arc], flows: list[int], nodes: int) -> list[tuple[int, int]]:
    """Find changes to the flows, by arc, that lower the cost (Bellman and Ford's method)."""
    moves = [(a.tail, a.head, a.cost, i, 1) for i, a in enumerate(arcs) if flows[i] < a.capacity]
    moves += [(a.head, a.tail, -a.cost, i, -1) for i, a in enumerate(arcs) if flows[i] > 0]
    distance = [0] * nodes
    reached_by: dict[int, tuple[int, int, int]] = {}
    for _ in range(nodes):
        last = None
        for tail, head, cost, index, change in moves:
            if distance[tail] + cost < distance[head]:
                distance[head], reached_by[head] = distance[tail] + cost, (tail, index, change)
                last = head
        if last is None:
            return []
        node = last
    for _ in range(nodes):
        node = reached_by[node][0]
    cycle: dict[int, tuple[int, int]] = {}
    while node not in cycle:
        tail, index, change = reached_by[node]
        cycle[node], node = (index, change), tail
    return list(cycle.values())

"""Rounding by min-cost flow, which needs neither a laminar order nor alpha.

A class may put at most ceil(LP mass) jobs in each aligned interval, which is all that Lemma 6
uses. The limits nest, so they form a network in which the LP's solution is a flow. An integral
flow therefore costs no more.
"""

from collections import Counter
from collections.abc import Callable, Sequence

from minsum.core.lemmas.values import (
    FractionalSchedule,
    Piece,
    PseudoSchedule,
    RoundedInstance,
    Slot,
    pieces_by_size,
)
from minsum.paper.alpha import CellCosts, slot_at
from minsum.paper.network import Arc, cheapest_flow

SINK = 0


def match(
    rounded: RoundedInstance,
    fractional: FractionalSchedule,
    cost_of: Callable[[int, int, int], int] | None = None,
) -> PseudoSchedule:
    """Give each job one of its cells. `cost_of(job, start, end)` defaults to the LP's costs."""
    cost_of = cost_of or CellCosts(rounded).of
    whole = fractional.denominator
    slots: list[Slot] = []
    for size, pieces in pieces_by_size(rounded, fractional).items():
        cell_mass: Counter[tuple[int, int]] = Counter()
        for piece in pieces:
            cell_mass[piece.start, piece.end] += piece.mass
        if all(piece.mass == whole for piece in pieces):
            chosen = pieces
        else:
            chosen = _choose(rounded, pieces, cell_mass, whole, cost_of)
        filled: Counter[int] = Counter()
        for job, start, end, _ in chosen:
            slots.append(Slot(job, slot_at(start, end, size, filled[start], cell_mass[start, end])))
            filled[start] += whole
    return tuple(slots)


def _choose(
    rounded: RoundedInstance,
    pieces: Sequence[Piece],
    cell_mass: Counter[tuple[int, int]],
    whole: int,
    cost_of: Callable[[int, int, int], int],
) -> list[Piece]:
    cell_node = {cell: node for node, cell in enumerate(cell_mass, SINK + 1)}
    jobs = dict.fromkeys(piece.job for piece in pieces)
    job_node = {job: node for node, job in enumerate(jobs, len(cell_node) + 1)}
    arcs = [
        Arc(job_node[job], cell_node[start, end], 1, cost_of(job, start, end))
        for job, start, end, _ in pieces
    ]
    if rounded.is_step:
        arcs += [Arc(node, SINK, 1, 0) for node in job_node.values()]
    cells = [(*cell, cell_node[cell], mass) for cell, mass in cell_mass.items()]
    arcs += _interval_arcs(rounded.beta, cells, whole, len(cell_node) + len(job_node) + 1)
    flows = cheapest_flow(arcs, {SINK: -len(jobs)} | dict.fromkeys(job_node.values(), 1))
    return [piece for piece, flow in zip(pieces, flows, strict=False) if flow]


def _interval_arcs(
    beta: int, cells: list[tuple[int, int, int, int]], whole: int, next_node: int
) -> list[Arc]:
    """Lead each cell (start, end, node, mass) up through the aligned intervals to the sink."""
    arcs: list[Arc] = []
    level: list[tuple[int, int, int]] = []
    cells = sorted(cells, key=lambda cell: cell[0] - cell[1])
    length = cells[-1][1] - cells[-1][0]
    while cells or len(level) > 1:
        while cells and cells[-1][1] - cells[-1][0] == length:
            start, _, node, mass = cells.pop()
            level.append((start, node, mass))
        length *= beta
        parents: dict[int, list[tuple[int, int]]] = {}
        for start, node, mass in level:
            parents.setdefault(start - start % length, []).append((node, mass))
        level = []
        for start, children in parents.items():
            parent = children[0][0]
            if len(children) > 1:
                parent, next_node = next_node, next_node + 1
                arcs += [Arc(node, parent, -(-mass // whole), 0) for node, mass in children]
            level.append((start, parent, sum(mass for _, mass in children)))
    return arcs + [Arc(node, SINK, -(-mass // whole), 0) for _, node, mass in level]

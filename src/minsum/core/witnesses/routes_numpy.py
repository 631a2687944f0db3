"""The network of routes, in arrays. `routes` says why its operations are sound."""

from collections.abc import Collection, Mapping
from dataclasses import dataclass
from typing import Self

import numpy as np

from minsum.core.witnesses.base import Meter
from minsum.core.witnesses.network_numpy import FAR, Indices, Mask, Numbers, ranges
from minsum.core.witnesses.runs_numpy import Runs, Terms

BYTES_PER_ARC, BYTES_PER_NODE = 32, 100


@dataclass(frozen=True, eq=False)
class RouteNetwork:
    """A node is the end of a run, and its `cell` is that row and job in the tables of `runs`.

    Node 0 is the source. Arcs are tails and heads, in batches: all arcs into a node are in one, and
    those out of it in later ones.
    """

    runs: Runs
    cell: Numbers
    batches: list[tuple[Indices, Indices]]

    @classmethod
    def of(cls, runs: Runs, meter: Meter) -> Self:
        duration, count = runs.workshop.duration, len(runs.workshop)
        meter.spend(count * count * (runs.beyond + 400))
        meter.hold(count * count * runs.beyond * BYTES_PER_ARC)
        arcs = [_arcs_from(runs, job) for job in (None, *range(count))]
        tail, head = (np.concatenate(column) for column in zip(*arcs, strict=True))
        del arcs
        shortest = min([runs.beyond, *filter(None, duration)])
        batch = (head // max(1, count * shortest)).astype(np.min_scalar_type(runs.beyond))
        parts = np.split(batch.argsort(kind="stable"), np.bincount(batch).cumsum())
        batches = [(tail[part], head[part]) for part in parts if len(part)]
        return cls(runs, np.arange(runs.beyond * count), batches)

    def sifted(
        self, terms: Terms, most: int, memories: Mapping[int, Collection[int]], meter: Meter
    ) -> Self | None:
        """Return the network with a node for each state of memory, or None if no route is left.

        An arc stays if the cheapest way to its tail, the old network's cheapest way on and the
        charge come to at most `most`. A route may stop after any job that is not free to omit.
        """
        meter.spend(2 * len(self.cell) + sum(2000 + len(tail) // 2 for tail, _ in self.batches))
        limit = max(-FAR // 2, min(most - terms.charge, FAR // 2))
        if not self.batches:
            return self if limit >= 0 else None
        row, job = np.divmod(self.cell, len(self.runs.workshop))
        value = terms.scale * self.runs.costs.take(self.cell) + terms.slopes[job] * row
        value -= terms.credits[job]
        to_go = np.array([FAR * (cost == 0) for cost in self.runs.omitted])[job]
        to_go[0] = 0
        for tail, head in reversed(self.batches):
            np.minimum.at(to_go, tail, to_go[head] + value[head])
        if to_go[0] > limit:
            return None
        return self._copied(job, value, limit - to_go - value, memories, meter)

    def _copied(
        self,
        job: Numbers,
        value: Numbers,
        room: Numbers,
        memories: Mapping[int, Collection[int]],
        meter: Meter,
    ) -> Self:
        """Old node v gets `count[v]` copies from `first[v]` on, the nearest `least[v]` away.

        `found` has each copy's old node, its memory, and the value of the cheapest way there.
        """
        sets, keeps, forbids, needs = self.runs.memory_masks(memories)
        first, count = np.zeros((2, len(self.cell)), np.int64)
        least, found = np.full(len(self.cell), FAR), np.zeros((3, 1), np.int64)
        count[0], least[0], size, arcs, batches = 1, 0, 1, 0, []
        for tail, head in self.batches:
            near = np.flatnonzero(least[tail] <= room[head])
            copies = count[tail[near]]
            meter.spend(2 * (trials := int(copies.sum())))
            meter.hold(BYTES_PER_ARC * arcs + BYTES_PER_NODE * (size + trials))
            copy, old = (
                ranges(first[tail[near]], copies),
                head[near].astype(np.int64).repeat(copies),
            )
            memory, reached, run = found[1][copy], found[2][copy], job[old]
            may_run = memory & (forbids | needs)[run] == needs[run]
            kept = np.flatnonzero(may_run & (reached <= room[old]))
            old, memory = old[kept], memory[kept] & keeps[run[kept]] | sets[run[kept]]
            states, new = np.unique(old << 32 | memory, return_inverse=True)
            made = np.array([states >> 32, states & (2**32 - 1), np.full(len(states), FAR)])
            np.minimum.at(made[2], new, reached[kept] + value[old])
            np.minimum.at(least, made[0], made[2])
            starts = np.flatnonzero(np.diff(made[0], prepend=-1))
            first[made[0, starts]] = size + starts
            count[made[0, starts]] = np.diff(starts, append=len(states))
            if size + len(states) > found.shape[1]:
                found = np.pad(found, ((0, 0), (0, size // 2 + len(states))))
            found[:, size : size + len(states)] = made
            batches.append((copy[kept].astype(np.int32), (size + new).astype(np.int32)))
            size, arcs = size + len(states), arcs + len(kept)
        return type(self)(self.runs, self.cell[found[0, :size]], [b for b in batches if len(b[0])])


def _arcs_from(runs: Runs, job: int | None) -> tuple[Indices, Indices]:
    """Return the arcs from each run of the job, or from the source, to the runs that can follow."""
    workshop, rules, beyond = runs.workshop, runs.workshop.rules, runs.beyond
    jobs, rows = np.arange(len(workshop)), np.arange(beyond)
    if job is None:
        rows, family = rows[:1], rules.first_family
        free = rules.calendar.worked(rules.now) - runs.origin
    else:
        ends = np.unique(runs.ends[:, job])
        rows, family, free = ends[ends < beyond], rules.family[job], 0
    waits = [min(max(0, free + rules.setup_time(family, j)), beyond) for j in jobs.tolist()]
    then = runs.ends[np.minimum(rows[:, None] + np.array(waits, np.int64), beyond), jobs]
    is_kept = then < beyond
    if job is not None and len(rows):
        is_kept[:, [job, *rules.after[job]]] = False
        for other in jobs.tolist():
            is_alike = rules.family[other] == family and rules.setup[other] <= rules.setup[job]
            if (is_alike or not rules.has_setups) and job not in rules.after[other]:
                is_kept[:, other] &= ~_is_ruled_out(runs, job, rows, other, then[:, other])
    tails = (rows * len(jobs) + (job or 0)).astype(np.int32).repeat(is_kept.sum(1))
    return tails, (then * len(jobs) + jobs).astype(np.int32)[is_kept]


def _is_ruled_out(runs: Runs, first: int, middle: Numbers, second: int, end: Numbers) -> Mask:
    """Say where the first best order would swap two jobs that need no setup between them.

    `exchanges` explains why. Here a tie goes to the earlier due date, and then to the lower number.
    """
    costs, due = runs.costs, runs.workshop.due
    new_middle = runs.ends[middle - runs.workshop.duration[first], second]
    new_end = runs.ends[new_middle, first]
    saved = costs[middle, first] + costs[end, second]
    saved -= costs[new_middle, second] + costs[new_end, first]
    improves: Mask = (new_end <= end) & (saved >= ((due[first], first) < (due[second], second)))
    return improves

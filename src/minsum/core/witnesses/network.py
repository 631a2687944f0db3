"""A network of walks through time, in plain Python. `walks` says why its operations are sound."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Self

from minsum.core.problem import Problem
from minsum.core.witnesses.base import Meter
from minsum.core.witnesses.exchanges import end_range, is_ruled_out, run_end

_STEPS_PER_ARC, _BYTES_PER_ARC = 100, 1000

Node = tuple[int, int]
"""A time at which the machine is free, and which copy of that moment this is."""
SOURCE = 0, 0


@dataclass(frozen=True)
class Network:
    """Arcs (tail, job, head) by rising head time. A walk leads from `SOURCE` to one of `finals`."""

    problem: Problem
    arcs: list[tuple[Node, int, Node]]
    finals: set[Node]

    @classmethod
    def of(cls, problem: Problem, meter: Meter) -> Self:
        earliest, latest = end_range(problem)
        meter.spend(_STEPS_PER_ARC * len(problem) * latest)
        meter.hold(_BYTES_PER_ARC * len(problem) * latest)
        arcs = [
            ((time, 0), job, (end, 0))
            for time in range(latest)
            for job in range(len(problem))
            if (end := run_end(time, problem.release[job], problem.duration[job])) <= latest
            and not (problem.is_step and end > problem.due[job])
        ]
        finals = {(time, 0) for time in range(earliest, latest + 1)}
        return cls(problem, sorted(arcs, key=lambda arc: arc[2]), finals)

    @property
    def has_walk(self) -> bool:
        return bool(self.finals)

    def pair(self, meter: Meter) -> Self:
        """Make each arc a node, and join two that meet unless their jobs are ruled out."""
        entries: dict[Node, list[tuple[Node, int, int]]] = {SOURCE: [(SOURCE, 0, -1)]}
        arcs: list[tuple[Node, int, Node]] = []
        for copy, (tail, job, head) in enumerate(self.arcs):
            meter.spend(_STEPS_PER_ARC * (1 + len(entries.get(tail, ()))))
            meter.hold(_BYTES_PER_ARC * (len(arcs) + len(entries.get(tail, ()))))
            for entry, free, first in entries.get(tail, ()):
                if entry == SOURCE or not is_ruled_out(self.problem, free, first, job):
                    arcs.append((entry, job, (head[0], copy)))
            entries.setdefault(head, []).append(((head[0], copy), tail[0], job))
        finals = {entry for final in self.finals for entry, _, _ in entries.get(final, ())}
        return replace(self, arcs=arcs, finals=finals)

    def track(self, tracked: int, meter: Meter) -> Self:
        """Keep the walks that run this job once or, under a step, at most once."""
        meter.spend((_STEPS_PER_ARC + len(self.problem)) * (1 + len(self.arcs) + len(self.finals)))
        meter.hold(_BYTES_PER_ARC * 2 * (len(self.arcs) + len(self.finals)))
        last = max((head[0] for _, job, head in self.arcs if job == tracked), default=-1)
        is_step = self.problem.is_step

        def split(node: Node, is_done: bool) -> Node:
            return node[0], 2 * node[1] + is_done

        arcs = []
        for tail, job, head in self.arcs:
            is_done = job == tracked or (is_step and head[0] >= last)
            arcs.append((split(tail, False), job, split(head, is_done)))
            if job != tracked:
                arcs.append((split(tail, True), job, split(head, True)))
        finals = {split(node, is_done) for node in self.finals for is_done in (True, not is_step)}
        return replace(self, arcs=arcs, finals=finals)

    def prune(self, multipliers: Sequence[int], scale: int, limit: int, meter: Meter) -> Self:
        """Keep what lies on a walk whose scaled costs less multipliers come to at most `limit`."""
        meter.spend(_STEPS_PER_ARC * (len(self.arcs) + len(self.finals)))
        reached = {SOURCE: 0}
        valued = []
        for tail, job, head in self.arcs:
            if tail in reached:
                value = scale * self.problem.cost(job, head[0]) - multipliers[job]
                so_far = reached[tail] + value
                reached[head] = min(so_far, reached.get(head, so_far))
                valued.append((tail, job, head, value))
        finals = {node for node in self.finals if node in reached and reached[node] <= limit}
        to_go = dict.fromkeys(finals, 0)
        arcs = []
        for tail, job, head, value in reversed(valued):
            if head in to_go and reached[tail] + value + to_go[head] <= limit:
                rest = value + to_go[head]
                to_go[tail] = min(rest, to_go.get(tail, rest))
                arcs.append((tail, job, head))
        return replace(self, arcs=arcs[::-1], finals=finals)

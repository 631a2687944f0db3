"""A network of walks through time, in plain Python. `walks` says why its operations are sound."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import NamedTuple, Self

from minsum.core.problem import Problem
from minsum.core.witnesses.base import Meter
from minsum.core.witnesses.exchanges import end_range, is_ruled_out, run_end

_STEPS_PER_ARC = 100


class Node(NamedTuple):
    """When the machine is free, which copy of that moment this is, and the runs it remembers."""

    time: int
    copy: int = 0
    recent: tuple[tuple[int, int], ...] = ()


Arc = tuple[Node, int, Node]
SOURCE = Node(0)


@dataclass(frozen=True)
class Network:
    """Arcs (tail, job, head) by rising head time. A walk leads from `SOURCE` to one of `finals`."""

    problem: Problem
    arcs: list[Arc]
    finals: set[Node]
    memory: int = 0

    @classmethod
    def of(cls, problem: Problem, meter: Meter) -> Self:
        earliest, latest = end_range(problem)
        meter.spend(_STEPS_PER_ARC * len(problem) * latest)
        nodes = [Node(time) for time in range(latest + 1)]
        arcs = []
        for node in nodes:
            for job in range(len(problem)):
                end = run_end(node.time, problem.release[job], problem.duration[job])
                if end <= latest and not (problem.is_step and end > problem.due[job]):
                    arcs.append((node, job, nodes[end]))
        return cls(problem, sorted(arcs, key=lambda arc: arc[2].time), set(nodes[earliest:]))

    @property
    def has_walk(self) -> bool:
        return bool(self.finals)

    def lengthen(self, meter: Meter) -> Self:
        """Make each arc a node, and join two unless their row of runs is ruled out."""
        entries = {SOURCE: [SOURCE]}
        arcs = []
        for copy, (tail, job, head) in enumerate(self.arcs):
            meter.spend(_STEPS_PER_ARC * (self.memory + 1) * (1 + len(entries.get(tail, ()))))
            for entry in entries.get(tail, ()):
                row = (*entry.recent, (tail.time, job))
                node, jobs = Node(head.time, copy, row[-self.memory - 1 :]), [j for _, j in row]
                if len(row) < self.memory + 2 or not is_ruled_out(self.problem, row[0][0], jobs):
                    arcs.append((entry, job, node))
            if tail in entries:
                entries.setdefault(head, []).append(node)
        finals = {entry for final in self.finals for entry in entries.get(final, ())}
        return replace(self, arcs=arcs, finals=finals, memory=self.memory + 1)

    def track(self, tracked: int, meter: Meter) -> Self:
        """Keep the walks that run this job once or, under a step, at most once."""
        meter.spend((_STEPS_PER_ARC + len(self.problem)) * (len(self.arcs) + len(self.finals)))
        last = max((head.time for _, job, head in self.arcs if job == tracked), default=-1)
        is_step = self.problem.is_step

        def split(node: Node, is_done: bool) -> Node:
            return node._replace(copy=2 * node.copy + is_done)

        arcs = []
        for tail, job, head in self.arcs:
            is_done = job == tracked or (is_step and head.time >= last)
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
                value = scale * self.problem.cost(job, head.time) - multipliers[job]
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

"""The twin of `network.Network` for large networks: the same walks, held in arrays."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from itertools import pairwise
from typing import Self

import numpy as np

from minsum.core.errors import Rejected
from minsum.core.problem import Problem
from minsum.core.witnesses.base import Meter
from minsum.core.witnesses.exchanges import end_range, rearrangements

Numbers = np.ndarray[tuple[int, ...], np.dtype[np.int64]]
Indices = np.ndarray[tuple[int, ...], np.dtype[np.int32]]
Mask = np.ndarray[tuple[int, ...], np.dtype[np.bool]]

MAX_ARCS = 40_000_000
FAR = 2**61
"""Stands for "no walk". The caller's guard keeps every walk's value within a quarter of it."""
_CHUNK = 2**14


@dataclass(frozen=True, eq=False)
class ArrayNetwork:
    """Nodes are numbered by rising time from the source, 0, and arcs are sorted by head."""

    problem: Problem
    columns: Numbers
    time: Numbers
    is_final: Mask
    tail: Indices
    job: Indices
    head: Indices
    memory: int = 0

    @classmethod
    def of(cls, problem: Problem, meter: Meter) -> Self:
        earliest, latest = end_range(problem)
        _reserve(len(problem) * (latest + 1), meter)
        dues = [min(due, latest) for due in problem.due]
        columns = np.array([problem.release, problem.duration, problem.weight, dues], np.int64)
        release, duration, _, due = columns
        time = np.arange(latest + 1)
        ends = time[:, None]
        end, job = np.nonzero(
            (ends >= release + duration) & (ends <= due if problem.is_step else True)
        )
        start = end - duration[job]
        first = np.where(start == release[job], 0, start)
        run, tail = _spread(first, start - first + 1)
        return cls(
            problem, columns, time, time >= earliest, tail, _small(job)[run], _small(end)[run]
        )

    @property
    def has_walk(self) -> bool:
        return bool(self.is_final.any())

    @property
    def pruning_steps(self) -> int:
        return (
            1000 + len(self.tail) + len(self.time) + 100 * min(len(self.tail), int(self.time[-1]))
        )

    def costs(self, job: Indices, end: Numbers) -> Numbers:
        return self._cost(self.columns[2].take(job), self.columns[3].take(job), end)

    def lengthen(self, meter: Meter) -> Self:
        """Each arc becomes a node, after one more that leads into the source and stands for it."""
        tail, job, head = (np.insert(column, 0, 0) for column in (self.tail, self.job, self.head))
        entry = np.searchsorted(head, np.arange(len(self.time) + 1, dtype=np.int32))
        choices = np.diff(entry)[self.tail]
        pairs = np.cumsum(choices)
        total = int(choices.sum())
        _reserve(total // 2, meter)
        tails, heads = [tail[:0]], [tail[:0]]
        cuts = [0, *np.searchsorted(pairs, range(_CHUNK, total, _CHUNK)).tolist(), len(choices)]
        for low, high in pairwise(cuts):
            meter.spend(_CHUNK * (self.memory + 1) ** 2)
            later, earlier = _spread(entry[self.tail[low:high]], choices[low:high])
            row = [earlier, later + (low + 1)]
            for _ in range(self.memory):  # Pruning left each node an entry, and any one will do.
                row.insert(0, _small(entry[tail[row[0]]]))
            is_out = self._is_ruled_out(self.time[tail[row[0]]], [job[arc] for arc in row])
            kept = np.flatnonzero(~is_out | (row[0] == 0))
            tails.append(earlier[kept])
            heads.append(row[-1][kept])
        new_head = np.concatenate(heads)
        nodes, arcs = (
            (self.time[head], self.is_final[head]),
            (np.concatenate(tails), job[new_head], new_head),
        )
        return type(self)(self.problem, self.columns, *nodes, *arcs, self.memory + 1)

    def track(self, tracked: int, meter: Meter) -> Self:
        """Double the nodes from the job's first end up to its last: not yet done, then done."""
        _reserve(2 * len(self.tail) + len(self.time), meter)
        is_run, is_step = self.job == tracked, self.problem.is_step
        ends = self.head[is_run]
        if not len(ends):
            return replace(self, is_final=self.is_final & is_step)
        low, high = self.time.searchsorted(self.time[ends[[0, -1]]]).tolist()
        node = np.arange(len(self.time), dtype=np.int32)
        undone = node + np.clip(node - low, 0, high - low)
        done = undone + ((low <= node) & (node < high))
        is_forgone = self.head >= high
        before = (self.tail < high) & (is_run | ~is_forgone | is_step)
        after = (self.tail >= low) & ~is_run
        head_before = np.where(is_run, done[self.head], undone[self.head])
        head = np.concatenate([head_before[before], done[self.head[after]]])
        tail = np.concatenate([undone[self.tail[before]], done[self.tail[after]]])
        job = np.concatenate([self.job[before], self.job[after]])
        old = np.repeat(node, done - undone + 1)
        is_final = self.is_final[old]
        is_final[undone[:high]] &= is_step
        order = np.argsort(head, kind="stable")
        arcs = tail[order], job[order], head[order]
        return type(self)(self.problem, self.columns, self.time[old], is_final, *arcs, self.memory)

    def prune(self, multipliers: Sequence[int], scale: int, limit: int, meter: Meter) -> Self:
        meter.spend(self.pruning_steps)
        tail, head, limit = self.tail, self.head, max(-FAR // 2, min(limit, FAR // 2))
        value = (
            scale * self.costs(self.job, self.time[head])
            - np.array(multipliers, np.int64)[self.job]
        )
        batches, low, highest_tail = [], 0, np.maximum.accumulate(tail)
        while low < len(tail):  # No arc of a batch starts where another one ends.
            high = int(highest_tail.searchsorted(head[low]))
            batches.append((tail[low:high], head[low:high], value[low:high]))
            low = high
        reached, to_go = np.full(len(self.time), FAR), np.where(self.is_final, 0, FAR)
        reached[0] = 0
        for tails, heads, values in batches:
            np.minimum.at(reached, heads, reached.take(tails) + values)
        for tails, heads, values in reversed(batches):
            np.minimum.at(to_go, tails, to_go.take(heads) + values)
        is_kept = reached[tail] + value + to_go[head] <= limit
        return self.keep(is_kept, self.is_final & (reached <= limit))

    def keep(self, is_kept: Mask, is_final: Mask) -> Self:
        """Return the network of these arcs and final nodes. An arc must lead into each tail."""
        kept = np.flatnonzero(is_kept)
        tail, head = self.tail[kept], self.head[kept]
        is_used = np.zeros(len(self.time), np.bool)
        is_used[0] = is_used[head] = True
        number = np.cumsum(is_used, dtype=np.int32) - 1
        nodes, arcs = (
            (self.time[is_used], is_final[is_used]),
            (number[tail], self.job[kept], number[head]),
        )
        return type(self)(self.problem, self.columns, *nodes, *arcs, self.memory)

    def _cost(self, weight: Numbers, due: Numbers, end: Numbers) -> Numbers:
        return weight * (end > due if self.problem.is_step else np.maximum(end - due, 0))

    def _is_ruled_out(self, free: Numbers, jobs: list[Indices]) -> Mask:
        facts = [self.columns.take(job, axis=1) for job in jobs]
        places = range(len(jobs))

        def outcome(order: Sequence[int]) -> tuple[Numbers, Numbers]:
            end, cost = free, np.zeros_like(free)
            for release, duration, weight, due in (facts[place] for place in order):
                end = np.maximum(end, release) + duration
                cost += self._cost(weight, due, end)
            return end, cost

        end, cost = outcome(places)
        is_out: Mask = jobs[0] == jobs[-1]
        for other in rearrangements(places):
            other_end, other_cost = outcome(other)
            is_out |= (other_end <= end) & (other_cost < cost + (jobs[other[0]] < jobs[0]))
        return is_out


def _reserve(arcs: int, meter: Meter) -> None:
    meter.spend(1000 + arcs)
    if arcs > MAX_ARCS:
        raise Rejected(f"checking this certificate would take over {MAX_ARCS:,} arcs")


def _small(numbers: Numbers) -> Indices:
    return numbers.astype(np.int32)


def _spread(first: Numbers, count: Numbers) -> tuple[Indices, Indices]:
    """List every i with each of the `count[i]` numbers from `first[i]` on."""
    owner = np.repeat(np.arange(len(count), dtype=np.int32), count)
    shift = _small(first + count - np.cumsum(count))
    return owner, np.arange(len(owner), dtype=np.int32) + shift[owner]

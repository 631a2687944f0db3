"""The twin of `network.Network` for large networks: the same walks, held in arrays."""

from bisect import bisect_left
from collections.abc import Sequence
from dataclasses import dataclass, replace
from itertools import pairwise
from typing import Self, TypeAlias

import numpy as np

from minsum.core.problem import Problem
from minsum.core.witnesses.base import Meter
from minsum.core.witnesses.exchanges import end_range

Numbers = np.ndarray[tuple[int, ...], np.dtype[np.int64]]
Indices = np.ndarray[tuple[int, ...], np.dtype[np.int32]]
Mask = np.ndarray[tuple[int, ...], np.dtype[np.bool]]
Span: TypeAlias = "slice[int, int, int | None]"

BYTES_PER_ARC = 100
FAR = 2**61
"""Stands for "no walk". The caller's guard keeps every walk's value within a quarter of it."""
_CHUNK = 2**14
"""Arcs handled at once: their arrays stay in the cache, and need no fresh memory."""


@dataclass(frozen=True, eq=False)
class ArrayNetwork:
    """Nodes are numbered by rising time from the source, 0, and arcs are sorted by head.

    `columns` holds the jobs' releases, durations, weights and due dates.
    """

    problem: Problem
    columns: Numbers
    time: Numbers
    is_final: Mask
    tail: Indices
    job: Indices
    head: Indices

    @classmethod
    def of(cls, problem: Problem, meter: Meter) -> Self:
        earliest, latest = end_range(problem)
        _reserve(2 * len(problem) * (latest + 1), 2 * len(problem) * latest, meter)
        dues = [min(due, latest) for due in problem.due]
        columns = np.array([problem.release, problem.duration, problem.weight, dues], np.int64)
        release, duration, _, due = columns
        time = np.arange(latest + 1)
        last_end = due if problem.is_step else latest
        end, job = np.nonzero((time[:, None] >= release + duration) & (time[:, None] <= last_end))
        is_waited_for = end == (release + duration)[job]
        count = np.where(is_waited_for, release[job] + 1, 1)
        tail = ranges(end - duration[job] - count + 1, count).astype(np.int32)
        jobs, head = job.astype(np.int32).repeat(count), end.astype(np.int32).repeat(count)
        return cls(problem, columns, time, time >= earliest, tail, jobs, head)

    @property
    def has_walk(self) -> bool:
        return bool(self.is_final.any())

    @property
    def pruning_steps(self) -> int:
        batches = int(self.time[-1]) // min(self.problem.duration, default=1)
        return 1000 + len(self.tail) + len(self.time) + 80 * min(batches, len(self.tail))

    def costs(self, job: Indices | Numbers, end: Numbers) -> Numbers:
        weight, due = self.columns[2].take(job), self.columns[3].take(job)
        return job_costs(self.problem.is_step, weight, due, end)

    def pair(self, meter: Meter) -> Self:
        """Arc i becomes node i + 1. Node 0 is an arc of no job into the source."""
        tail, job, head = (np.insert(column, 0, 0) for column in (self.tail, self.job, self.head))
        entry = head.searchsorted(np.arange(len(self.time) + 1, dtype=np.int32))
        choices = np.diff(entry)[self.tail]
        total, size = int(choices.sum()), 0
        _reserve(total // 2, total, meter)
        meter.hold(BYTES_PER_ARC * len(tail) + 16 * total)
        end, (tails, heads) = self.time[head], np.empty((2, total), np.int32)
        # Half the bits are quicker, and will do if no time and no cost can come near them.
        dearest = max(self.problem.ceiling, sum(self.problem.weight) * int(self.time[-1]))
        kind = "int32" if dearest < 2**28 else "int64"
        facts = self.columns, self.time[tail], self.costs(job, end)
        columns, free, cost = (fact.astype(kind, copy=False) for fact in facts)
        cuts = np.cumsum(choices).searchsorted(range(_CHUNK, total, _CHUNK)).tolist()
        for low, high in pairwise([0, *cuts, len(choices)]):
            arcs, count = np.arange(low + 1, high + 1), choices[low:high]
            one = ranges(entry[tail[arcs]], count)
            known = arcs, job[arcs], end[arcs], cost[arcs], *columns[:, job[arcs]]
            two, second, old_end, old_cost, *of_second = (fact.repeat(count) for fact in known)
            first = job.take(one).astype(np.int64)
            # Run each pair the other way round, and see what that saves.
            time, saved = free.take(one), old_cost + cost.take(one)
            for release, duration, weight, due in of_second, [row.take(first) for row in columns]:
                time = np.maximum(time, release) + duration
                saved -= job_costs(self.problem.is_step, weight, due, time)
            improves = (time <= old_end) & (saved >= (second >= first))
            kept = np.flatnonzero(~improves & (first != second) | (one == 0))
            place, size = slice(size, size + len(kept)), size + len(kept)
            tails[place], heads[place] = one.take(kept), two.take(kept)
        paired = tails[:size], job.take(heads[:size]), heads[:size]
        return type(self)(self.problem, self.columns, end, self.is_final[head], *paired)

    def track(self, tracked: int, meter: Meter) -> Self:
        """Double the nodes from the job's first end up to its last: not yet done, then done."""
        meter.spend((len(self.tail) + len(self.time)) // 4)
        ends, is_step = self.head[self.job == tracked], self.problem.is_step
        if not len(ends):
            return replace(self, is_final=self.is_final & is_step)
        low, high = self.time.searchsorted(self.time[ends[[0, -1]]]).tolist()
        first = int(self.head.searchsorted(np.int32(low)))
        last = len(self.tail) - int((self.tail < high)[::-1].argmax())
        _reserve(len(self.tail) + last - first, last - first, meter)
        tail, job, head = self.tail[first:last], self.job[first:last], self.head[first:last]
        is_run, width = job == tracked, high - low

        def copy(node: Indices, is_done: Mask | bool) -> Indices:
            copies_before: Indices = np.clip(node - low + is_done, 0, width, dtype=np.int32)
            return node + copies_before

        before = (tail < high) & (is_run | (head < high) | is_step)
        after = (tail >= low) & ~is_run
        tails = np.concatenate([copy(tail, False)[before], copy(tail, True)[after]])
        heads = np.concatenate([copy(head, is_run)[before], copy(head, True)[after]])
        jobs, order = np.concatenate([job[before], job[after]]), heads.argsort(kind="stable")
        tail = np.concatenate([self.tail[:first], tails[order], self.tail[last:] + width])
        head = np.concatenate([self.head[:first], heads[order], self.head[last:] + width])
        job = np.concatenate([self.job[:first], jobs[order], self.job[last:]])
        old = np.r_[:low, np.arange(2 * low, 2 * high) // 2, high : len(self.time)]
        is_final = self.is_final[old]
        is_final[:low] &= is_step
        is_final[low : high + width : 2] &= is_step
        return type(self)(self.problem, self.columns, self.time[old], is_final, tail, job, head)

    def prune(self, multipliers: Sequence[int], scale: int, limit: int, meter: Meter) -> Self:
        meter.spend(self.pruning_steps)
        meter.hold(BYTES_PER_ARC // 2 * (len(self.tail) + len(self.time)))
        credit, limit = np.array(multipliers, np.int64), max(-FAR // 2, min(limit, FAR // 2))
        parts = [slice(low, low + 4 * _CHUNK) for low in range(0, len(self.tail), 4 * _CHUNK)]
        reached, to_go = np.full(len(self.time), FAR), np.where(self.is_final, 0, FAR)
        reached[0], is_kept = 0, np.zeros(len(self.tail), np.bool)

        valued = []
        for part in parts:
            tail, job, head = (a[part].astype(np.int64) for a in (self.tail, self.job, self.head))
            value = scale * self.costs(job, self.time.take(head)) - credit.take(job)
            valued.append((part, value, batches := _batches(tail, head)))
            for batch in batches:
                np.minimum.at(reached, head[batch], reached[tail[batch]] + value[batch])
        is_final = self.is_final & (reached <= limit)
        for part, value, batches in reversed(valued) if is_final.any() else ():
            tail, head = self.tail[part].astype(np.int64), self.head[part].astype(np.int64)
            for batch in reversed(batches):
                np.minimum.at(to_go, tail[batch], to_go[head[batch]] + value[batch])
            is_kept[part] = reached.take(tail) + value + to_go.take(head) <= limit
        return self.keep(is_kept, is_final)

    def keep(self, is_kept: Mask, is_final: Mask) -> Self:
        """Return the network of these arcs and final nodes. A kept arc must enter each tail."""
        kept = np.flatnonzero(is_kept)
        head, is_used = self.head.take(kept), np.zeros(len(self.time), np.bool)
        is_used[0] = is_used[head] = True
        number = np.cumsum(is_used, dtype=np.int32) - 1
        arcs = number.take(self.tail.take(kept)), self.job.take(kept), number.take(head)
        return type(self)(self.problem, self.columns, self.time[is_used], is_final[is_used], *arcs)


def job_costs(is_step: bool, weight: Numbers, due: Numbers, end: Numbers) -> Numbers:
    return weight * (end > due if is_step else np.maximum(end, due) - due)


def _reserve(arcs: int, steps: int, meter: Meter) -> None:
    meter.spend(2000 + steps)
    meter.hold(BYTES_PER_ARC * arcs)


def _batches(tail: Numbers, head: Numbers) -> list[Span]:
    """Cut the arcs into runs in which none starts where another one ends."""
    highest_tail, cuts = np.maximum.accumulate(tail).data, [0]
    while cuts[-1] < len(tail):
        cuts.append(bisect_left(highest_tail, head.item(cuts[-1]), cuts[-1]))
    return list(map(slice, cuts, cuts[1:]))


def ranges(first: Numbers, count: Numbers) -> Numbers:
    """Return `count[0]` numbers from `first[0]` on, then `count[1]` from `first[1]`, and so on."""
    offsets: Numbers = (first + count - count.cumsum()).repeat(count)
    return offsets + np.arange(len(offsets))

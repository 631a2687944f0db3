"""Tolls for jobs: each takes its cheapest start, paying for its time and for the jobs it holds up.

A job's moment is no later than its earliest end. So if another job runs across that moment, the
job starts after that run ends, and its refund covers the toll that the run pays.
"""

from bisect import bisect_left, bisect_right
from collections.abc import Mapping, Sequence
from itertools import accumulate

from minsum.core.errors import Rejected
from minsum.core.problem import Problem
from minsum.core.witnesses.base import Meter
from minsum.core.witnesses.tariff import Bill, Tariff

Window = tuple[int, int | None]
"""The first start that is left to a job, and the last if there is one."""
Windows = Mapping[int, Window]

_PRICE = -1
"""The owner of a change in the price of time, which every run pays."""


def bound_for_jobs(
    problem: Problem, tariff: Tariff, tolls: Sequence[Tariff], windows: Windows, meter: Meter
) -> int:
    """Return a cost that no schedule goes below, of those that start the jobs in their windows."""
    meter.spend(60 * sum(len(each.ends) + 3 for each in (tariff, *tolls)))
    if len(tolls) != len(problem):
        raise Rejected(f"there are {len(tolls)} tolls for {len(problem)} jobs")
    for job, toll in enumerate(tolls):
        if toll.ends and toll.ends[0] > problem.release[job] + problem.duration[job]:
            raise Rejected(f"toll {job} names no moment up to its job's earliest end")
        if toll.denominator != tariff.denominator or any(toll.rates[:1]):
            raise Rejected(f"toll {job} has another denominator, or rises before its moment")
    road = _Road(problem, tariff, tolls, windows)
    total = -road.bill.total
    for job in range(len(problem)):
        meter.foresee(20 * len(road.heads) + 6 * len(road.tails))
        first, last = windows.get(job, (problem.release[job], None))
        total += road.cheapest(job, first, road.horizon if last is None else last, meter)
    return -(-total // tariff.denominator)


class _Road:
    """The changes that a run meets as it slides later: with its start (head), and its end (tail).

    The head passes changes of price, and moments, after which that job's toll is no longer due.
    The tail passes changes of price and of tolls. Each is a time, an owner and a change of rate.
    """

    def __init__(
        self, problem: Problem, tariff: Tariff, tolls: Sequence[Tariff], windows: Windows
    ) -> None:
        self.problem, self.scale = problem, tariff.denominator
        self.bill, self.tolls = Bill(tariff), [Bill(toll) for toll in tolls]
        heads = [(time, _PRICE, change) for time, change in _changes(tariff)]
        tails = heads + [
            (time, j, by) for j, toll in enumerate(tolls) for time, by in _changes(toll)
        ]
        heads += [(toll.ends[0], job, 0) for job, toll in enumerate(tolls) if toll.ends]
        edges = (last or first for first, last in windows.values())
        self.horizon = 1 + max((0, *problem.due, *edges, *(time for time, _, _ in tails)))
        never = (self.horizon + max(problem.duration, default=0) + 1, _PRICE, 0)
        self.heads, self.tails = [*sorted(heads), never], [*sorted(tails), never]
        self.moments = [toll.ends[0] if toll.ends else 0 for toll in tolls] + [never[0]]

    def cheapest(self, job: int, start: int, last: int, meter: Meter) -> int:
        """Return the least of cost - refund + payments, over the starts from `start` to `last`.

        That sum is linear between the starts that are tried, but for drops at some of them.
        """
        heads, tails, moments, tolls = self.heads, self.tails, self.moments, self.tolls
        size, due = self.problem.duration[job], self.problem.due[job]
        turns = {start, last, due - size, due - size + 1, *tolls[job].ends}
        corners = sorted(turn for turn in turns if start <= turn <= last)
        cost, refund = self.problem.cost, tolls[job].until
        owns = [self.scale * cost(job, corner + size) - refund(corner) for corner in corners]
        floors = [*accumulate(reversed(owns), min)][::-1]

        end = start + size
        head, tail = bisect_left(heads, (start + 1,)), bisect_left(tails, (end + 1,))
        covered = heads[head : bisect_left(heads, (end + 1,))]
        paid = self.bill.until(end) - self.bill.until(start)
        slope = _rate(self.bill, end) - _rate(self.bill, start)
        for _, owner, _ in covered:
            if owner not in (_PRICE, job):
                paid, slope = paid + tolls[owner].until(end), slope + _rate(tolls[owner], end)
        best, first_head, first_tail = owns[0] + paid, head, tail
        if last == self.horizon:  # Nothing is paid there.
            best = min(best, owns[-1])
        at_head, at_tail = heads[head][0], tails[tail][0] - size
        for corner, own, next_own, floor in zip(
            corners[1:], owns, owns[1:], floors[1:], strict=False
        ):
            rise = (next_own - own) // (corner - start)
            # Payments are never negative, so the search ends once the job's own part is too dear.
            while start < corner and (own < best or floor < best):
                goal = at_head if at_head < at_tail else at_tail
                step = (goal if goal < corner else corner) - start
                start, own, paid = start + step, own + rise * step, paid + slope * step
                while at_tail == start:
                    _, owner, change = tails[tail]
                    if moments[owner] >= start and owner != job:
                        slope += change
                    tail += 1
                    at_tail = tails[tail][0] - size
                while at_head == start:
                    _, owner, change = heads[head]
                    if owner == _PRICE:
                        slope -= change
                    elif owner != job:
                        paid -= tolls[owner].until(start + size)
                        slope -= _rate(tolls[owner], start + size)
                    head += 1
                    at_head = heads[head][0]
                if own + paid < best:
                    best = own + paid
            if start < corner:
                break
        meter.spend(10 * (len(covered) + head - first_head) + 6 * (tail - first_tail))
        return best


def _changes(tariff: Tariff) -> list[tuple[int, int]]:
    """Return each end, with how much the rate rises there."""
    rows = zip(tariff.ends, tariff.rates, (*tariff.rates[1:], 0), strict=False)
    return [(end, after - before) for end, before, after in rows]


def _rate(bill: Bill, time: int) -> int:
    piece = bisect_right(bill.ends, time)
    return bill.rates[piece] if piece < len(bill.rates) else 0

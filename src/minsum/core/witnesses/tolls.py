"""Prices on machine time, and tolls for keeping a request waiting. For jobs, see `job_tolls`.

Each request names a moment, no later than its earliest end. If another page is on the air across
that moment, the request's own broadcast starts after that one ends. So no schedule grows dearer if
that one broadcast pays a toll up to its end and the request is refunded the toll up to its start,
nor if all broadcasts pay for their time and the whole tariff is refunded.

The pages are then independent. Each request makes a bid, and offers every broadcast of its page the
excess of the bid over its own cost there. No broadcast is offered more than it pays, so the bids
add up to a bound. Payments and costs are linear between the starts that are tried.
"""

from bisect import bisect_left, bisect_right
from dataclasses import dataclass

from minsum.core.errors import Rejected
from minsum.core.problem import Problem
from minsum.core.witnesses.base import Meter, Witness
from minsum.core.witnesses.job_tolls import bound_for_jobs
from minsum.core.witnesses.tariff import Bill, Tariff


@dataclass(frozen=True)
class Tolls(Witness):
    """`tolls` holds a tariff for each request or job, whose first period ends at its moment."""

    kind = "tolls"
    suits_broadcast = True

    tariff: Tariff
    tolls: tuple[Tariff, ...]

    def derive(self, problem: Problem, meter: Meter) -> int:
        if problem.page is None:
            return bound_for_jobs(problem, self.tariff, self.tolls, {}, meter)
        scale, page = self.tariff.denominator, problem.page
        meter.spend(5 * sum(len(tariff.ends) + 5 for tariff in (self.tariff, *self.tolls)))
        bill, tolls = Bill(self.tariff), [Bill(toll) for toll in self.tolls]
        if len(tolls) != len(problem):
            raise Rejected(f"there are {len(tolls)} tolls for {len(problem)} requests")
        pages: dict[int, list[int]] = {}
        for job in sorted(range(len(problem)), key=problem.release.__getitem__):
            toll = self.tolls[job]
            if not toll.ends or toll.ends[0] > problem.release[job] + problem.duration[job]:
                raise Rejected(f"toll {job} names no moment up to its request's earliest end")
            if toll.denominator != scale or max(toll.rates) > problem.weight[job] * scale:
                raise Rejected(f"toll {job} has another denominator, or exceeds its weight")
            pages.setdefault(page[job], []).append(job)
        times = sorted({end for each in (bill, *tolls) for end in each.ends})
        by_moment = sorted(range(len(problem)), key=lambda job: tolls[job].ends[0])
        moments = [tolls[job].ends[0] for job in by_moment]

        total = -bill.total
        for own, requests in pages.items():
            size, releases = problem.duration[requests[0]], [problem.release[j] for j in requests]
            unpaid: dict[int, int] = {}
            following: dict[int, int] = {}
            for job in reversed(requests):
                start, weight = problem.release[job], problem.weight[job] * scale
                costs: dict[int, int] = {}
                bid = weight * (max(times[-1], start) + size)
                while (cost := weight * (start + size) - tolls[job].until(start)) < bid:
                    if start not in unpaid:
                        end = start + size
                        held = by_moment[bisect_right(moments, start) : bisect_left(moments, end)]
                        meter.spend(4 * len(held) + 25)
                        owed = sum([tolls[j].until(end) for j in held if page[j] != own])
                        unpaid[start] = owed + bill.until(end) - bill.until(start)
                        steps = _gap(times, start) + _gap(times, end) + _gap(releases, start)
                        following[start] = start + min(steps, default=1)
                    meter.spend(10)
                    costs[start], bid = cost, min(bid, cost + unpaid[start])
                    start = following[start]
                for start, cost in costs.items():
                    unpaid[start] -= max(0, bid - cost)
                total += bid - weight * problem.release[job]
        return -(-total // scale)


def _gap(times: list[int], now: int) -> list[int]:
    """Return the distance to the next of the times, if there is one."""
    place = bisect_right(times, now)
    return [times[place] - now] if place < len(times) else []

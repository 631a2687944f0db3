"""The price bound: each job buys its cheapest run, and the machine refunds the whole tariff."""

from bisect import bisect_right
from dataclasses import dataclass

from minsum.core.objectives import job_cost
from minsum.core.problem import Problem
from minsum.core.witnesses.base import Meter, Witness
from minsum.core.witnesses.tariff import Bill, Tariff


@dataclass(frozen=True)
class Prices(Witness):
    kind = "prices"

    tariff: Tariff

    def bound(self, problem: Problem, meter: Meter) -> int:
        """Refuse at once a check that could pass the limit, since steps are spent job by job."""
        self.require_suited(problem)
        meter.spend(len(self.tariff.ends))
        most = 4 * len(problem) * (len(self.tariff.ends) + 1)
        if meter.spent + most > meter.limit:
            bill, scale = Bill(self.tariff), self.tariff.denominator
            most = sum(_most_steps(bill, scale, problem, job) for job in range(len(problem)))
        meter.foresee(most)
        return super().bound(problem, meter)

    def derive(self, problem: Problem, meter: Meter) -> int:
        bill, scale = Bill(self.tariff), self.tariff.denominator
        total, job = -bill.total, 0
        while job < len(problem):
            total += _cheapest_run(bill, problem, job, problem.weight[job] * scale, meter)
            job += 1
        return -(-total // scale)


def _cheapest_run(bill: Bill, problem: Problem, job: int, weight: int, meter: Meter) -> int:
    """Return the least cost plus price over all starts.

    The sum is linear in the start until either end of the run meets a breakpoint or the job
    turns late, so only those starts are tried.
    """
    ends, rates, pieces = bill.ends, bill.rates, len(bill.ends)
    start, due = problem.release[job], problem.due[job]
    end = start + problem.duration[job]
    head, tail = bisect_right(ends, start), bisect_right(ends, end)
    price = bill.until(end) - bill.until(start)
    cost = job_cost(problem.is_step, weight, due, end)
    best = cost + price
    if problem.is_step and weight < best:
        best = weight  # It can run after the last price.
    first = head + tail
    while head < pieces and cost < best:
        step = ends[head] - start
        slope = -rates[head]
        if tail < pieces:
            slope += rates[tail]
            if ends[tail] - end < step:
                step = ends[tail] - end
        if end <= due < end + step:
            step = max(due - end, 1)
        start, end, price = start + step, end + step, price + slope * step
        if start == ends[head]:
            head += 1
        if tail < pieces and end == ends[tail]:
            tail += 1
        cost = job_cost(problem.is_step, weight, due, end)
        if cost + price < best:
            best = cost + price
    meter.spend(2 * (head + tail - first + 2))
    return best


def _most_steps(bill: Bill, scale: int, problem: Problem, job: int) -> int:
    """Bound what `_cheapest_run` spends. It stops once the cost alone is that of its first run."""
    start, size = problem.release[job], problem.duration[job]
    end = max(start + size, problem.due[job])
    if not problem.is_step:
        end += (bill.until(start + size) - bill.until(start)) // (problem.weight[job] * scale)
    heads = bisect_right(bill.ends, end - size) - bisect_right(bill.ends, start)
    tails = bisect_right(bill.ends, end) - bisect_right(bill.ends, start + size)
    return 2 * (heads + tails + 4)

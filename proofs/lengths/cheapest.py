"""`_cheapest_run` is at most what the job is charged at any start after its release."""

from nagini_contracts.contracts import *

from .basis import *
from .pieces import *
from .sliding import *
from .tariff import *


@Pure
def is_placed(problem: Problem, job: int) -> bool:
    Decreases(None)
    return (
        0 <= job
        and job < len(problem.release)
        and job < len(problem.duration)
        and job < len(problem.weight)
        and job < len(problem.due)
        and problem.weight[job] >= 0
        and problem.duration[job] >= 1
        and type(problem.release[job]) == int
        and 0 <= problem.release[job]
        and problem.release[job] <= start_of(job)
        and end_of(job) == start_of(job) + problem.duration[job]
        and end_of(job) <= makespan()
    )


def _cheapest_run(bill: Bill, problem: Problem, job: int, weight: int, meter: Meter) -> int:
    Requires(Acc(bill.ends) and Acc(bill.rates) and Acc(bill.totals) and Acc(bill.total))
    Requires(list_pred(bill.totals) and bill.is_right() and is_placed(problem, job))
    Requires(type(weight) == int and weight >= 0)
    Ensures(Acc(bill.ends) and Acc(bill.rates) and Acc(bill.totals) and Acc(bill.total))
    Ensures(list_pred(bill.totals) and bill.is_right() and 0 <= job and job < len(problem.due))
    Ensures(
        Result() <= charge(problem.is_step, weight, problem.due[job], start_of(job), end_of(job))
    )
    Exsures(Rejected, True)
    ends, rates, pieces = bill.ends, bill.rates, len(bill.ends)
    start, due = problem.release[job], problem.due[job]
    end = start + problem.duration[job]
    head, tail = bisect_right(ends, start), bisect_right(ends, end)
    price = bill.until(end) - bill.until(start)
    cost = job_cost(problem.is_step, weight, due, end)
    best = cost + price
    if problem.is_step and weight < best:
        best = weight
    first = head + tail
    Assert(lemma_first(start) and lemma_first(end))
    while head < pieces and cost < best:
        Invariant(
            type(start) == int and type(end) == int and end - start == end_of(job) - start_of(job)
        )
        Invariant(spans(head, start, start + 1) and spans(tail, end, end + 1))
        Invariant(
            price == price_until(end) - price_until(start)
            and cost == job_cost(problem.is_step, weight, due, end)
        )
        Invariant(type(best) == int and best <= cost + price)
        Invariant(
            start < start_of(job)
            or best <= charge(problem.is_step, weight, due, start_of(job), end_of(job))
        )
        step = ends[head] - start
        slope = -rates[head]
        if tail < pieces:
            slope += rates[tail]
            if ends[tail] - end < step:
                step = ends[tail] - end
        if end <= due < end + step:
            step = max(due - end, 1)
        Assert(lemma_next(head, start, start + step) and lemma_next(tail, end, end + step))
        Assert(lemma_moved(head, tail, start, end, slope, step))
        Assert(
            start_of(job) <= start
            or start + step <= start_of(job)
            or lemma_passed(problem.is_step, weight, due, job, head, tail, start, end, step)
        )
        start, end, price = start + step, end + step, price + slope * step
        if start == ends[head]:
            head += 1
        if tail < pieces and end == ends[tail]:
            tail += 1
        cost = job_cost(problem.is_step, weight, due, end)
        if cost + price < best:
            best = cost + price
    Assert(start_of(job) <= start or lemma_cost(problem.is_step, weight, due, end, end_of(job)))
    Assert(lemma_rising(start_of(job), end_of(job)))
    Assert(head < pieces or lemma_free(start, end))
    meter.spend(2 * (head + tail - first + 2))
    return best

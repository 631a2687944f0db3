"""The price bound is at most the cost of any feasible schedule, for any number of jobs and prices.

The theorem is the contract of `Prices.derive`. Feasible means `is_placed` and `are_apart`.
"""

from dataclasses import dataclass

from nagini_contracts.contracts import *

from .basis import *
from .cheapest import *
from .pieces import *
from .tariff import *


@Pure
def avoid(count: int, start: int, end: int) -> bool:
    """None of the first `count` jobs runs between `start` and `end`."""
    Decreases(count)
    return count <= 0 or (
        avoid(count - 1, start, end) and (end_of(count - 1) <= start or end <= start_of(count - 1))
    )


@Pure
def are_apart(count: int) -> bool:
    Decreases(count)
    return count <= 0 or (
        are_apart(count - 1)
        and start_of(count - 1) < end_of(count - 1)
        and avoid(count - 1, start_of(count - 1), end_of(count - 1))
    )


@Pure
def paid_between(count: int, low: int, high: int) -> int:
    """What those of the first `count` jobs pay that run wholly between `low` and `high`."""
    Decreases(count)
    if count <= 0:
        return 0
    if low <= start_of(count - 1) and end_of(count - 1) <= high:
        return (
            paid_between(count - 1, low, high)
            + price_until(end_of(count - 1))
            - price_until(start_of(count - 1))
        )
    return paid_between(count - 1, low, high)


@Pure
@Opaque
def lemma_split(count: int, low: int, start: int, end: int, high: int) -> bool:
    Requires(
        are_apart(count)
        and avoid(count, start, end)
        and low <= start
        and start <= end
        and end <= high
    )
    Decreases(count)
    Ensures(
        Result()
        and paid_between(count, low, high)
        == paid_between(count, low, start) + paid_between(count, end, high)
    )
    return count <= 0 or lemma_split(count - 1, low, start, end, high)


@Pure
@Opaque
def lemma_paid_once(count: int, low: int, high: int) -> bool:
    """Runs that do not overlap pay for no tick twice."""
    Requires(
        is_sound()
        and are_apart(count)
        and type(low) == int
        and type(high) == int
        and 0 <= low
        and low <= high
    )
    Decreases(count)
    Ensures(Result() and paid_between(count, low, high) <= price_until(high) - price_until(low))
    if count <= 0:
        return lemma_rising(low, high)
    if low <= start_of(count - 1) and end_of(count - 1) <= high:
        return (
            lemma_split(count - 1, low, start_of(count - 1), end_of(count - 1), high)
            and lemma_paid_once(count - 1, low, start_of(count - 1))
            and lemma_paid_once(count - 1, end_of(count - 1), high)
        )
    return lemma_paid_once(count - 1, low, high)


@Pure
@Opaque
def schedule_cost(problem: Problem, count: int) -> int:
    Requires(count <= len(problem.weight) and count <= len(problem.due))
    Decreases(count)
    if count <= 0:
        return 0
    return schedule_cost(problem, count - 1) + job_cost(
        problem.is_step, problem.weight[count - 1], problem.due[count - 1], end_of(count - 1)
    )


@Pure
@Opaque
def lemma_scaled(is_step: bool, weight: int, due: int, end: int, scale: int, before: int) -> bool:
    Requires(weight >= 0 and scale >= 1)
    Decreases(None)
    Ensures(Result() and weight * scale >= 0)
    Ensures(
        times(scale, before + job_cost(is_step, weight, due, end))
        == times(scale, 0 + before) + job_cost(is_step, weight * scale, due, end)
    )
    return Reveal(job_cost(is_step, weight * scale, due, end)) == scale * Reveal(
        job_cost(is_step, weight, due, end)
    ) and (
        Reveal(times(scale, before + job_cost(is_step, weight, due, end)))
        - Reveal(times(scale, 0 + before))
        == scale * job_cost(is_step, weight, due, end)
    )


@Pure
@Opaque
def lemma_rounded_up(total: int, scale: int, cost: int) -> bool:
    Requires(scale >= 1 and total <= times(scale, cost))
    Decreases(None)
    Ensures(Result() and -(-total // scale) <= cost)
    return (
        Reveal(times(scale, cost)) >= total
        and lemma_product(scale, -total // scale + 1, -cost)
        and Reveal(times(scale, -cost)) == -times(scale, cost)
        and Reveal(times(scale, -total // scale + 1)) > -total
    )


@dataclass(frozen=True)
class Prices:
    tariff: Tariff

    def derive(self, problem: Problem, meter: Meter) -> int:
        Requires(self.tariff is given() and are_apart(len(problem.release)))
        Requires(
            len(problem.weight) == len(problem.release) and len(problem.due) == len(problem.release)
        )
        Requires(
            Forall(
                int,
                lambda j: (
                    Implies(0 <= j and j < len(problem.release), is_placed(problem, j)),
                    [[is_placed(problem, j)]],
                ),
            )
        )
        Ensures(
            len(problem.weight) == len(problem.release) and len(problem.due) == len(problem.release)
        )
        Ensures(Result() <= schedule_cost(problem, len(problem.release)))
        Exsures(Rejected, True)
        bill, scale = Bill(self.tariff), self.tariff.denominator
        total, job = -bill.total, 0
        Assert(Reveal(schedule_cost(problem, 0)) == Reveal(times(scale, 0)))
        while job < len(problem):
            Invariant(Acc(bill.ends) and Acc(bill.rates) and Acc(bill.totals) and Acc(bill.total))
            Invariant(list_pred(bill.totals) and bill.is_right())
            Invariant(
                type(job) == int
                and 0 <= job
                and job <= len(problem.weight)
                and job <= len(problem.due)
            )
            Invariant(
                total + price_before(periods())
                <= times(scale, 0 + schedule_cost(problem, job)) + paid_between(job, 0, horizon())
            )
            Assert(
                is_placed(problem, job)
                and Reveal(schedule_cost(problem, job + 1)) == schedule_cost(problem, job + 1)
            )
            Assert(
                lemma_scaled(
                    problem.is_step,
                    problem.weight[job],
                    problem.due[job],
                    end_of(job),
                    scale,
                    schedule_cost(problem, job),
                )
            )
            total += _cheapest_run(bill, problem, job, problem.weight[job] * scale, meter)
            job += 1
        Assert(lemma_whole() and lemma_paid_once(job, 0, horizon()))
        Assert(lemma_rounded_up(total, scale, 0 + schedule_cost(problem, job)))
        return -(-total // scale)

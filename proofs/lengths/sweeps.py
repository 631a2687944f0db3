"""The loops under the schedule check, for lists of every length."""

from nagini_contracts.contracts import *

from .basis import *


def first_overlap(starts: list[int], ends: list[int]) -> int:
    Requires(Acc(list_pred(starts), 1 / 4) and Acc(list_pred(ends), 1 / 4))
    Requires(len(starts) == len(ends))
    Requires(
        Forall(
            int, lambda i: (Implies(0 <= i and i < len(ends), starts[i] <= ends[i]), [[ends[i]]])
        )
    )
    Ensures(Acc(list_pred(starts), 1 / 4) and Acc(list_pred(ends), 1 / 4))
    Ensures(len(starts) == len(ends))
    Ensures(
        Implies(
            Result() < 0,
            Forall2(
                int,
                int,
                lambda i, j: (
                    Implies(0 <= i and i < j and j < len(starts), ends[i] <= starts[j]),
                    [[ends[i], starts[j]]],
                ),
            ),
        )
    )
    Ensures(
        Implies(
            Result() >= 0,
            0 < Result() and Result() < len(starts) and starts[Result()] < ends[Result() - 1],
        )
    )
    index = 1
    while index < len(starts):
        Invariant(Acc(list_pred(starts), 1 / 8) and Acc(list_pred(ends), 1 / 8))
        Invariant(1 <= index and len(starts) == len(ends))
        Invariant(
            Forall(
                int,
                lambda i: (Implies(0 <= i and i < len(ends), starts[i] <= ends[i]), [[ends[i]]]),
            )
        )
        Invariant(
            Forall2(
                int,
                int,
                lambda i, j: (
                    Implies(
                        0 <= i and i < j and j < index and j < len(starts), ends[i] <= starts[j]
                    ),
                    [[ends[i], starts[j]]],
                ),
            )
        )
        if starts[index] < ends[index - 1]:
            return index
        Assert(starts[index - 1] <= ends[index - 1])
        index += 1
    return -1


def first_early(starts: list[int], releases: list[int]) -> int:
    Requires(Acc(list_pred(starts), 1 / 4) and Acc(list_pred(releases), 1 / 4))
    Requires(len(starts) == len(releases))
    Ensures(Acc(list_pred(starts), 1 / 4) and Acc(list_pred(releases), 1 / 4))
    Ensures(len(starts) == len(releases))
    Ensures(
        Implies(
            Result() < 0,
            Forall(
                int,
                lambda i: (
                    Implies(0 <= i and i < len(starts), releases[i] <= starts[i]),
                    [[starts[i]]],
                ),
            ),
        )
    )
    Ensures(
        Implies(Result() >= 0, Result() < len(starts) and starts[Result()] < releases[Result()])
    )
    index = 0
    while index < len(starts):
        Invariant(Acc(list_pred(starts), 1 / 8) and Acc(list_pred(releases), 1 / 8))
        Invariant(0 <= index and index <= len(starts) and len(starts) == len(releases))
        Invariant(
            Forall(
                int,
                lambda i: (Implies(0 <= i and i < index, releases[i] <= starts[i]), [[starts[i]]]),
            )
        )
        if starts[index] < releases[index]:
            return index
        index += 1
    return -1


@Pure
def late_units(is_step: bool, lateness: int) -> int:
    Decreases(None)
    return 0 if lateness <= 0 else 1 if is_step else lateness


@Pure
def sum_of_costs(
    is_step: bool, weights: PSeq[int], dues: PSeq[int], ends: PSeq[int], count: int
) -> int:
    """The cost of the first `count` jobs, stated without `job_cost`."""
    Requires(
        0 <= count and count <= len(ends) and len(weights) == len(ends) and len(dues) == len(ends)
    )
    Decreases(count)
    if count == 0:
        return 0
    return sum_of_costs(is_step, weights, dues, ends, count - 1) + weights[count - 1] * late_units(
        is_step, ends[count - 1] - dues[count - 1]
    )


def total_cost(is_step: bool, weights: list[int], dues: list[int], ends: list[int]) -> int:
    Requires(
        Acc(list_pred(weights), 1 / 4)
        and Acc(list_pred(dues), 1 / 4)
        and Acc(list_pred(ends), 1 / 4)
    )
    Requires(len(weights) == len(ends) and len(dues) == len(ends))
    Ensures(
        Acc(list_pred(weights), 1 / 4)
        and Acc(list_pred(dues), 1 / 4)
        and Acc(list_pred(ends), 1 / 4)
    )
    Ensures(len(weights) == len(ends) and len(dues) == len(ends))
    Ensures(Result() == sum_of_costs(is_step, ToSeq(weights), ToSeq(dues), ToSeq(ends), len(ends)))
    total = 0
    index = 0
    while index < len(ends):
        Invariant(
            Acc(list_pred(weights), 1 / 8)
            and Acc(list_pred(dues), 1 / 8)
            and Acc(list_pred(ends), 1 / 8)
        )
        Invariant(
            type(index) == int
            and 0 <= index
            and index <= len(ends)
            and len(weights) == len(ends)
            and len(dues) == len(ends)
        )
        Invariant(total == sum_of_costs(is_step, ToSeq(weights), ToSeq(dues), ToSeq(ends), index))
        Assert(
            Reveal(job_cost(is_step, weights[index], dues[index], ends[index]))
            == weights[index] * late_units(is_step, ends[index] - dues[index])
        )
        total += job_cost(is_step, weights[index], dues[index], ends[index])
        index += 1
    return total

"""What the proofs assume, and the records that they speak of.

A function with no body is arbitrary, so `given` stands for every tariff, and `start_of`, `end_of`
and `makespan` for every schedule. Nagini counts `True` as another object than 1, so arguments that
must match are pinned by `type(x) == int` or `0 + x`. Each lemma is a function that returns True:
its `Ensures` is the statement and its body the proof.
"""

from dataclasses import dataclass

from nagini_contracts.contracts import *


class Rejected(Exception):
    pass


class Meter:
    @ContractOnly
    def spend(self, steps: int) -> None:
        Exsures(Rejected, True)


@Pure
@ContractOnly
def bisect_right(ends: tuple[int, ...], time: int) -> int:
    Decreases(None)
    Ensures(type(Result()) == int and 0 <= Result() and Result() <= len(ends))
    Ensures(Implies(Result() > 0, ends[Result() - 1] <= time))
    Ensures(Implies(Result() < len(ends), time < ends[Result()]))


@Pure
@Opaque
def job_cost(is_step: bool, weight: int, due: int, end: int) -> int:
    Decreases(None)
    if end <= due:
        return 0
    return weight if is_step else weight * (end - due)


@dataclass(frozen=True)
class Problem:
    release: tuple[int, ...]
    duration: tuple[int, ...]
    weight: tuple[int, ...]
    due: tuple[int, ...]
    is_step: bool = False

    @Pure
    def __len__(self) -> int:
        Decreases(None)
        return len(self.release)


@dataclass(frozen=True)
class Tariff:
    denominator: int
    ends: tuple[int, ...]
    rates: tuple[int, ...]


@Pure
@ContractOnly
def given() -> Tariff:
    Decreases(None)


@Pure
@ContractOnly
def start_of(job: int) -> int:
    Decreases(None)
    Ensures(type(Result()) == int)


@Pure
@ContractOnly
def end_of(job: int) -> int:
    Decreases(None)
    Ensures(type(Result()) == int)


@Pure
@ContractOnly
def makespan() -> int:
    Decreases(None)
    Ensures(type(Result()) == int)


@Pure
@Opaque
def times(factor: int, amount: int) -> int:
    """A product that Z3 sees only where a lemma reveals it, which keeps all else linear."""
    Decreases(None)
    Ensures(type(Result()) == int)
    return factor * amount


@Pure
@Opaque
def lemma_product(factor: int, low: int, high: int) -> bool:
    Decreases(None)
    Ensures(Result() and times(factor, high) - times(factor, low) == times(factor, high - low))
    Ensures(Implies(low <= high and factor >= 0, times(factor, low) <= times(factor, high)))
    Ensures(Implies(low == 0, times(factor, low) == 0))
    return Reveal(times(factor, high)) - Reveal(times(factor, low)) == Reveal(
        times(factor, high - low)
    )

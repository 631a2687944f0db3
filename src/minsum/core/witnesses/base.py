"""What every witness is, and the cap on the work of checking one."""

from abc import ABC, abstractmethod
from dataclasses import fields, is_dataclass
from typing import ClassVar

from minsum.core.errors import Rejected
from minsum.core.problem import Problem
from minsum.core.workshop.problem import Workshop

MAX_STEPS = 1_000_000_000
MAX_BYTES = 4_000_000_000
WORD_BITS = 256
"""Charges are stated for numbers up to this size. The meter raises them for longer ones."""


class Meter:
    """Caps the time and the memory of a check. A step is about one pass of a Python loop.

    `words` is the length of the longest number in play, which `Witness.bound` keeps up to date.
    """

    def __init__(self, limit: int = MAX_STEPS) -> None:
        self.limit = limit
        self.spent = 0
        self.words = 1

    def spend(self, steps: int) -> None:
        """Call this before the work, so that a certificate cannot make its checker hang."""
        self.spent += steps * (self.words * (self.words + 1) // 2)  # As in long multiplication.
        if self.spent > self.limit:
            raise Rejected(f"checking this certificate would take over {self.limit:,} steps")

    def foresee(self, steps: int) -> None:
        """Call this before work of at most so many steps, if only doing it shows what to spend."""
        spent = self.spent
        Meter.spend(self, steps)
        self.spent = spent

    def value_of(self, witness: "Witness", problem: Problem) -> int:
        """Check a witness. `solve` overrides this, so as not to have the same check done twice."""
        return witness.bound(problem, self)

    def hold(self, size: int) -> None:
        """Call this before keeping `size` bytes at once, if that can outgrow the input."""
        if size * self.words > MAX_BYTES:
            raise Rejected(f"checking this certificate would take over {MAX_BYTES:,} bytes")


class Witness(ABC):
    """A frozen dataclass of integers, tuples and witnesses. It is sound for any values in it."""

    kind: ClassVar[str]
    suits_jobs: ClassVar[bool] = True
    suits_broadcast: ClassVar[bool] = False
    suits_workshop: ClassVar[bool] = False

    def require_suited(self, problem: Problem) -> None:
        if isinstance(problem, Workshop):
            if not self.suits_workshop:
                raise Rejected(f"a witness of kind {self.kind!r} knows no workshop's rules")
        elif not (self.suits_jobs if problem.page is None else self.suits_broadcast):
            raise Rejected(f"a witness of kind {self.kind!r} says nothing about this objective")

    def bound(self, problem: Problem, meter: Meter) -> int:
        """Return a cost that no schedule on one machine of speed 1 goes below."""
        self.require_suited(problem)
        outer = meter.words
        meter.words = 1 + max(_largest(self), _largest(problem)).bit_length() // WORD_BITS
        try:
            return max(0, self.derive(problem, meter))
        finally:
            meter.words = outer

    @abstractmethod
    def derive(self, problem: Problem, meter: Meter) -> int: ...


class WorkshopWitness(Witness):
    """A witness that speaks of a workshop's rules, and so of no problem without them."""

    suits_jobs, suits_workshop = False, True

    def derive(self, problem: Problem, meter: Meter) -> int:
        if not isinstance(problem, Workshop):
            raise Rejected(f"a witness of kind {self.kind!r} needs a workshop's rules")
        return self.derive_under_rules(problem, meter)

    @abstractmethod
    def derive_under_rules(self, workshop: Workshop, meter: Meter) -> int: ...


def _largest(value: object) -> int:
    """Return the size of the largest number in a record. A witness inside it counts its own."""
    if is_dataclass(value):
        members = (getattr(value, field.name) for field in fields(value))
        return max((_largest(m) for m in members if not isinstance(m, Witness)), default=0)
    if isinstance(value, tuple) and value:
        is_flat = set(map(type, value)) == {int}
        return _largest(max(max(value), -min(value))) if is_flat else max(map(_largest, value))
    return abs(value) if isinstance(value, int) else 0

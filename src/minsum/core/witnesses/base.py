"""What every witness is, and the cap on the work of checking one."""

from abc import ABC, abstractmethod
from typing import ClassVar

from minsum.core.errors import Rejected
from minsum.core.problem import Problem
from minsum.core.workshop.problem import Workshop

MAX_STEPS = 1_000_000_000


class Meter:
    """Counts checking work in steps of about one pass of a Python loop."""

    def __init__(self, limit: int = MAX_STEPS) -> None:
        self.limit = limit
        self.spent = 0

    def spend(self, steps: int) -> None:
        """Call this before the work, so that a certificate cannot make its checker hang."""
        self.spent += steps
        if self.spent > self.limit:
            raise Rejected(f"checking this certificate would take over {self.limit:,} steps")


class Witness(ABC):
    """A frozen dataclass of integers, tuples and witnesses. It is sound for any values in it."""

    kind: ClassVar[str]
    suits_jobs: ClassVar[bool] = True
    suits_broadcast: ClassVar[bool] = False
    suits_workshop: ClassVar[bool] = False

    def bound(self, problem: Problem, meter: Meter) -> int:
        """Return a cost that no schedule on one machine of speed 1 goes below."""
        if isinstance(problem, Workshop):
            if not self.suits_workshop:
                raise Rejected(f"a witness of kind {self.kind!r} knows no workshop's rules")
        elif not (self.suits_jobs if problem.page is None else self.suits_broadcast):
            raise Rejected(f"a witness of kind {self.kind!r} says nothing about this objective")
        return max(0, self.derive(problem, meter))

    @abstractmethod
    def derive(self, problem: Problem, meter: Meter) -> int: ...

"""When to stop: a clock, a repeatable count of work, and Ctrl-C."""

import math
import time

from minsum.core.errors import Rejected
from minsum.core.witnesses.base import Meter

WORK_PER_STEP = 0.05
"""What a step of the core's meter takes."""


class Budget:
    """The time and work that a task may still use. Tasks run in short slices and ask between them.

    A unit of work is about a microsecond of computing, but is counted from sizes and iterations,
    never from the clock, so a run that ends on its work limit can be repeated exactly.
    Where `is_repeatable`, no choice may depend on the clock.
    """

    def __init__(
        self, seconds: float = math.inf, work: float = math.inf, parent: "Budget | None" = None
    ) -> None:
        self._deadline = time.monotonic() + seconds
        self._work = work
        self.work_spent = 0.0
        self._parent = parent
        self.is_repeatable = math.isfinite(self.work_left)
        self._is_stopped = False

    @property
    def seconds_left(self) -> float:
        own = 0.0 if self._is_stopped else max(0.0, self._deadline - time.monotonic())
        return min(own, self._parent.seconds_left) if self._parent else own

    @property
    def work_left(self) -> float:
        own = max(0.0, self._work - self.work_spent)
        return min(own, self._parent.work_left) if self._parent else own

    @property
    def is_spent(self) -> bool:
        return self.seconds_left <= 0 or self.work_left <= 0

    def spend(self, work: float) -> None:
        self.work_spent += work
        if self._parent:
            self._parent.spend(work)

    def share(self, fraction: float, *, at_most: float = math.inf) -> "Budget":
        """Return a budget for a part of what is left; what it spends is spent here too."""
        part = Budget(self.seconds_left * fraction, min(self.work_left * fraction, at_most), self)
        part.is_repeatable = self.is_repeatable
        return part

    def stop(self) -> None:
        """End this budget and its shares. Safe from any thread."""
        self._is_stopped = True


class BudgetMeter(Meter):
    """Runs the core's code on a budget: once that is spent, it gives up as on too much work."""

    def __init__(self, budget: Budget) -> None:
        super().__init__()
        self._budget = budget

    def spend(self, steps: int) -> None:
        if self._budget.is_spent:
            raise Rejected("the budget is spent")
        super().spend(steps)
        self._budget.spend(steps * WORK_PER_STEP)

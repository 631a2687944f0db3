"""Lets a finder run the core's own code on a budget."""

from minsum.budget import Budget
from minsum.core.errors import Rejected
from minsum.core.witnesses.base import Meter

WORK_PER_STEP = 0.05


class BudgetMeter(Meter):
    """Gives up, as the core would on too much work, once the budget is spent."""

    def __init__(self, budget: Budget) -> None:
        super().__init__()
        self._budget = budget

    def spend(self, steps: int) -> None:
        if self._budget.is_spent:
            raise Rejected("the budget is spent")
        super().spend(steps)
        self._budget.spend(steps * WORK_PER_STEP)

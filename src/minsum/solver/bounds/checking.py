"""Turn a witness into a bound by asking the core what it is worth, and ask only once."""

import time

from minsum.core.problem import Problem
from minsum.core.verify import require_plain_data
from minsum.core.witnesses.base import Meter, Witness
from minsum.core.witnesses.blocks import Blocks
from minsum.solver.incumbent import Bound, Receipt
from minsum.toolkit.budget import Budget, BudgetMeter

_READINGS = 1.3
"""The final check still reads a witness to see that it is plain data, and to find its receipt."""


class ReceiptMeter(BudgetMeter):
    """Notes what the core finds. Blocks get a receipt each, since they may yet be regrouped."""

    def __init__(self, budget: Budget) -> None:
        super().__init__(budget)
        self.receipts: list[Receipt] = []
        self._most_foreseen = 0

    def foresee(self, steps: int) -> None:
        spent = self.spent
        Meter.spend(self, steps)
        self._most_foreseen, self.spent = max(self._most_foreseen, self.spent), spent

    def value_of(self, witness: Witness, problem: Problem) -> int:
        before, value = self.spent, super().value_of(witness, problem)
        if not isinstance(witness, Blocks):
            steps, room = self.spent - before, max(self.spent, self._most_foreseen) - before
            self.receipts.append(Receipt(witness, problem, value, steps, room))
        return value


def checked_bound(
    problem: Problem, witness: Witness, meter: ReceiptMeter | None = None, depth: int = 0
) -> Bound:
    """Return the witness with its exact value, or raise `Rejected`. It will be nested so deep."""
    meter, started = meter or ReceiptMeter(Budget()), time.thread_time()
    require_plain_data(witness, depth, Witness)
    seconds = _READINGS * (time.thread_time() - started)
    return Bound(meter.value_of(witness, problem), witness, seconds, tuple(meter.receipts))

"""Lower bounds for broadcast."""

from minsum.bounds.small import MAX_JOBS, prove_small
from minsum.budget import Budget
from minsum.incumbent import Incumbent


def raise_bound(incumbent: Incumbent, budget: Budget) -> None:
    """Offer better bounds until they stop rising, the incumbent is closed or the budget is spent.

    A handful of requests is solved outright, without the compiler.
    """
    if len(incumbent.problem) <= MAX_JOBS:
        prove_small(incumbent, budget)
    elif not (incumbent.is_closed or budget.is_spent):
        from minsum.bounds.tolls import climb

        climb(incumbent, budget)

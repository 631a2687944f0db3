"""The search for broadcast orders, which loads the compiler only if there is work to do."""

from minsum.solver.incumbent import Incumbent
from minsum.toolkit.budget import Budget


def improve(incumbent: Incumbent, budget: Budget, seed: int) -> None:
    """Offer better orders until the incumbent is closed or the budget is spent."""
    if len(incumbent.problem) > 1 and not (incumbent.is_closed or budget.is_spent):
        from minsum.solver.search.broadcast_annealing import anneal

        anneal(incumbent, budget, seed)

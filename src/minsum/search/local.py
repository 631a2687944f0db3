"""Local search for every objective but broadcast."""

from minsum.budget import Budget
from minsum.incumbent import Incumbent


def improve(incumbent: Incumbent, budget: Budget, seed: int) -> None:
    """Offer better orders until the incumbent is closed or the budget is spent."""
    problem = incumbent.problem
    if len(problem) < 2 or problem.is_step or incumbent.is_closed or budget.is_spent:
        return
    from minsum.search.ramps import RampSearch

    horizon = max(problem.due) + sum(problem.duration)
    RampSearch(problem, seed, 8 * horizon * sum(problem.weight) >= 2**63).run(incumbent, budget)

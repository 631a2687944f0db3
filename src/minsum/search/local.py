"""Local search for every objective but broadcast."""

from minsum.budget import Budget
from minsum.incumbent import Incumbent
from minsum.search.ramps import RampSearch


def improve(incumbent: Incumbent, budget: Budget, seed: int) -> None:
    """Offer better orders until the incumbent is closed or the budget is spent."""
    problem = incumbent.problem
    if len(problem) < 2 or problem.is_step:
        return
    horizon = max(problem.due) + sum(problem.duration)
    RampSearch(problem, seed, 8 * horizon * sum(problem.weight) >= 2**63).run(incumbent, budget)

"""One search for prices, from a coarse grid and soft choices to a fine grid and sharp ones.

The bound is concave but has a kink wherever a job changes its mind. Letting each job spread over
its nearly cheapest runs smooths the kinks; `heat` is how near, relative to the run's price.
"""

import math
from collections.abc import Sequence

import numpy as np

from minsum.solver.bounds.prices.market import Market
from minsum.solver.incumbent import Incumbent
from minsum.solver.search import dispatch, local
from minsum.solver.search.orders import has_long_jobs, offer, order_cost, splice
from minsum.toolkit.budget import Budget

_FIRST_HEAT, _LAST_HEAT = 0.03, 2e-4
_STAGES = 12
_ORDER_SHARE = 0.15
_USUAL_WORK_PER_JOB = 300
_FINE_TRIALS, _FINE_TRIALS_IF_LONG = 180, 700
"""With this many for each job, tolls get more pieces."""


def anneal(
    incumbent: Incumbent, budget: Budget, work: float, trials: float, *, has_tolls: bool
) -> Market:
    """Return a market after this much work, on a grid that takes the core about `trials`.

    For a ramp, also offer the order that its prices favour.
    """
    problem, is_timed = incumbent.problem, not budget.is_repeatable
    thoroughness = max(1.0, work / len(problem) / _USUAL_WORK_PER_JOB) ** 0.5
    stages = round(_STAGES * thoroughness**0.2)
    heats = np.geomspace(_FIRST_HEAT, _LAST_HEAT / thoroughness, stages).tolist()
    for_order = 0 if problem.is_step else _ORDER_SHARE * work
    closing = _ORDER_SHARE * min(budget.seconds_left, 2 * work / 1e6) if is_timed else 0
    whole = Budget(budget.seconds_left - closing, work - for_order, budget)
    # Numbers too far apart for floats spoil only the prices: the core alone values them.
    with np.errstate(all="ignore"):
        market = Market(incumbent, trials / (5 * thoroughness), whole)
        if has_tolls:
            # Prices settle faster alone, but beside long jobs they settle far from their end.
            is_long = has_long_jobs(problem)
            plain, share = (1, 0.05) if is_long else (stages // 2, 0.3)
            seconds = share * whole.seconds_left if is_timed else math.inf
            first = Budget(seconds, share * whole.work_left, whole)
            cool(market, heats[: plain + 2], 0.4 * trials, first, is_timed=is_timed)
            heats = heats[plain:]
            is_fine = trials > (_FINE_TRIALS_IF_LONG if is_long else _FINE_TRIALS) * len(problem)
            market.add_tolls(heats[0], whole, is_fine=is_fine)
        cool(market, heats, trials, whole, is_timed=is_timed)
        if for_order and budget.seconds_left > 0 and not incumbent.is_closed:
            _suggest(incumbent, market, Budget(work=for_order, parent=budget))
    return market


def cool(
    market: Market, heats: Sequence[float], trials: float, budget: Budget, *, is_timed: bool
) -> None:
    """Spend the budget's work on these heats in turn, and refine the grid up to `trials`."""
    efforts = [1.1**stage for stage in range(len(heats))]
    for stage, heat in enumerate(heats):
        share = efforts[stage] / sum(efforts[stage:])
        seconds = share * budget.seconds_left if is_timed else math.inf
        market.settle(heat, Budget(seconds, share * budget.work_left, budget))
        if budget.is_spent:
            break
        if (refinements := len(heats) - 2 - stage) > 0 and 0 < market.trials < trials:
            growth = (trials / market.trials) ** (1 / refinements) - 1
            market.refine(min(growth, 1), heat, budget)
    market.take_stock(heat, budget)


def _suggest(incumbent: Incumbent, market: Market, budget: Budget) -> None:
    """Search a beam of orders, or if too many jobs wait, run them by their times in the market."""
    problem, ranking = incumbent.problem, market.ranking()
    order = market.beam_order(Budget(work=0.7 * budget.work_left, parent=budget))
    order = order or dispatch.by_ranking(problem, ranking)
    own = Incumbent(problem, order, order_cost(problem, order))
    local.polish(own, budget)
    offer(incumbent, splice(problem, incumbent.order, own.order))

"""One search for a tariff, from a coarse grid and soft choices to a fine grid and sharp ones.

The price bound is concave but has a kink wherever a job changes its mind. Letting each job spread
over its nearly cheapest runs smooths the kinks; `heat` is how near, relative to the run's price.
"""

import math

import numpy as np

from minsum.core.witnesses.tariff import Tariff
from minsum.solver.bounds.prices.market import Market
from minsum.solver.incumbent import Incumbent
from minsum.solver.search.orders import offer
from minsum.toolkit.budget import Budget

_FIRST_HEAT, _LAST_HEAT = 0.03, 2e-4
_STAGES = 12
_ORDER_SHARE = 0.15
_USUAL_WORK_PER_JOB = 300


def anneal(incumbent: Incumbent, budget: Budget, work: float, trials: float) -> Tariff:
    """Return the best tariff found with this much work, on a grid that takes about `trials`.

    For a ramp, also offer the order that these prices favour.
    """
    thoroughness = max(1.0, work / len(incumbent.problem) / _USUAL_WORK_PER_JOB) ** 0.5
    stages = round(_STAGES * thoroughness**0.2)
    heats = np.geomspace(_FIRST_HEAT, _LAST_HEAT / thoroughness, stages).tolist()
    efforts = [1.1**stage for stage in range(stages)]
    for_order = 0 if incumbent.problem.is_step else _ORDER_SHARE * work
    whole = Budget(work=work - for_order, parent=budget)
    closing = 0 if budget.is_repeatable else _ORDER_SHARE * min(budget.seconds_left, 2 * work / 1e6)
    # Numbers too far apart for floats spoil only the prices: the core alone values them.
    with np.errstate(all="ignore"):
        market = Market(incumbent, trials / (4 * thoroughness))
        whole.spend(200 + 4 * len(incumbent.problem))
        for stage, heat in enumerate(heats):
            share = efforts[stage] / sum(efforts[stage:])
            seconds = math.inf if budget.is_repeatable else share * (budget.seconds_left - closing)
            market.settle(heat, Budget(seconds, share * whole.work_left, whole))
            if whole.is_spent or budget.seconds_left <= closing or incumbent.is_closed:
                break
            if (refinements := stages - 2 - stage) > 0 and 0 < market.trials < trials:
                growth = (trials / market.trials) ** (1 / refinements) - 1
                market.refine(min(growth, 1), heat, whole)
        tariff = market.best_tariff(heat, whole)
        is_wanted = for_order and budget.seconds_left > 0 and not incumbent.is_closed
        if is_wanted and (order := market.suggest_order(Budget(work=for_order, parent=budget))):
            offer(incumbent, order)
    return tariff

"""One search for a tariff, from a coarse grid and soft choices to a fine grid and sharp ones.

The price bound is concave but has a kink wherever a job changes its mind. Letting each job spread
over its nearly cheapest runs smooths the kinks; `heat` is how near, relative to the run's price.
"""

import numpy as np

from minsum.bounds.prices.market import Market
from minsum.budget import Budget
from minsum.core.witnesses.tariff import Tariff
from minsum.incumbent import Incumbent

_FIRST_HEAT, _LAST_HEAT = 0.03, 2e-4
_STAGES = 12
_USUAL_WORK_PER_JOB = 300


def anneal(incumbent: Incumbent, budget: Budget, work: float, trials: float) -> Tariff:
    """Return the best tariff found with this much work, on a grid that takes about `trials`."""
    thoroughness = max(1.0, work / len(incumbent.problem) / _USUAL_WORK_PER_JOB) ** 0.5
    stages = round(_STAGES * thoroughness**0.2)
    heats = np.geomspace(_FIRST_HEAT, _LAST_HEAT / thoroughness, stages).tolist()
    efforts = [1.1**stage for stage in range(stages)]
    whole = Budget(work=work, parent=budget)
    # Numbers too far apart for floats spoil only the prices: the core alone values them.
    with np.errstate(all="ignore"):
        market = Market(incumbent, trials / (4 * thoroughness))
        whole.spend(200 + 4 * len(incumbent.problem))
        for stage, heat in enumerate(heats):
            share = efforts[stage] / (sum(efforts[stage:]) + 0.3)
            if budget.is_repeatable:
                market.settle(heat, Budget(work=whole.work_left * share, parent=whole))
            else:
                market.settle(heat, whole.share(share))
            if whole.is_spent or incumbent.is_closed:
                break
            if (refinements := stages - 2 - stage) > 0 and 0 < market.trials < trials:
                growth = (trials / market.trials) ** (1 / refinements) - 1
                market.refine(min(growth, 1), heat, whole)
        return market.best_tariff(heat, whole)

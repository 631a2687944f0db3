"""Three ways from a workload to FIT's schedule, each with Lemmas 6 to 9 checked on the way."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from fractions import Fraction
from random import Random

from minsum.core.lemmas.averaging import check_average
from minsum.core.lemmas.charging import check_charges, check_expected_charges, fitted_cost
from minsum.core.lemmas.fitting import check_fit
from minsum.core.lemmas.relaxation import lp_value
from minsum.core.lemmas.values import Draw, FittedSchedule, PseudoSchedule
from minsum.core.lemmas.volume import check_pseudo_schedule
from minsum.paper.alpha import all_draws, alpha_gaps, cheapest_alpha, round_at
from minsum.paper.fit import fit, shrink_factor
from minsum.paper.matching import match
from minsum.paper.recipes import Workload

# Running FIT on every gap is quadratic, so it is done only up to this many gaps.
MOST_GAPS = 32
MOST_DRAWS = 32


@dataclass(frozen=True)
class Fitting:
    """What became of a workload. `cost` is FIT's, in doubled time; matching has no alpha."""

    workload: Workload
    alpha: Fraction | None
    pseudo: PseudoSchedule
    fitted: FittedSchedule
    cost: Fraction
    is_average_checked: bool = False
    """Lemma 9 was checked on the exact average over alpha, and not on this outcome alone."""


Rounder = Callable[[Workload, int, set[str]], Fitting]
"""Takes a workload and its recipe's load, and adds the names of the checks that it ran."""


def by_matching(workload: Workload, load: int, passed: set[str]) -> Fitting:
    return _fit(workload, None, match(workload.rounded, workload.fractional), load, passed)


def by_best_alpha(workload: Workload, load: int, passed: set[str]) -> Fitting:
    """Section 2.5: try one alpha from each gap. With many gaps, try the least charged alone."""
    fractional, draws = workload.fractional, _checked_draws(workload, passed)
    gaps = alpha_gaps(draws, fractional.denominator)
    if len(gaps) > MOST_GAPS:
        alpha = cheapest_alpha(workload.rounded, draws, fractional.denominator)
        return _fit_at(workload, draws, alpha, load, passed)
    tried = [(high - low, _fit_at(workload, draws, low, load, passed)) for low, high in gaps]
    chances = [(chance, outcome.fitted) for chance, outcome in tried]
    check_expected_charges(workload.rounded, fractional, chances)
    # In a cell of several slots a job moves within a gap, so one alpha is only a sample of it.
    is_exact = all(draw.end - draw.start == workload.rounded.size[draw.job] for draw in draws)
    best = min((outcome for _, outcome in tried), key=lambda outcome: outcome.cost)
    return replace(best, is_average_checked=is_exact)


def by_random_alpha(random: Random) -> Rounder:
    """Lemma 9 holds only on average, so an unlucky alpha is drawn again."""

    def rounding(workload: Workload, load: int, passed: set[str]) -> Fitting:
        fractional, draws = workload.fractional, _checked_draws(workload, passed)
        value = lp_value(workload.rounded, fractional)
        for _ in range(MOST_DRAWS):
            alpha = random.randrange(fractional.denominator)
            if (outcome := _fit_at(workload, draws, alpha, load, passed)).cost <= value:
                return outcome
        return by_best_alpha(workload, load, passed)

    return rounding


def _checked_draws(workload: Workload, passed: set[str]) -> list[Draw]:
    draws = [draw for layer in workload.layers for draw in all_draws(workload.rounded, layer)]
    passed.add(check_average(workload.rounded, workload.fractional, draws))
    return draws


def _fit_at(
    workload: Workload, draws: list[Draw], alpha: int, load: int, passed: set[str]
) -> Fitting:
    pseudo = round_at(workload.rounded, draws, alpha)
    return _fit(workload, Fraction(alpha, workload.layers[0].denominator), pseudo, load, passed)


def _fit(
    workload: Workload, alpha: Fraction | None, pseudo: PseudoSchedule, load: int, passed: set[str]
) -> Fitting:
    rounded = workload.rounded
    passed.add(check_pseudo_schedule(rounded, pseudo, load))
    fitted = fit(rounded, pseudo, load * shrink_factor(rounded.beta))
    passed.add(check_fit(rounded, pseudo, fitted))
    passed.add(check_charges(rounded, pseudo, fitted))
    return Fitting(workload, alpha, pseudo, fitted, fitted_cost(rounded, fitted))

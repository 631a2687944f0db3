"""What several claims of the catalogue share."""

from fractions import Fraction
from functools import partial

from minsum.claims.loads import fullest_maximal_job
from minsum.claims.outcomes import Comparison, assume, at_most
from minsum.claims.runs import PaperRun
from minsum.claims.statement import claim
from minsum.core.errors import Rejected
from minsum.core.lemmas.charging import fitted_costs
from minsum.core.lemmas.relaxation import lp_value
from minsum.core.numbers import Exact, show
from minsum.paper.recipes import Recipe
from minsum.paper.roundings import Rounder
from minsum.results import Guarantee

about_any_solution = partial(claim, max_jobs=8, max_release=8, parts=4)
"""For a step whose proof needs a feasible solution, and not an optimal one."""


def assume_fractional(run: PaperRun) -> None:
    """Leave out a whole solution, which every rounding returns unchanged."""
    assume(any(piece.mass < run.fractional.denominator for piece in run.fractional.pieces))


def expected_costs(run: PaperRun) -> list[Fraction]:
    """Return each job's cost after FIT, in doubled time and averaged over alpha."""
    expected = [Fraction(0)] * len(run.rounded)
    for rounding in run.roundings:
        for job, cost in enumerate(fitted_costs(run.rounded, rounding.fitted)):
            expected[job] += rounding.chance * cost / rounding.fitted.shrink.numerator
    return expected


def maximal_load_at_most(run: PaperRun, limit: Exact) -> Comparison:
    load = max(fullest_maximal_job(each.rounded, each.pseudo) for each in run.roundings)
    return at_most(load, limit, what="the load under a maximal job")


def keeps_promise(
    guarantee: Guarantee, optimum: Exact, *, speed: Exact, ratio: Exact, machines: int = 1
) -> Comparison:
    """Measure a certified schedule against the true optimum, and not against its own bound."""
    if guarantee.machines > machines or guarantee.speed > speed:
        raise Rejected(f"it takes {guarantee.machines} machines of speed {show(guarantee.speed)}")
    if guarantee.lower_bound > optimum:
        raise Rejected(
            f"its bound {show(guarantee.lower_bound)} exceeds the optimum {show(optimum)}"
        )
    return _within(guarantee.cost, ratio, optimum, "the optimum")


def _within(cost: Exact, ratio: Exact, base: Exact, name: str) -> Comparison:
    if base == 0 and cost > 0:
        raise Rejected(f"the cost is {show(cost)}, where {name} is 0")
    return at_most(Fraction(cost, base or 1), ratio, what=f"the cost over {name}")


def rounds_within_value(run: PaperRun, recipe: Recipe, rounding: Rounder) -> Comparison:
    """Put the run's fractional solution through a theorem's own stages and their checkers."""
    assume_fractional(run)
    workloads = recipe.prepare(run.rounded, run.fractional, set())
    cost = sum(rounding(workload, recipe.load, set()).cost for workload in workloads)
    return _within(cost, recipe.loss, lp_value(run.rounded, run.fractional), "the LP's charges")

"""The rows that share Theorem 1's pipeline: which recipe and which rounding each one takes."""

from dataclasses import replace
from fractions import Fraction
from random import Random

from minsum.core.numbers import show
from minsum.core.problem import Reduction
from minsum.paper.canonical import by_due_date, by_weight
from minsum.paper.conclusion import conclude
from minsum.paper.options import Options
from minsum.paper.pictures import stage_pictures
from minsum.paper.pipeline import Trace, run_stages
from minsum.paper.recipes import Recipe, one_machine
from minsum.paper.roundings import Rounder, by_best_alpha, by_matching, by_random_alpha
from minsum.paper.tardiness import split_by_lateness
from minsum.paper.throughput import split_by_wholeness
from minsum.results import Guarantee

FLOW = Recipe("Theorem 1", one_machine(by_weight))
TARDINESS = Recipe("Section 3.1", one_machine(by_due_date))
WEIGHTED_TARDINESS = Recipe("Section 3.1", split_by_lateness, machines=2, load=2, loss=2)
THROUGHPUT = Recipe("Section 3.2", split_by_wholeness, load=2, exchanges=True)
MATCHING = Recipe("matching theorem", one_machine(None))


def has_equal_weights(reduction: Reduction) -> bool:
    return len(set(reduction.problem.weight)) <= 1


def choose(reduction: Reduction, options: Options) -> tuple[Recipe, Rounder]:
    is_equal, is_step = has_equal_weights(reduction), reduction.problem.is_step
    if options.method == "matching" or (is_step and not is_equal):
        return replace(MATCHING, exchanges=is_step and is_equal), by_matching
    is_random = options.method == "randomized"
    rounding = by_random_alpha(Random(options.seed)) if is_random else by_best_alpha
    if reduction.objective.name == "tardiness":
        return TARDINESS if is_equal else WEIGHTED_TARDINESS, rounding
    return THROUGHPUT if is_step else FLOW, rounding


def trace(reduction: Reduction, options: Options) -> Trace:
    """Run every stage and check, and return their values without a certificate."""
    return run_stages(reduction, *choose(reduction, options), options)


def compression_notes(epsilon: Fraction) -> list[str]:
    note = (
        f"The LP was compressed with epsilon {show(epsilon)}, "
        f"which multiplies the ratio by {show(1 + epsilon)}."
    )
    return [note] if epsilon else []


def aligned_guarantee(reduction: Reduction, options: Options) -> Guarantee:
    recipe, rounding = choose(reduction, options)
    run = run_stages(reduction, recipe, rounding, options)
    method = "matching" if rounding is by_matching else options.method
    notes = []
    if method != options.method:
        notes.append(
            "The paper has no method for late jobs of unequal weight, so this is matching."
        )
    notes += compression_notes(run.epsilon)
    return conclude(
        reduction,
        method=method,
        theorem=recipe.theorem,
        lanes=run.lanes,
        speed=run.speed,
        ratio=run.ratio,
        witness=run.witness,
        expected_bound=run.bound,
        passed=run.passed,
        notes=notes,
        stages=stage_pictures(reduction, run),
    )

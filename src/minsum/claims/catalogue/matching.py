"""minsum's rounding by matching, which needs no laminar order."""

from collections.abc import Iterator
from contextlib import suppress
from dataclasses import replace
from functools import partial

from minsum.api.augmenting import augment
from minsum.claims.catalogue.common import about_any_solution, keeps_promise, rounds_within_value
from minsum.claims.outcomes import Comparison, NotApplicable
from minsum.claims.runs import PaperRun
from minsum.claims.statement import claim
from minsum.paper.roundings import by_matching
from minsum.paper.theorems import MATCHING

_ours = partial(claim, source="minsum", standing="holds")


def _matching_keeps(run: PaperRun, ratio: int) -> Comparison:
    guarantee = augment(run.jobs, run.objective, "matching", epsilon=0)
    return keeps_promise(guarantee, run.optimum, speed=12, ratio=ratio)


@_ours(objective="tardiness")
def matching_weighted_tardiness(run: PaperRun) -> Comparison:
    """For weighted tardiness, 1 machine of speed 12 gives at most twice the optimum."""
    return _matching_keeps(run, 2)


@_ours(objective="throughput")
def matching_weighted_throughput(run: PaperRun) -> Comparison:
    """For the weight of late jobs, speed 12 gives at most twice the optimum."""
    return _matching_keeps(run, 2)


@_ours(objective="throughput", max_weight=1)
def matching_throughput(run: PaperRun) -> Comparison:
    """At speed 12, no more jobs are late than in the best schedule at speed 1."""
    return _matching_keeps(run, 1)


@about_any_solution(source="minsum", standing="holds", objective="tardiness")
def matching_rounding(run: PaperRun) -> Iterator[Comparison]:
    """Under any objective, matching meets Lemmas 6 and 8 and costs at most the LP's value."""
    for objective in ("flow", "completion", "tardiness", "throughput"):
        with suppress(NotApplicable):
            yield rounds_within_value(replace(run, objective=objective), MATCHING, by_matching)

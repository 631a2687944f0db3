"""Tempting simplifications of the algorithm. The search must refute each, or it has no bite."""

from collections.abc import Iterator
from fractions import Fraction
from functools import partial
from itertools import groupby

from minsum.claims.catalogue.common import (
    about_any_solution,
    assume_fractional,
    expected_costs,
    maximal_load_at_most,
)
from minsum.claims.outcomes import Comparison, at_most
from minsum.claims.runs import PaperRun
from minsum.claims.statement import claim
from minsum.core.lemmas.fitting import check_fit
from minsum.core.lemmas.values import Fitted, FittedSchedule, PseudoSchedule, RoundedInstance
from minsum.core.lemmas.volume import check_pseudo_schedule
from minsum.core.model import Instance
from minsum.core.numbers import round_up
from minsum.paper.alpha import all_draws, round_at
from minsum.paper.fit import fit
from minsum.paper.sizes import rounded_size

SOURCE = "A tempting falsehood"
_falsehood = partial(about_any_solution, source=SOURCE, standing="refuted", max_weight=1)


@claim(source=SOURCE, standing="refuted", max_weight=1)
def false_alignment_without_halving(jobs: Instance) -> Iterator[Comparison]:
    """Lemma 2 holds with sizes rounded down but not halved: no job need end later."""
    free = 0
    for name, release, duration in zip(jobs.names, jobs.release, jobs.duration, strict=True):
        start, size = max(free, release), rounded_size(duration, 2)
        free = start + duration
        yield at_most(round_up(start, size) + size, free, what=f"the aligned end of job {name!r}")


@_falsehood(parts=2)
def false_rounding_without_canonical_form(run: PaperRun) -> None:
    """Lemma 6 holds when alpha rounding takes a solution as it comes."""
    assume_fractional(run)
    draws = all_draws(run.rounded, run.fractional)
    for alpha in range(run.fractional.denominator):
        check_pseudo_schedule(run.rounded, round_at(run.rounded, draws, alpha))


@_falsehood(parts=2)
def false_pseudo_schedule_is_feasible(run: PaperRun) -> Comparison:
    """The pseudo-schedule runs one job at a time, so FIT is not needed."""
    assume_fractional(run)
    return maximal_load_at_most(run, 1)


@_falsehood(max_release=4)
def false_fit_shrinks_by_2(run: PaperRun) -> Comparison:
    """Lemma 8 holds when FIT shrinks by 2 in place of 3."""
    assume_fractional(run)
    for rounding in run.roundings:
        check_fit(run.rounded, rounding.pseudo, fit(run.rounded, rounding.pseudo, Fraction(2)))
    return maximal_load_at_most(run, 2)


def _with_orders_swapped(
    rounded: RoundedInstance, pseudo: PseudoSchedule, fitted: FittedSchedule
) -> FittedSchedule:
    slot, size = dict(pseudo), rounded.size

    def place(run: Fitted) -> tuple[int, int]:
        preorder = slot[run.job], -size[run.job]
        return preorder if run.role == "early" else (slot[run.job] + size[run.job], size[run.job])

    runs: list[Fitted] = []
    for role, members in groupby(fitted.runs, key=lambda run: run.role):
        block = list(members)
        time = block[0].start
        for run in sorted(block, key=place):
            end = time + run.end - run.start
            runs.append(run if role == "maximal" else Fitted(run.job, time, end, role))
            time = end
    return FittedSchedule(fitted.shrink, tuple(runs))


@_falsehood(max_release=4, max_duration=32)
def false_fit_with_orders_swapped(run: PaperRun) -> Iterator[Comparison]:
    """Lemma 8 holds when FIT runs early jobs in preorder and late jobs in postorder."""
    assume_fractional(run)
    for rounding in run.roundings:
        swapped = _with_orders_swapped(run.rounded, rounding.pseudo, rounding.fitted)
        check_fit(run.rounded, rounding.pseudo, swapped)
        slot, scale = dict(rounding.pseudo), swapped.shrink.numerator
        for job, start, end, role in swapped.runs:
            size = run.rounded.size[job]
            moved = {"early": end - (slot[job] + size) * scale, "late": slot[job] * scale - start}
            if role in moved:
                yield at_most(Fraction(moved[role], size * scale), 0, what="the move, in slots,")


@_falsehood()
def false_lemma_9_without_blocking(run: PaperRun) -> Iterator[Comparison]:
    """Lemma 9 holds when the LP charges a job for its own slot and size alone."""
    assume_fractional(run)
    rounded, canonical = run.rounded, run.canonical or run.fractional
    charges = [Fraction(rounded.least_cost(job)) for job in range(len(rounded))]
    for job, _, end, mass in canonical.pieces:
        charges[job] += Fraction(mass * rounded.cost(job, end), canonical.denominator)
    for job, cost in enumerate(expected_costs(run)):
        yield at_most(cost, charges[job], what=f"the expected cost of {rounded.label(job)}")

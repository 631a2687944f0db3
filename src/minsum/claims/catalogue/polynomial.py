"""Section 2.6, run as written."""

from collections.abc import Iterator
from fractions import Fraction
from itertools import combinations

from minsum.claims.as_written.given import horizon_of, rounded_as_given
from minsum.claims.as_written.smearing import (
    coarsened,
    highest_load,
    smeared,
    smeared_bound,
    smeared_layout,
)
from minsum.claims.exact import optimum
from minsum.claims.outcomes import Comparison, assume, at_most
from minsum.claims.runs import PaperRun
from minsum.claims.statement import claim
from minsum.core.errors import Rejected
from minsum.core.model import Instance
from minsum.core.numbers import round_up

SOURCE = "Section 2.6"


@claim(source=SOURCE, standing="holds", max_weight=1, max_duration=64, max_release=64)
def coarsening(jobs: Instance) -> Comparison:
    """For equal weights, rounding all times up to multiples of p_max / n^3 raises the optimal flow
    time by a factor of at most 1 + 2/n."""
    coarse = coarsened(jobs)
    waits = sum(new.release_date - old.release_date for new, old in zip(coarse, jobs, strict=True))
    ratio = Fraction(optimum(coarse, objective="flow") + waits, optimum(jobs, objective="flow"))
    return at_most(ratio, 1 + Fraction(2, len(jobs)), what="the factor")


@claim(source=SOURCE, standing="holds", max_weight=1, max_duration=32, max_release=64)
def smeared_intervals_nest(jobs: Instance) -> None:
    """Any two smeared intervals are identical or disjoint."""
    layout = smeared_layout(rounded_as_given(jobs), horizon_of(jobs))
    assume(sum(bool(smeared(layout, size)) for size in layout) > 1)
    intervals = sorted({interval for size in layout for interval in smeared(layout, size)})
    for first, second in combinations(intervals, 2):
        if second[0] < first[1]:
            raise Rejected(f"the smeared intervals {first} and {second} overlap, in doubled time")


@claim(source=SOURCE, standing="holds", max_weight=1, max_duration=32, max_release=64)
def smeared_flow_doubles(jobs: Instance) -> Iterator[Comparison]:
    """Moving a job within a smeared interval changes its flow time by a factor of at most 2."""
    rounded = rounded_as_given(jobs)
    layout = smeared_layout(rounded, horizon_of(jobs))
    for release, size in zip(rounded.release, rounded.size, strict=True):
        for start, end in smeared(layout, size):
            if release <= start:
                yield at_most(Fraction(end - release, start + size - release), 2, what="the factor")


@claim(
    source=SOURCE,
    standing="refuted",
    max_jobs=8,
    max_weight=1,
    max_duration=4,
    max_release=4,
    parts=1,
)
def smeared_lp_feasible(run: PaperRun) -> Comparison:
    """Counting each job of an aligned schedule in its slot's variable gives a feasible solution."""
    last_end = max(piece.end for piece in run.fractional.pieces)
    horizon = round_up(2 * last_end, max(run.rounded.size))
    return at_most(highest_load(run.rounded, horizon, run.fractional), 1, what="the highest load")


@claim(source=SOURCE, standing="refuted", max_duration=4, max_release=4, calls_solver=True)
def smeared_lp_relaxation(jobs: Instance) -> Comparison:
    """The LP with smeared variables is a lower bound on program (1), so Lemma 3 carries over."""
    return at_most(smeared_bound(jobs), smeared_bound(jobs, smears=False), what="its value")


@claim(source=SOURCE, standing="open", max_jobs=8, max_weight=64, calls_solver=True)
def smeared_lp_lower_bound(jobs: Instance) -> Comparison:
    """The value of the LP with smeared variables is at most the original jobs' optimum."""
    return at_most(smeared_bound(jobs), optimum(jobs, objective="flow"), what="the LP's value")

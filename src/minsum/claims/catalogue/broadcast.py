"""Section 3.3: broadcast."""

from collections.abc import Iterator
from fractions import Fraction
from functools import partial

from minsum.claims.catalogue.common import (
    about_any_solution,
    assume_fractional,
    keeps_promise,
    maximal_load_at_most,
)
from minsum.claims.loads import fullest_interval, fullest_maximal_job
from minsum.claims.outcomes import Comparison, at_most
from minsum.claims.runs import PaperRun
from minsum.claims.statement import claim
from minsum.core.lemmas.fitting import check_fit
from minsum.core.lemmas.relaxation import check_fractional
from minsum.core.lemmas.values import Draw, FractionalSchedule, Piece
from minsum.core.model import Instance, Job
from minsum.core.objectives import OBJECTIVES
from minsum.core.problem import reduce
from minsum.paper.alpha import all_draws, round_at
from minsum.paper.broadcast.rounding import round_broadcasts
from minsum.paper.fit import fit
from minsum.paper.sizes import round_sizes

WRITTEN = "Section 3.3"
REPAIRED = "Section 3.3, repaired"

_broadcast = partial(claim, objective="broadcast", max_jobs=8, max_release=8)


@_broadcast(source=REPAIRED, standing="holds")
def broadcast(run: PaperRun) -> Comparison:
    """For broadcast, speed 28 gives at most 4 times the optimum."""
    return keeps_promise(run.guarantee, run.optimum, speed=28, ratio=4)


@about_any_solution(source=REPAIRED, standing="holds", objective="broadcast", max_jobs=12)
def broadcast_rounding(run: PaperRun) -> Comparison:
    """Rounding unit windows of the doubled solution by matching serves every request, costs at most
    twice the LP's charges, and needs FIT to shrink by at most 7."""
    assume_fractional(run)
    return maximal_load_at_most(run, 7)


@about_any_solution(source=WRITTEN, standing="refuted", objective="broadcast", max_weight=1)
def broadcast_rounded_per_page(run: PaperRun) -> Iterator[Comparison]:
    """Lemma 6's volume bound holds when a page is sent each time its own mass passes alpha."""
    rounded, fractional = run.rounded, run.fractional
    pages = [run.jobs.page[run.jobs.position[name]] for name in rounded.names]
    draws: list[Draw] = []
    for page in dict.fromkeys(pages):
        pieces = tuple(piece for piece in fractional.pieces if pages[piece.job] == page)
        draws += all_draws(rounded, FractionalSchedule(fractional.denominator, pieces))
    for alpha in range(fractional.denominator):
        load = fullest_interval(rounded, round_at(rounded, draws, alpha))
        yield at_most(load, 3, what="the fullest interval's load")


@_broadcast(source=WRITTEN, standing="open", max_jobs=14, max_weight=64)
def broadcast_speed_24(run: PaperRun) -> Comparison:
    """When the repaired rounding starts from the LP's optimum, FIT can shrink by 6: speed 24."""
    sent = run.best
    check_fit(sent.rounded, sent.pseudo, fit(sent.rounded, sent.pseudo, Fraction(6)))
    return maximal_load_at_most(run, 6)


def _ladder(levels: int) -> Instance:
    """Return two pages of each size 2, 4, ..., L and one of size 1, wanted at 0 and at L / 2."""
    sizes = [2 ** (rung // 2) for rung in range(2 * levels + 1, 0, -1)]
    return Instance(
        Job(page=f"p{page}", duration=size, release_date=release)
        for page, size in enumerate(sizes, 1)
        for release in (0, sizes[0] // 2)
    )


@claim(
    source=WRITTEN,
    standing="refuted",
    objective="broadcast",
    family=_ladder,
    parameters={"levels": range(1, 7)},
)
def broadcast_speed_24_any_solution(jobs: Instance) -> Comparison:
    """When the repaired rounding starts from any feasible solution, FIT can shrink by 6."""
    problem = reduce(jobs, OBJECTIVES["broadcast"]).problem
    rounded = round_sizes(problem, 2)
    length = max(rounded.size)
    whole, pieces = 8 * length**2, []
    # Just over a quarter of each page goes into [L, 2 L), so that both of a size may round there.
    for job in range(0, len(rounded), 2):
        size, far = rounded.size[job], 8 * length * (job + 2)
        mass = (2 * length + 1) * size if size > 1 else 1
        pieces += [Piece(job, at, at + size, mass) for at in range(length, 2 * length, size)]
        pieces.append(Piece(job, far, far + size, whole - mass * length // size))
    pages = rounded.part(range(0, len(rounded), 2))
    as_jobs = tuple(piece._replace(job=piece.job // 2) for piece in pieces)
    check_fractional(pages, FractionalSchedule(whole, as_jobs))
    sent = round_broadcasts(problem, rounded, FractionalSchedule(whole, tuple(pieces)), set())
    load = fullest_maximal_job(sent.workload.rounded, sent.pseudo)
    return at_most(load, 6, what="the load under a maximal job")

"""Section 3.3: broadcast."""

from collections.abc import Iterator

from minsum.claims.as_written.given import rounded_as_given
from minsum.claims.catalogue.common import about_any_solution
from minsum.claims.loads import fullest_interval
from minsum.claims.outcomes import Comparison, at_most
from minsum.claims.pouring import pour
from minsum.claims.runs import Run
from minsum.core.lemmas.values import Draw, FractionalSchedule
from minsum.paper.alpha import all_draws, round_at

SOURCE = "Section 3.3"


@about_any_solution(source=SOURCE, standing="refuted", objective="broadcast", max_weight=1)
def broadcast_rounded_per_page(run: Run) -> Iterator[Comparison]:
    """Lemma 6's volume bound holds when a page is sent each time its own mass passes alpha."""
    # With one whole broadcast poured for each request, every request is served.
    rounded = rounded_as_given(run.jobs)
    fractional = pour(rounded, run.delays)
    draws: list[Draw] = []
    for page in dict.fromkeys(run.jobs.page):
        pieces = tuple(piece for piece in fractional.pieces if run.jobs.page[piece.job] == page)
        draws += all_draws(rounded, FractionalSchedule(fractional.denominator, pieces))
    for alpha in range(fractional.denominator):
        load = fullest_interval(rounded, round_at(rounded, draws, alpha))
        yield at_most(load, 3, what="the fullest interval's load")

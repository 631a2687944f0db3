"""The introduction: why the time-indexed LP needs a second bound on flow time."""

from collections.abc import Iterator

from minsum.claims.as_written.time_indexed import time_indexed_bound
from minsum.claims.exact import optimum
from minsum.claims.families import generate
from minsum.claims.outcomes import Comparison, at_most
from minsum.claims.statement import claim
from minsum.core.model import Instance


def _family(size: int) -> Instance:
    # With fewer periods, it is cheaper to keep all big jobs waiting until the small ones cease.
    return generate("introduction", size=size, periods=size)


@claim(source="Section 1", standing="holds", family=_family, parameters={"size": range(2, 10, 2)})
def plain_lp_gap(jobs: Instance, size: int) -> Iterator[Comparison]:
    """With big jobs of size L among unit jobs, over a time T, the plain time-indexed LP costs at
    most 1.5 T and the optimum at least L T / 8."""
    duration = 2 * size * size
    plain = time_indexed_bound(jobs, with_blocking=False)
    yield at_most(plain, 3 * duration // 2, what="the plain LP's value")
    yield at_most(size * duration // 8, optimum(jobs), what="L T / 8")


@claim(source="Section 1.1", standing="holds", max_duration=8, calls_solver=True)
def blocking_bound(jobs: Instance) -> Comparison:
    """The time-indexed LP is still a lower bound once it averages in the wait behind a larger
    job."""
    value = time_indexed_bound(jobs, with_blocking=True)
    return at_most(value, optimum(jobs, objective="flow"), what="the LP's value")

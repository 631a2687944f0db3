"""Theorem 11, in closed form. A case is k = 1/epsilon; it is shown by the scaled-down instance."""

from collections.abc import Iterator
from fractions import Fraction
from functools import partial

from minsum.claims.construction import Construction, written_batches, written_share, written_size
from minsum.claims.families import generate
from minsum.claims.outcomes import Comparison, at_most
from minsum.claims.statement import claim
from minsum.core.errors import Rejected
from minsum.core.model import Instance


def _scaled_down(k: int) -> Instance:
    return generate("theorem-11", k=k, size=written_batches(k) + 1)


_about_k = partial(claim, family=_scaled_down, parameters={"k": range(2, 66, 2)})


@_about_k(source="Theorem 11, repaired", standing="holds")
def theorem_11_feasible(k: int) -> bool:
    """With one batch more, and whole batch sizes and release dates, the fractional solution is
    feasible."""
    return Construction.in_full(k).is_feasible()


@_about_k(source="Theorem 11, repaired", standing="holds")
def theorem_11_value(k: int) -> Comparison:
    """Its value is at most L^2 / epsilon."""
    construction = Construction.in_full(k)
    return at_most(construction.lp_value() / construction.size**2, k, what="the value over L^2")


@_about_k(source="Theorem 11, repaired", standing="holds")
def theorem_11_gap(k: int) -> Iterator[Comparison]:
    """From k = 4 on, at speed 2 - epsilon the big job displaces work of epsilon^2 L / 2 - 1 or more
    from any batch, so every schedule costs at least epsilon^2 L^3 / 4."""
    if k > 2:
        construction = Construction.in_full(k)
        unit = Fraction(construction.size, k * k)
        yield at_most(unit / 2 - 1, construction.overflow(), what="epsilon^2 L / 2 - 1")
        floor = unit * construction.size**2 / 4
        yield at_most(floor, construction.least_flow(), what="epsilon^2 L^3 / 4")


@_about_k(source="Theorem 11", standing="refuted")
def theorem_11_mass(k: int) -> Comparison:
    """The fractional solution runs all of the big job."""
    mass = sum(written_share(k, batch + 1) for batch in range(written_batches(k)))
    return at_most(1 - mass, 0, what="the mass that is missing")


@_about_k(source="Theorem 11", standing="refuted")
def theorem_11_whole_batches(k: int) -> None:
    """Each medium batch has a whole number of jobs."""
    for batch in range(1, written_batches(k) + 1):
        if (count := written_size(k) * (1 - written_share(k, batch))).denominator > 1:
            raise Rejected(f"batch {batch} has {count} jobs")


@_about_k(source="Theorem 11", standing="refuted")
def theorem_11_tiny_batch(k: int) -> Comparison:
    """No tiny job arrives while a medium batch and the big job's share fill the machine."""
    size, last = written_size(k), written_batches(k)
    medium = (last - 1) * size**2, (last - 1) * size**2 + size
    tiny = (last - 1) * size**2, size**3
    shared = min(medium[1], tiny[1]) - max(medium[0], tiny[0])
    return at_most(shared, 0, what="the time that the last two batches share")


@_about_k(source="Theorem 11", standing="refuted")
def theorem_11_lightest_batch(k: int) -> Comparison:
    """The last medium batch is the lightest, so the big job displaces least there."""
    counts = [
        written_size(k) * (1 - written_share(k, batch + 1)) for batch in range(written_batches(k))
    ]
    return at_most(counts[-1], min(counts), what="the size of the last batch")

"""Assemble certificates for minsum's own results. A rejection here is a bug in minsum."""

from collections.abc import Iterator
from contextlib import contextmanager
from fractions import Fraction

from minsum.core.certificate import Certificate, Result, Section
from minsum.core.errors import CheckFailed, Rejected
from minsum.core.feasibility import check_schedule
from minsum.core.problem import Reduction
from minsum.core.schedule import Schedule
from minsum.core.verify import Established, verify
from minsum.core.witnesses.base import Witness
from minsum.toolkit.provenance import about


@contextmanager
def own_work(check: str) -> Iterator[None]:
    """Report a rejection of something that minsum made as a failure of the named check."""
    try:
        yield
    except Rejected as rejection:
        raise CheckFailed(check, str(rejection)) from rejection


def costed(reduction: Reduction, schedule: Schedule, ratio: Fraction | None = None) -> Result:
    """Return the schedule with the cost that the core finds for it."""
    with own_work("schedule"):
        cost = check_schedule(reduction.instance, reduction.objective, schedule)
    return Result(schedule, Fraction(cost), ratio)


def certificate_for(
    reduction: Reduction, sections: tuple[Section, ...], refutation: Witness | None = None
) -> Certificate:
    """Return a certificate of the present version. It is not verified yet."""
    jobs, objective = reduction.instance, reduction.objective.name
    return Certificate(jobs.digest, objective, sections, refutation, jobs.names, about(jobs))


def certify(reduction: Reduction, *sections: Section) -> tuple[Certificate, Established]:
    """Return a certificate that `verify` has accepted, and what it established."""
    certificate = certificate_for(reduction, sections)
    with own_work("certificate"):
        return certificate, verify(reduction.instance, certificate)

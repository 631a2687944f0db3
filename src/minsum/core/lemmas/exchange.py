"""Section 3.2's exchange: no throughput is lost, and only whole jobs are interrupted."""

from itertools import groupby

from minsum.core.errors import CheckFailed
from minsum.core.lemmas.relaxation import lp_value
from minsum.core.lemmas.values import (
    FractionalSchedule,
    RoundedInstance,
    job_masses,
    pieces_by_size,
)
from minsum.core.numbers import show

NAME = "laminar exchange"


def check_exchange(
    rounded: RoundedInstance, before: FractionalSchedule, after: FractionalSchedule
) -> str:
    if (new := lp_value(rounded, after)) > (old := lp_value(rounded, before)):
        raise CheckFailed(NAME, f"the weight of late jobs rose from {show(old)} to {show(new)}")
    masses, whole = job_masses(rounded, after), after.denominator
    for pieces in pieces_by_size(rounded, after).values():
        started: set[int] = set()
        for job, run in groupby(pieces, key=lambda piece: piece.job):
            if job in started and masses[job] < whole:
                found = f"{rounded.label(job)} of mass {masses[job]}/{whole}"
                raise CheckFailed(NAME, f"{found} resumes at {next(run).start}")
            started.add(job)
    return NAME

"""The first tolls for jobs: where their pieces lie, and how steep they may get."""

import numpy as np

from minsum.solver.bounds.prices.tables import (
    CAP,
    DUE,
    DURATION,
    EXCESS,
    GAIN,
    KNOT,
    RATE,
    RELEASE,
    WEIGHT,
    Reals,
)

_MOST_PIECES = 14
_NEAR = 4
"""A piece of up to this many durations may be steeper than the cost, since prices change too."""


def no_tolls(jobs: Reals) -> Reals:
    tolls = np.zeros((EXCESS + 1, len(jobs)))
    tolls[KNOT] = jobs[:, RELEASE] + jobs[:, DURATION]
    return tolls


def first_tolls(jobs: Reals, is_step: bool, cheapest: Reals, *, is_fine: bool) -> Reals:
    """Return tolls that charge what a job's cost exceeds its `cheapest` run by, price included.

    In its first, brief piece a toll can jump. The others grow until they span the longest job.
    """
    size, weight = jobs[:, DURATION, None], jobs[:, WEIGHT, None]
    usual, longest = float(np.median(size)), float(size.max())
    moments = jobs[:, RELEASE, None] + size
    instant = np.ceil(max(usual / 1000, moments.max() / 2**40))
    shortest, growth = (usual / 6, 1.6) if is_fine else (usual / 2, 3)
    count = 1 + int(np.ceil(np.log(longest / shortest) / np.log(growth)))
    later = np.geomspace(longest, shortest, min(count, _MOST_PIECES)).round()
    delays = np.unique(np.r_[0, instant, later[later > 2 * instant]])
    knots, on_time = moments + delays, jobs[:, DUE, None] - size
    # The toll should turn where the cost does.
    rows = np.flatnonzero((on_time > knots[:, [1]]) & (on_time < knots[:, [-1]]))
    before = (knots[rows] < on_time[rows]).sum(axis=1) - 1
    low, high = knots[rows, before], knots[rows, before + 1]
    is_nearer = (on_time[rows, 0] - low < (high - low) / 3) | (before == len(delays) - 2)
    knots[rows, before + 1 - (is_nearer & (before > 1))] = on_time[rows, 0]

    lengths = np.diff(knots, append=np.inf)
    tolls = np.zeros((EXCESS + 1, *knots.shape))
    tolls[KNOT], tolls[GAIN] = knots, 0.3
    is_near = lengths <= _NEAR * np.maximum(size, usual)
    tolls[CAP] = np.where(is_near | is_step, np.inf, weight * (knots >= on_time))
    tolls[CAP, :, -1] = 0
    if not is_step:
        is_dear = weight * (knots - on_time) >= cheapest[:, None]
        tolls[RATE] = np.minimum(tolls[CAP], 0.9 * weight * is_dear)
    return tolls.reshape(EXCESS + 1, -1)

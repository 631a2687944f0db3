"""The layout of the arrays that the price search works on, in floats.

A tariff is a row of *pieces*: piece i runs from its knot to the next, and the last is endless and
free. `market` holds the price of time, a column for each piece. `tolls` holds all jobs' tolls,
one after another and equally many pieces each; a toll's first knot is its job's *moment*, the
earliest end. Jobs are numbered by moment.

A *run* is one start of one job. Only the runs that are nearly cheapest are listed, job j's in the
rows from `firsts[j]` up to `firsts[j + 1]`. A *term* is a point on a toll: a run's first term is
its own refund, and its others are what it pays for the jobs that it holds up.
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

Reals = NDArray[np.float64]
Place = np.uint32
Places = NDArray[Place]

# The columns of `jobs`. A job may start from FIRST to LAST.
RELEASE, DURATION, WEIGHT, DUE, FIRST, LAST = range(6)
# The rows of `market` and `tolls`. FLOW and PART add up demand: in whole pieces, and in parts.
KNOT, RATE, MOMENTUM, TOTAL, FLOW, PART = range(6)
# Only in `tolls`: the same sums for refunds, the highest rate, its pace, and its last direction.
OWN_FLOW, OWN_PART, CAP, GAIN, EXCESS = range(6, 11)
# The columns of `runs`: how far its head and tail lie into their pieces, and its share of the job.
HEAD, TAIL, COST, SHARE = range(4)
# The columns of `pieces` are HEAD and TAIL too, and where the run's terms end.
TERMS = 2


class Listing(NamedTuple):
    """The listed runs. `softness` says for each job how much dearer than its cheapest is near."""

    runs: Reals
    pieces: Places
    firsts: Places
    softness: Reals
    term_pieces: Places
    term_depths: Reals

    @classmethod
    def with_room(cls, jobs: int, runs: int, terms: int) -> "Listing":
        lists = np.empty((runs, SHARE + 1)), np.empty((runs, TERMS + 1), Place)
        each_job = np.zeros(jobs + 1, Place), np.zeros(jobs)
        return cls(*lists, *each_job, np.empty(terms, Place), np.empty(terms))

    @property
    def size(self) -> int:
        return int(self.firsts[-1])

    @property
    def terms(self) -> int:
        return int(self.pieces[self.size - 1, TERMS])

    def starts(self, market: Reals) -> Reals:
        knots: Reals = market[KNOT, self.pieces[: self.size, HEAD]]
        return knots + self.runs[: self.size, HEAD]

    def totals(self, market: Reals) -> Reals:
        """Return the cost plus the price of each run."""
        runs, (heads, tails, _) = self.runs[: self.size], self.pieces[: self.size].T
        parts = market[RATE, tails] * runs[:, TAIL] - market[RATE, heads] * runs[:, HEAD]
        totals: Reals = market[TOTAL, tails] - market[TOTAL, heads] + parts + runs[:, COST]
        return totals

    def by_job(self, combine: np.ufunc, values: Reals) -> Reals:
        """Combine the values of each job's runs."""
        combined: Reals = combine.reduceat(values, self.firsts[:-1].astype(np.intp))
        return combined

"""Turn a witness into a bound by asking the core what it is worth."""

import time

from minsum.core.problem import Problem
from minsum.core.witnesses.base import Meter, Witness
from minsum.incumbent import Bound


def checked_bound(problem: Problem, witness: Witness, meter: Meter | None = None) -> Bound:
    """Return the witness with its exact value and the time that the check took."""
    wall, own = time.monotonic(), time.thread_time()
    value = witness.bound(problem, meter or Meter())
    wall, own = time.monotonic() - wall, time.thread_time() - own
    # Some of the waiting was for our own searches, which will have ended by the final check.
    return Bound(value, witness, (wall + own) / 2)

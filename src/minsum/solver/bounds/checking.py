"""Turn a witness into a bound by asking the core what it is worth."""

import time

from minsum.core.problem import Problem
from minsum.core.witnesses.base import Meter, Witness
from minsum.solver.incumbent import Bound


def checked_bound(problem: Problem, witness: Witness, meter: Meter | None = None) -> Bound:
    """Return the witness with its exact value and the processor time that the check took."""
    started = time.thread_time()
    value = witness.bound(problem, meter or Meter())
    return Bound(value, witness, time.thread_time() - started)

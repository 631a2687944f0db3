"""Section 4's positive result, and the earlier one with a machine for each size."""

from fractions import Fraction

from minsum.claims.catalogue.common import (
    about_any_solution,
    assume_fractional,
    maximal_load_at_most,
)
from minsum.claims.outcomes import Comparison
from minsum.claims.runs import Run


@about_any_solution(
    source="Section 4", standing="refuted", max_weight=1, parameters={"beta": range(8, 17, 8)}
)
def many_machines_volume(run: Run) -> Comparison:
    """On a machine whose sizes are powers of beta = 1/epsilon, a job and those under it in the
    pseudo-schedule fit its interval at speed 1 + 3 epsilon."""
    assume_fractional(run)
    return maximal_load_at_most(run, 1 + Fraction(3, run.beta))

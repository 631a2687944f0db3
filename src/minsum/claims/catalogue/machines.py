"""Section 4's positive result, and the earlier one with a machine for each size."""

from fractions import Fraction

from minsum.api.augmenting import augment
from minsum.claims.catalogue.common import (
    about_any_solution,
    assume_fractional,
    keeps_promise,
    maximal_load_at_most,
)
from minsum.claims.outcomes import Comparison
from minsum.claims.runs import PaperRun
from minsum.claims.statement import claim
from minsum.paper.many_machines.classes import Precision


@about_any_solution(
    source="Section 4", standing="refuted", max_weight=1, parameters={"beta": range(8, 17, 8)}
)
def many_machines_volume(run: PaperRun) -> Comparison:
    """On a machine whose sizes are powers of beta = 1/epsilon, a job and those under it in the
    pseudo-schedule fit its interval at speed 1 + 3 epsilon."""
    assume_fractional(run)
    return maximal_load_at_most(run, 1 + Fraction(3, run.beta))


@claim(
    source="Section 4, repaired",
    standing="holds",
    max_duration=40,
    parameters={"k": range(1, 5)},
)
def many_machines(run: PaperRun, k: int) -> Comparison:
    """With two machines for each group of classes, speed 1 + 1/k keeps a ratio of 2."""
    margin = Fraction(1, k)
    guarantee = augment(run.jobs, "flow", "many-machines", epsilon=margin)
    machines = 2 * Precision.within(margin).groups
    return keeps_promise(guarantee, run.optimum, machines=machines, speed=1 + margin, ratio=2)


@claim(source="Section 1, the baseline", standing="holds")
def size_classes(run: PaperRun) -> Comparison:
    """With a machine of speed 1 for each size class, the ratio that the result states is true of
    the optimum."""
    guarantee = augment(run.jobs, "flow", "size-classes")
    classes = len(set(run.rounded.size))
    return keeps_promise(guarantee, run.optimum, machines=classes, speed=1, ratio=guarantee.ratio)

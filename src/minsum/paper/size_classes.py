"""The baseline of section 1: a machine of speed 1 for each size class. It promises no ratio."""

from fractions import Fraction
from math import ceil

from minsum.core.lemmas.groups import check_class_machine
from minsum.core.lemmas.values import Slot
from minsum.core.problem import Reduction
from minsum.paper.conclusion import conclude
from minsum.paper.options import Options
from minsum.paper.pictures import stage_pictures
from minsum.paper.theorems import trace
from minsum.results import Guarantee
from minsum.toolkit.own_work import costed
from minsum.toolkit.placing import earliest_starts, replay

RATIO_STEPS = 1000


def size_class_guarantee(reduction: Reduction, options: Options) -> Guarantee:
    """Run each class in the order of Theorem 1's pseudo-schedule, and state the ratio reached."""
    problem, run, speed = reduction.problem, trace(reduction, options), Fraction(1)
    classes: dict[int, list[Slot]] = {size: [] for size in sorted(set(run.rounded.size))}
    for period, (outcome,) in zip(run.periods, run.outcomes, strict=True):
        for job, start in sorted(outcome.pseudo, key=lambda slot: slot.start):
            classes[period.rounded.size[job]].append(Slot(period.jobs[job], start))

    passed, lanes = set(run.passed), []
    for slots in classes.values():
        lanes.append([slot.job for slot in slots])
        starts = earliest_starts(problem, lanes[-1:], speed)
        runs = [(job, 2 * start, 2 * (start + problem.duration[job])) for job, _, start in starts]
        passed.add(check_class_machine(run.rounded, tuple(slots), runs))

    cost = costed(reduction, replay(reduction, lanes)).cost
    bound = reduction.in_user_units(run.bound)
    return conclude(
        reduction,
        method=options.method,
        theorem=None,
        lanes=lanes,
        speed=speed,
        ratio=Fraction(ceil(RATIO_STEPS * cost / bound), RATIO_STEPS) if bound else Fraction(1),
        witness=run.witness,
        expected_bound=run.bound,
        passed=passed,
        notes=["This method promises no ratio in advance; the one stated is what it reached."],
        stages=stage_pictures(reduction, run)[:2],
    )

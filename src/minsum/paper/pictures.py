"""A run's stages as bars in the user's units, for the report."""

from minsum.core.numbers import quotient
from minsum.core.problem import Reduction
from minsum.paper.pipeline import Trace
from minsum.results import Bar, StagePicture

MOST_JOBS = 20_000


def stage_pictures(reduction: Reduction, trace: Trace) -> tuple[StagePicture, ...]:
    if len(trace.rounded) > MOST_JOBS:
        return ()
    size_class = {size: rank for rank, size in enumerate(sorted(set(trace.rounded.size)))}
    origin = quotient(reduction.origin, reduction.instance.time_scale)
    half_tick = reduction.tick / (2 * reduction.instance.time_scale)

    def bar(name: str, size: int, start: float, end: float, share: float, role: str = "") -> Bar:
        return Bar(name, start * half_tick, end * half_tick, size_class[size], share, role)

    fractional: list[Bar] = []
    for period in trace.periods:
        names, sizes = period.rounded.names, period.rounded.size
        for job, start, end, mass in period.fractional.pieces:
            share = mass * sizes[job] / (period.fractional.denominator * (end - start))
            fractional.append(bar(names[job], sizes[job], start, end, share))
    stages = [StagePicture("LP solution", origin, tuple(fractional))]

    for machine in range(len(trace.lanes)):
        pseudo: list[Bar] = []
        fitted: list[Bar] = []
        for outcome in (machines[machine] for machines in trace.outcomes):
            names, sizes = outcome.workload.rounded.names, outcome.workload.rounded.size
            scale = outcome.fitted.shrink.numerator
            for job, start in outcome.pseudo:
                pseudo.append(bar(names[job], sizes[job], start, start + sizes[job], 1.0))
            for job, start, end, role in outcome.fitted.runs:
                fitted.append(bar(names[job], sizes[job], start / scale, end / scale, 1.0, role))
        where = f", machine {machine}" if len(trace.lanes) > 1 else ""
        stages.append(StagePicture(f"Pseudo-schedule{where}", origin, tuple(pseudo)))
        stages.append(StagePicture(f"FIT{where}", origin, tuple(fitted)))
    return tuple(stages)

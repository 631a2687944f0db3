"""Section 3.2's LP, which forbids a slot that covers another job's whole window."""

from collections.abc import Hashable
from fractions import Fraction

from minsum.claims.as_written.given import horizon_of, rounded_as_given
from minsum.claims.as_written.programs import WrittenProgram
from minsum.core.model import Instance
from minsum.core.numbers import round_up


def allowed_slots(jobs: Instance) -> list[list[int]]:
    """Return the starts, in doubled time, at which the LP may run each job."""
    sizes, horizon = rounded_as_given(jobs).size, horizon_of(jobs)
    windows = [
        (2 * release, horizon if due is None else 2 * due)
        for release, due in zip(jobs.release, jobs.due, strict=True)
    ]
    return [
        [
            start
            for start in range(round_up(release, size), min(due, horizon) - size + 1, size)
            if not any(
                start <= opens and closes <= start + size
                for opens, closes in windows[:job] + windows[job + 1 :]
            )
        ]
        for job, (size, (release, due)) in enumerate(zip(sizes, windows, strict=True))
    ]


def most_on_time(jobs: Instance) -> Fraction:
    """Return the LP's value: the weight of the jobs that it runs by their due dates."""
    sizes = rounded_as_given(jobs).size
    program: WrittenProgram[tuple[int, int]] = WrittenProgram()
    for job, starts in enumerate(allowed_slots(jobs)):
        for start in starts:
            rows: list[Hashable] = [("job", job), *range(start, start + sizes[job])]
            program.add((job, start), -jobs.weight[job], dict.fromkeys(rows, 1))
    return -program.solve().value / jobs.weight_scale

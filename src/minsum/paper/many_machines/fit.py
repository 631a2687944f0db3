"""FIT on two machines that are barely faster than the LP's.

Rounding can put one job of each class more into an interval than the LP has there, which nearly
doubles its volume. So the second machine takes that excess: the maximal job, and each class's first
early and last late job. What remains is within the LP's own volume.
"""

from bisect import bisect_left
from fractions import Fraction
from itertools import groupby
from typing import NamedTuple

from minsum.core.lemmas.values import Fitted, FittedSchedule, PseudoSchedule, Role, RoundedInstance


class Extent(NamedTuple):
    start: int
    end: int
    job: int


def nested_spans(rounded: RoundedInstance, pseudo: PseudoSchedule) -> list[Extent]:
    """Trim each slot clear of the smaller ones across its ends. Return the spans in preorder."""
    spans: list[Extent] = []
    by_size = sorted(pseudo, key=lambda slot: rounded.size[slot.job])
    for size, slots in groupby(by_size, key=lambda slot: rounded.size[slot.job]):
        outer = [family[0] for family in _families(spans)]
        for job, start in slots:
            first, last = _across(outer, start), _across(outer, start + size)
            spans.append(
                Extent(first.end if first else start, last.start if last else start + size, job)
            )
        spans.sort(key=lambda span: (span.start, -span.end))
    return spans


def _across(disjoint: list[Extent], time: int) -> Extent | None:
    at = bisect_left(disjoint, time, key=lambda span: span.start)
    return disjoint[at - 1] if at and disjoint[at - 1].end > time else None


def _families(preorder: list[Extent]) -> list[list[Extent]]:
    """Return each maximal span followed by those inside it."""
    families: list[list[Extent]] = []
    for span in preorder:
        if not families or span.start >= families[-1][0].end:
            families.append([])
        families[-1].append(span)
    return families


def fit_on_two(
    rounded: RoundedInstance, pseudo: PseudoSchedule, shrink: Fraction
) -> tuple[FittedSchedule, ...]:
    """Return the machine of the maximal jobs, then the other."""
    scale, per, size = shrink.numerator, shrink.denominator, rounded.size
    machines: tuple[list[Fitted], ...] = [], []

    def pack(runs: list[Fitted], jobs: list[int], time: int, role: Role) -> int:
        for job in jobs:
            runs.append(Fitted(job, time, time + size[job] * per, role))
            time += size[job] * per
        return time

    for maximal, *others in _families(nested_spans(rounded, pseudo)):
        postorder = sorted(others, key=lambda span: (span.end, -span.start))
        early = [span.job for span in postorder if rounded.release[span.job] < maximal.start]
        late = [span.job for span in others if rounded.release[span.job] >= maximal.start]
        excess = {*{size[job]: job for job in reversed(early)}.values()}
        excess.update({size[job]: job for job in late}.values())
        for runs, takes_excess in zip(machines, (True, False), strict=True):
            front, back = (
                [job for job in jobs if (job in excess) == takes_excess] for jobs in (early, late)
            )
            free = pack(runs, front, maximal.start * scale, "early")
            pack(runs, [maximal.job] if takes_excess else [], free, "maximal")
            pack(runs, back, maximal.end * scale - per * sum(size[job] for job in back), "late")
    return tuple(FittedSchedule(shrink, tuple(runs)) for runs in machines)

"""From the LP's mass for each page to broadcasts: windows, matching, and FIT with copies."""

from bisect import bisect_left
from dataclasses import dataclass
from fractions import Fraction
from itertools import accumulate

from minsum.core.lemmas.broadcast import broadcast_value, check_broadcasts
from minsum.core.lemmas.fitting import check_fit
from minsum.core.lemmas.relaxation import check_fractional
from minsum.core.lemmas.values import (
    FractionalSchedule,
    Piece,
    PseudoSchedule,
    RoundedInstance,
    Slot,
)
from minsum.core.lemmas.volume import check_pseudo_schedule
from minsum.core.lemmas.waiting import check_waits
from minsum.core.problem import Problem
from minsum.paper.broadcast.relaxation import requests_by_page
from minsum.paper.fit import fit, maximal_groups, shrink_factor
from minsum.paper.matching import match
from minsum.paper.program import blocking_costs
from minsum.paper.recipes import Workload
from minsum.paper.roundings import Fitting

LOSS = 2
"""The LP's solution is doubled, and its value with it."""


def broadcast_shrink(beta: int) -> Fraction:
    """Allow for the doubled volume with its excess, all sent twice but the maximal broadcast."""
    return 2 * (1 + shrink_factor(beta)) - 1


@dataclass(frozen=True)
class Batches:
    """Broadcasts as jobs: job i of `rounded` is the last of the requests `served[i]`."""

    served: list[list[int]]
    rounded: RoundedInstance

    @classmethod
    def of(cls, requests: RoundedInstance, served: list[list[int]]) -> "Batches":
        return cls(served, requests.part([batch[-1] for batch in served]))

    @property
    def leaders(self) -> tuple[int, ...]:
        return tuple(batch[-1] for batch in self.served)

    def spread(self, values: dict[int, int]) -> list[int]:
        """Return, for each request in turn, the value that its batch has."""
        by_request = {job: values[at] for at, batch in enumerate(self.served) for job in batch}
        return [by_request[job] for job in range(len(by_request))]


def round_broadcasts(
    problem: Problem, rounded: RoundedInstance, fractional: FractionalSchedule, passed: set[str]
) -> Fitting:
    """Round one busy period, with Lemmas 3, 6, 8 and 9 checked on the way."""
    page = problem.page or ()
    value = broadcast_value(rounded, page, fractional)
    windows, doubled = cut_windows(problem, rounded, fractional)
    passed.add(check_fractional(windows.rounded, doubled, LOSS))

    slots = _match_windows(rounded, windows, doubled)
    leaders = windows.leaders
    by_leader = tuple(Slot(leaders[window], start) for window, start in slots)
    passed.add(check_pseudo_schedule(windows.rounded, slots, LOSS))
    passed.add(check_broadcasts(rounded, page, by_leader, windows.spread(dict(enumerate(leaders)))))

    copies, pseudo = early_and_late(rounded, windows, slots)
    fitted = fit(copies.rounded, pseudo, broadcast_shrink(rounded.beta))
    passed.add(check_fit(copies.rounded, pseudo, fitted))
    scaled = copies.spread({run.job: run.end for run in fitted.runs})
    ends = [Fraction(end, fitted.shrink.numerator) for end in scaled]
    passed.add(check_waits(rounded, windows.spread(dict(slots)), ends, LOSS * value))
    waits = zip(rounded.weight, rounded.release, ends, strict=True)
    cost = Fraction(sum(weight * (end - release) for weight, release, end in waits))
    return Fitting(Workload(copies.leaders, copies.rounded, ()), None, pseudo, fitted, cost)


def cut_windows(
    problem: Problem, rounded: RoundedInstance, fractional: FractionalSchedule
) -> tuple[Batches, FractionalSchedule]:
    """Cut each page's doubled mass into units, and give a request the first wholly after it."""
    whole = fractional.denominator
    by_page: dict[int, list[Piece]] = {}
    for piece in sorted(fractional.pieces, key=lambda piece: piece.start):
        by_page.setdefault((problem.page or ())[piece.job], []).append(piece)
    served: list[list[int]] = []
    cut: list[Piece] = []
    for first, requests in requests_by_page(problem).items():
        pieces = by_page[(problem.page or ())[first]]
        before = [0, *accumulate(LOSS * piece.mass for piece in pieces)]
        windows: dict[int, list[int]] = {}
        for job in requests:
            missed = before[bisect_left(pieces, rounded.release[job], key=lambda p: p.start)]
            windows.setdefault(missed + -missed % whole, []).append(job)
        for low, batch in windows.items():
            for at in range(bisect_left(before, low + 1) - 1, bisect_left(before, low + whole)):
                mass = min(before[at + 1], low + whole) - max(before[at], low)
                cut.append(Piece(len(served), pieces[at].start, pieces[at].end, mass))
            served.append(batch)
    return Batches.of(rounded, served), FractionalSchedule(whole, tuple(cut))


def _match_windows(
    rounded: RoundedInstance, windows: Batches, doubled: FractionalSchedule
) -> PseudoSchedule:
    blocking = {size: blocking_costs(rounded, size) for size in set(rounded.size)}

    def cost_of(window: int, start: int, end: int) -> int:
        waits = sum(rounded.cost(job, end) for job in windows.served[window])
        return waits + blocking[windows.rounded.size[window]][start]

    return match(windows.rounded, doubled, cost_of)


def early_and_late(
    rounded: RoundedInstance, windows: Batches, slots: PseudoSchedule
) -> tuple[Batches, PseudoSchedule]:
    """Split each window under a maximal one by whether its requests came before that began."""
    served: list[list[int]] = []
    copies: list[Slot] = []
    for maximal, *others in maximal_groups(windows.rounded, slots):
        parts = [(windows.served[maximal.job], maximal.start)]
        for window, start in others:
            batch = windows.served[window]
            early = bisect_left(batch, maximal.start, key=rounded.release.__getitem__)
            parts += [(batch[:early], start), (batch[early:], start)]
        for batch, start in parts:
            if batch:
                copies.append(Slot(len(served), start))
                served.append(batch)
    return Batches.of(rounded, served), tuple(copies)

"""First orders for a workshop: whenever the machine is free, run the most urgent job that may."""

import math
from collections.abc import Iterator, Sequence
from heapq import heapify, heappop, heappush

from minsum.solver.incumbent import Incumbent
from minsum.solver.workshop.orders import offer, workshop_of
from minsum.solver.workshop.windows import Flow, Windows


def offer_dispatched(incumbent: Incumbent) -> None:
    """Try a rule for due dates and one for weights. Both may miss a hard time."""
    workshop = workshop_of(incumbent)
    windows = Windows(workshop)
    delays = [
        p / w if w else math.inf for p, w in zip(workshop.duration, workshop.weight, strict=True)
    ]
    for urgency in (workshop.due, delays):
        offer(incumbent, dispatched(windows, urgency))


def dispatched(windows: Windows, urgency: Sequence[float]) -> Iterator[int]:
    """Yield the jobs, those with a latest end first, and otherwise the least `urgency` first."""
    flow = Flow(windows)
    return flow.run_all(_chosen(windows, flow, urgency))


def _chosen(windows: Windows, flow: Flow, urgency: Sequence[float]) -> Iterator[int]:
    waits, fixed = [len(before) for before in windows.workshop.rules.after], set(windows.fixed)
    heapify(coming := [(windows.opens[job], job) for job, count in enumerate(waits) if not count])
    queue: list[tuple[float, float, int]] = []
    while coming or queue:
        now = flow.free if queue else max(flow.free, coming[0][0])
        while coming and coming[0][0] <= now:
            closes = windows.closes[job := heappop(coming)[1]]
            heappush(queue, (math.inf if closes is None else closes, urgency[job], job))
        if (job := heappop(queue)[2]) not in fixed:
            yield job
        for other in windows.successors[job]:
            waits[other] -= 1
            if not waits[other]:
                heappush(coming, (windows.opens[other], other))

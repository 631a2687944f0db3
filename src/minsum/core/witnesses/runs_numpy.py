"""The runs that routes are made of, and what they are worth, in tables."""

from collections.abc import Collection, Mapping, Sequence
from typing import NamedTuple

import numpy as np

from minsum.core.errors import Rejected
from minsum.core.witnesses.base import Meter
from minsum.core.witnesses.network_numpy import FAR, Numbers
from minsum.core.workshop.problem import Workshop


class Terms(NamedTuple):
    """Ending job j at row t is worth `scale` times its cost + `slopes[j]` * t - `credits[j]`."""

    scale: int
    slopes: Numbers
    credits: Numbers
    charge: int


class Runs:
    """Every way to run a job up to the horizon. Tables have a row for each tick from `origin`.

    `ends[t, j]` is the row at which job j ends if the machine is set up for it by row t, or else
    `beyond`, the last row. `omitted[j]` is the least that it costs if no route runs it.
    """

    def __init__(self, workshop: Workshop, horizon: int, meter: Meter) -> None:
        self.workshop, self.horizon, rules = workshop, horizon, workshop.rules
        calendar, duration, jobs = rules.calendar, workshop.duration, range(len(workshop))
        self.links = [(i, j) for j in jobs for i in rules.after[j] if duration[i] and duration[j]]
        opens, closes = workshop.opens, workshop.closes
        self.origin = min((opens[job] for job in jobs if duration[job]), default=horizon)
        if horizon < self.origin:
            raise Rejected(f"the horizon is {horizon}, before any job can start")
        self.beyond = beyond = horizon + 1 - self.origin
        meter.spend((len(jobs) + 1) * (beyond + 2) * (workshop.steps_to_end // 4))
        meter.hold((len(jobs) + 1) * (beyond + 2) * 200)
        times = range(self.origin, horizon + 2)
        clock = list(map(calendar.end_of, times))
        self.dearest = max((workshop.cost(job, clock[-1]) for job in jobs), default=0)
        if self.dearest >= FAR:
            raise Rejected("the costs are too large for a network of routes")
        self.ends = np.full((len(times), len(jobs)), beyond)
        self.costs = np.zeros_like(self.ends)
        self.omitted: list[int | None] = []
        for job, length in enumerate(duration):
            if not length:
                self.omitted.append(workshop.cost(job, workshop.ready[job]))
                continue
            last = horizon + 1 if (latest := closes[job]) is None else latest
            self.omitted.append(None if last <= horizon else workshop.cost(job, clock[-1]))
            starts = [max(time, opens[job]) for time in times]
            starts = [calendar.room(t, length) for t in starts] if rules.unbroken[job] else starts
            ends = [t + length - self.origin for t in starts if t + length <= min(last, horizon)]
            self.ends[: len(ends), job] = ends
            self.costs[:, job] = [workshop.cost(job, time) for time in clock]

    def terms(self, scale: int, multipliers: Sequence[int], link_prices: Sequence[int]) -> Terms:
        slopes, credits = [0] * len(multipliers), list(multipliers)
        for (before, job), price in zip(self.links, link_prices, strict=True):
            slopes[before], slopes[job] = slopes[before] + price, slopes[job] - price
            credits[job] -= price * self.workshop.duration[job]
        charge = sum(
            multiplier if cost is None else min(multiplier, scale * cost + slope * self.horizon)
            for multiplier, cost, slope in zip(multipliers, self.omitted, slopes, strict=True)
        )
        credits = [c - slope * self.origin for c, slope in zip(credits, slopes, strict=True)]
        largest = max(map(abs, [scale * (self.dearest + 1), *credits, *slopes]))
        if (largest + max(map(abs, [0, *slopes])) * self.beyond) * self.beyond >= FAR // 8:
            raise Rejected("the multipliers are too large for a network of routes")
        return Terms(scale, np.array(slopes, np.int64), np.array(credits, np.int64), charge)

    def memory_masks(self, memories: Mapping[int, Collection[int]]) -> Numbers:
        """Return four bit masks for each job: what it sets, keeps, forbids and needs."""
        count = len(self.workshop)
        sets, keeps, forbids, needs = masks = np.zeros((4, count), np.int64)
        for bit, (job, through) in enumerate(memories.items()):
            sets[job] = forbids[job] = 1 << bit
            keeps[list(through)] |= 1 << bit
        lasting = {job for job, through in memories.items() if len({job, *through}) == count}
        for before, job in self.links:
            forbids[before] |= sets[job]
            if before in lasting:
                needs[job] |= sets[before]
        return masks

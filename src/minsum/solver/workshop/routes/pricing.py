"""The multipliers and link prices as one point in space, which the bundle method can move."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from minsum.core.witnesses.routes import Memory, Sieve
from minsum.core.witnesses.runs_numpy import Runs, Terms
from minsum.solver.bounds.exact.kernels import Reals
from minsum.solver.workshop.orders import timed
from minsum.solver.workshop.routes.network import Route, SiftedNetwork
from minsum.toolkit.budget import Budget

_FINEST_SCALE = 10**6
_LINK_SPAN = 4
"""A link's coordinate is its price over so many mean durations."""
_KINSHIP, _NEIGHBOURHOOD = 4, 15


@dataclass(frozen=True, eq=False)
class Quote:
    """A point, the cheapest route there, and the direction in which the bound rises."""

    point: Reals
    route: Route
    slope: Reals


class Pricing:
    """A job's coordinate leaves out what its links cost where `order` has it.

    So moving the price of a link does not, by itself, tempt routes to repeat or omit a job.
    """

    def __init__(self, runs: Runs, order: Sequence[int]) -> None:
        workshop, count = runs.workshop, len(runs.workshop)
        self._runs, self._duration = runs, np.array(workshop.duration, np.float64)
        self._before, self._after = np.array(runs.links, np.int64).reshape(-1, 2).T
        self._span = _LINK_SPAN * self._duration.mean()
        self._usual = np.array([min(time, runs.horizon) for time in workshop.opens], np.float64)
        for job, _, end in timed(workshop, order):
            self._usual[job] = workshop.rules.calendar.worked(end)
        room = 2**54 // ((runs.dearest + 1) * runs.beyond * count)
        self.scale = max(1, min(_FINEST_SCALE, 10 ** (len(str(room)) - 1)))
        self._omitted = self.scale * np.array([np.inf if c is None else c for c in runs.omitted])
        self._largest = 4.0 * count * self.scale * (runs.dearest + 1)

    def start(self, cost: int) -> Reals:
        shares = 2 * self.scale * cost * self._duration / self._duration.sum()
        return np.concatenate([np.minimum(shares, self._omitted), np.zeros(len(self._before))])

    def metric(self) -> Reals:
        """Return how coordinates move together: jobs that run near each other share a price."""
        count, mean = len(self._duration), self._duration.mean()
        size, middle = self._duration / mean + 0.1, (self._usual - self._duration / 2) / mean
        nearness = np.exp(-np.abs(middle[:, None] - middle) / _NEIGHBOURHOOD)
        metric = np.eye(count + len(self._before))
        metric[:count, :count] = np.diag(size) + _KINSHIP * size[:, None] * nearness * size
        return metric

    def stage(self, point: Reals, memories: tuple[Memory, ...] = ()) -> Sieve:
        multipliers, prices = (tuple(map(int, each.tolist())) for each in self._stated(point)[:2])
        return Sieve(multipliers, prices, memories)

    def terms(self, point: Reals) -> Terms:
        stage = self.stage(point)
        return self._runs.terms(self.scale, stage.multipliers, stage.link_prices)

    def quote(self, network: SiftedNetwork, point: Reals, budget: Budget) -> Quote:
        count, before, after = len(self._duration), self._before, self._after
        point = point.clip(-self._largest, self._largest)
        point[count:] = point[count:].clip(0)
        multipliers, _, drift = self._stated(point)
        route = network.cheapest(self.terms(point), budget)
        is_charged = multipliers < self._omitted + drift * self._runs.horizon
        runs = np.bincount(route.jobs, minlength=count)
        ends = np.bincount(route.jobs, route.rows + float(self._runs.origin), count)
        ends = ends + self._runs.horizon * ~is_charged + self._usual * (is_charged - runs)
        early = (ends[before] - ends[after] + (runs * self._duration)[after]) / self._span
        early[(point[count:] == 0) & (early < 0)] = 0
        return Quote(point, route, np.concatenate([is_charged - runs, early]))

    def _stated(self, point: Reals) -> tuple[Reals, Reals, Reals]:
        """Return the multipliers, the link prices, and what those add to each job by the tick."""
        count = len(self._duration)
        prices = np.rint(point[count:] / self._span)
        drift = np.zeros(count)
        drift += np.bincount(self._before, prices, count) - np.bincount(self._after, prices, count)
        return np.rint(point[:count] + drift * self._usual), prices, drift

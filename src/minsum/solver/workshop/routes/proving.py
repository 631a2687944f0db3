"""Climb to good prices, sift with more memory, and climb again, until no route is left."""

from collections import deque
from contextlib import suppress
from dataclasses import dataclass

from minsum.core.errors import Rejected
from minsum.core.witnesses.base import MAX_STEPS
from minsum.core.witnesses.routes import Routes, Sieve
from minsum.core.witnesses.runs_numpy import Runs
from minsum.solver.bounds.exact.bundle import Bundle
from minsum.solver.bounds.exact.kernels import Reals
from minsum.solver.bounds.exact.pursuit import Pursuit, has_stalled, seconds_to_check
from minsum.solver.incumbent import Bound, Incumbent
from minsum.solver.workshop import annealing
from minsum.solver.workshop.orders import offer, workshop_of
from minsum.solver.workshop.routes.beam import beam_order
from minsum.solver.workshop.routes.memories import Memories
from minsum.solver.workshop.routes.network import Route, SiftedNetwork
from minsum.solver.workshop.routes.pricing import Pricing, Quote
from minsum.toolkit.budget import Budget, BudgetMeter

_MOST_STEPS = MAX_STEPS * 9 // 10
_MOST_ARCS, _LEAST_ARCS = 20_000_000, 50_000
_WORK_PER_ARC = 3
"""What an arc takes, finder and checker together, in all the stages that are likely to follow."""

# A climb has stalled once so many quotes in a row close less than this share of the gap.
_PATIENCE, _LEAST_GAIN = 30, 0.05
_FIRST_STRIDE, _LEAST_PROMISE = 0.2, 0.05
_RECENT_ROUTES = 20
_LEAST_ADVANCE = 0.01
"""The share of the gap that a lowered aim must close."""
_BEAM_WORK_PER_ARC, _LEAST_BEAM_WORK, _MOST_BEAM_WORK = 0.1, 20_000, 600_000
_MOST_KEPT = 0.5
"""The core replays each stage, so one that only prunes must keep less than this share."""


@dataclass(frozen=True)
class _Position:
    network: SiftedNetwork
    memories: Memories


class Proof:
    """One attempt, up to one horizon. Its aim, the cost to refute, is the best one known.

    A network that is too large is sifted against a lower aim. Once that is refuted, the attempt
    returns to where it gave way, with better prices.
    """

    def __init__(self, incumbent: Incumbent, horizon: int, budget: Budget) -> None:
        self._incumbent, self._horizon, self._budget = incumbent, horizon, budget
        self._pursuit = Pursuit(incumbent, budget, _MOST_STEPS)
        self._recent: deque[Route] = deque(maxlen=_RECENT_ROUTES)
        self.needs_more_horizon = False

    def run(self) -> None:
        with suppress(Rejected):  # How the core's code stops when the budget or its room runs out.
            runs = Runs(workshop_of(self._incumbent), self._horizon, BudgetMeter(self._budget))
            self._pricing = Pricing(runs, self._incumbent.order)
            self._sift_until_done(_Position(SiftedNetwork.of(runs, self._budget), Memories(runs)))

    def _sift_until_done(self, position: _Position) -> None:
        point, fallback = self._pricing.start(self._pursuit.aim), position
        while self._may_go_on(position.network):
            network, best = self._climb(position.network, point)
            position, point = _Position(network, position.memories), best.point
            if best.route.value > self._most():
                position, self._pursuit.lowered_aim = fallback, None
                continue
            self._seek_order(network, best)
            fallback = fallback if self._pursuit.lowered_aim else position
            worth = point[: len(network.runs.workshop)]
            memories, added = position.memories.widened(self._recent, worth)
            if not added:
                self.needs_more_horizon = best.route.value <= self._most()
                return
            stage = self._pricing.stage(point, added)
            while (sifted := self._sifted(network, stage, self._room(network))) is None:
                if not (self._lower_aim(best) and self._may_go_on(network)):
                    return
            position = _Position(self._pruned(sifted, point), memories)

    def _climb(self, network: SiftedNetwork, point: Reals) -> tuple[SiftedNetwork, Quote]:
        """Raise the bound until it stalls or passes the aim, pruning as the gap shrinks."""
        pricing = self._pricing
        best, metric = pricing.quote(network, point, self._budget), pricing.metric()
        gaps = [self._most() - best.route.value]
        steepness = float(best.slope @ metric @ best.slope + 1)
        stride, pruned_at = _FIRST_STRIDE * (gaps[0] + pricing.scale) / steepness, gaps[0]
        bundle = Bundle(metric, stride, best.point, best.route.value, best.slope)
        self._recent.clear()
        self._learn(network, best)
        while gaps[-1] >= 0 and self._may_go_on(network):
            if has_stalled(gaps, _PATIENCE, _LEAST_GAIN):
                break
            if 3 * gaps[-1] < pruned_at and 6 * gaps[-1] < self._most():
                network, pruned_at = self._pruned(network, best.point), gaps[-1]
            proposed = bundle.propose(_LEAST_PROMISE * (gaps[-1] + pricing.scale))
            quote = pricing.quote(network, proposed, self._budget)
            bundle.learn(quote.point, quote.route.value, quote.slope)
            self._learn(network, quote)
            best = max(best, quote, key=lambda each: each.route.value)
            gaps.append(self._most() - best.route.value)
        self._learn(network, best)
        return network, best

    def _seek_order(self, network: SiftedNetwork, best: Quote) -> None:
        """Follow the prices to an order, or else mend the cheapest route into one."""
        work = min(_MOST_BEAM_WORK, max(_LEAST_BEAM_WORK, _BEAM_WORK_PER_ARC * len(network)))
        terms, budget = self._pricing.terms(best.point), self._budget
        offer(self._incumbent, jobs := beam_order(network, terms, self._most(), work, budget))
        annealing.mend(self._incumbent, jobs or best.route.jobs.tolist(), len(network), budget)

    def _learn(self, network: SiftedNetwork, quote: Quote) -> None:
        """Offer the route if it is an order, and the bound."""
        jobs, scale = quote.route.jobs.tolist(), self._pricing.scale
        # A climb may end on one route many times over. Copies would oust those that tie with it.
        if all(jobs != route.jobs.tolist() for route in self._recent):
            self._recent.append(quote.route)
        if len(set(jobs)) == len(jobs):
            offer(self._incumbent, jobs)
        value = self._pursuit.bound_from(quote.route.value, scale)
        if self._pursuit.is_worth_offering(value, network.steps_to_check):
            seconds = seconds_to_check(network.steps_to_check)
            stages = *network.stages, self._pricing.stage(quote.point)
            witness = Routes(value, scale, self._horizon, stages)
            self._incumbent.offer_bound(Bound(value, witness, seconds))

    def _pruned(self, network: SiftedNetwork, point: Reals) -> SiftedNetwork:
        room = int(_MOST_KEPT * len(network.graph.tail))
        return self._sifted(network, self._pricing.stage(point), min(room, _MOST_ARCS)) or network

    def _sifted(self, network: SiftedNetwork, stage: Sieve, room: int) -> SiftedNetwork | None:
        return network.sifted(stage, self._pricing.scale, self._most(), room, self._budget)

    def _room(self, network: SiftedNetwork) -> int:
        """Return how many arcs the next network may have, for the attempt to end in time."""
        work = self._pursuit.work_left(network.steps_to_check, 2)
        return max(_LEAST_ARCS, int(min(_MOST_ARCS, work / _WORK_PER_ARC)))

    def _lower_aim(self, best: Quote) -> bool:
        """Give up half of the way to the aim. Say whether the rest is still worth going."""
        reached = max(best.route.value // self._pricing.scale, self._incumbent.bound.value)
        advance = (self._pursuit.aim - reached) // 2
        self._pursuit.lowered_aim = reached + advance
        return advance > _LEAST_ADVANCE * (self._incumbent.cost - reached)

    def _may_go_on(self, network: SiftedNetwork) -> bool:
        return self._pursuit.may_go_on(network.steps_to_check)

    def _most(self) -> int:
        return self._pursuit.most(self._pricing.scale)

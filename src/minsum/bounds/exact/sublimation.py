"""Climb to good multipliers, prune, refine what is left, and climb again, until no walk is left."""

import math
from contextlib import suppress

import numpy as np

from minsum.bounds.exact import guesses
from minsum.bounds.exact.bundle import Bundle
from minsum.bounds.exact.focus import Focus
from minsum.bounds.exact.kernels import Reals
from minsum.bounds.exact.relaxation import Probe, Relaxation, count_pairs
from minsum.bounds.exact.trail import Trail
from minsum.bounds.metering import WORK_PER_STEP, BudgetMeter
from minsum.budget import Budget
from minsum.core.errors import Rejected
from minsum.core.witnesses.base import MAX_STEPS
from minsum.core.witnesses.network_numpy import FAR, MAX_ARCS, Mask, Numbers
from minsum.core.witnesses.walks import Walks, multiplier_room
from minsum.incumbent import Bound, Incumbent
from minsum.search.local import improve
from minsum.search.orders import offer, order_cost

_PATIENCE = 40
_LEAST_GAIN = 0.1
_LEAST_PROMISE = 0.15
_FIRST_STRIDE = 0.2
_MOST_PROBES = 600
_PRUNE = 0.4
_WORK_PER_PAIR = 0.1
_WORK_PER_ARC = 2.0


class Sublimation:
    """One run of the method. It refutes `aim`, which is the best known cost while that fits.

    A network too large for `room` is pruned against a lower aim. Once that is refuted, the run
    returns to where it first gave way, with more room and better multipliers.
    """

    def __init__(self, incumbent: Incumbent, budget: Budget) -> None:
        self._incumbent, self._budget = incumbent, budget
        self._focus = Focus(incumbent.problem)
        self._problem, self._scale = self._focus.problem, self._focus.scale
        self._weights = self._scale * np.array(self._problem.weight, np.int64)
        self._largest = multiplier_room(self._problem, self._scale) // 2
        self._lowered_aim: int | None = None
        self._fallback: Trail | None = None

    def run(self) -> None:
        if not len(self._problem):
            offer(self._incumbent, self._focus.widen([]))
            return
        # The core's code stops on the meter when the budget or the room for a check runs out.
        with suppress(Rejected):
            self._enter(Trail.of(self._problem, BudgetMeter(self._budget)))
            guess = self._scale * guesses.first_multipliers(self._problem, self._order())
            self._start_from(*(guess * share for share in (1, 0.5, 0.25, 0.1, 0)))
            while self._may_go_on() and self._advance():
                pass

    def _advance(self) -> bool:
        """Climb on this network and move on to the next one, if there is one."""
        unrest = self._climb()
        if self._gap() >= 0 and self._may_go_on():
            self._try_order()
        if not self._may_go_on():
            return False
        if self._gap() >= 0:
            trail = self._pruned_to_fit()
            if trail.is_paired:
                trail = trail.tracking(unrest, BudgetMeter(self._budget))
            else:
                self._budget.spend(count_pairs(trail.network) / 80)
                trail = trail.paired()
        elif self._fallback is not None:
            trail, self._fallback, self._lowered_aim = self._fallback, None, None
        else:
            return False
        if trail.steps_to_check > MAX_STEPS // 2:
            return False
        self._enter(trail)
        self._start_from(self._best.multipliers.astype(np.float64))
        return True

    def _climb(self) -> Reals:
        """Raise the bound until it stalls. Return how much each job's count of runs wavers."""
        slope, metric = self._slope(self._best), guesses.metric(self._problem, self._order())
        if self._problem.is_step:
            metric[self._trail.all_tracked] = metric[:, self._trail.all_tracked] = 0
        gaps, pruned_at = [self._gap()], FAR if self._trail.pairs else self._gap()
        reach = (max(gaps[0], 0) + self._scale) / float(slope @ metric @ slope + 1)
        stride = reach * _FIRST_STRIDE
        centre = self._best.multipliers.astype(np.float64)
        bundle = Bundle(metric, stride, centre, self._best.value, slope)
        while gaps[-1] >= 0 and self._may_go_on() and not self._has_stalled(gaps):
            probe = self._probe(bundle.propose((gaps[-1] + self._scale) * _LEAST_PROMISE))
            bundle.learn(probe.multipliers.astype(np.float64), probe.value, self._slope(probe))
            if probe.value > self._best.value:
                self._accept(probe)
            gaps.append(self._gap())
            if 0 <= gaps[-1] < pruned_at / 2:
                pruned_at = gaps[-1]
                is_kept, is_final = self._survivors()
                if np.count_nonzero(is_kept) < len(is_kept) * _PRUNE:
                    self._enter(self._trail.pruned(self._best.multipliers, is_kept, is_final))
        return bundle.unrest() + np.abs(self._slope(self._best)) / 1000

    def _has_stalled(self, gaps: list[int]) -> bool:
        if len(gaps) <= _PATIENCE:
            return False
        gained = gaps[-1 - _PATIENCE] - gaps[-1]
        return gained <= gaps[-1] * _LEAST_GAIN or len(gaps) > _MOST_PROBES

    def _pruned_to_fit(self) -> Trail:
        """Prune, against a lower aim if refining what is left would outlast the budget."""
        while True:
            trail = self._trail.pruned(self._best.multipliers, *self._survivors())
            proved = self._incumbent.bound.value
            lower = proved + (self._aim() - proved) * 3 // 4
            if lower <= proved or self._can_refine(trail):
                return trail
            self._fallback, self._lowered_aim = self._fallback or trail, lower
            self._enter(trail)

    def _can_refine(self, trail: Trail) -> bool:
        left = self._budget.work_left
        if left == math.inf:
            left = 1e6 * (self._budget.seconds_left - self._seconds_to_check())
        if trail.is_paired:
            return len(trail.network.tail) <= min(left / _WORK_PER_ARC, MAX_ARCS / 8)
        return count_pairs(trail.network) <= min(left / _WORK_PER_PAIR, 2 * MAX_ARCS)

    def _try_order(self) -> None:
        """Mend the best walk into an order, and search briefly from there."""
        order = guesses.order_like(self._problem, self._best.walk.tolist(), self._order())
        trial = Incumbent(self._problem, order, order_cost(self._problem, order))
        trial.offer_bound(self._incumbent.bound)
        improve(trial, Budget(work=1 + len(self._relaxation) / 200, parent=self._budget), 0)
        offer(self._incumbent, self._focus.widen(trial.order))

    def _enter(self, trail: Trail) -> None:
        self._trail, self._relaxation = (
            trail,
            Relaxation(trail.network, self._scale, trail.is_paired),
        )
        self._budget.spend(len(self._relaxation) / 100)

    def _start_from(self, *points: Reals) -> None:
        if self._problem.is_step:  # Tracked jobs cannot repeat, so their whole weight is safe.
            for point in points:
                point[self._trail.all_tracked] = self._weights[self._trail.all_tracked]
        self._accept(max(map(self._probe, points), key=lambda probe: probe.value))

    def _probe(self, point: Reals) -> Probe:
        self._budget.spend(60 + len(self._relaxation) / 1000)
        multipliers: Numbers = np.rint(point.clip(-self._largest, self._largest)).astype(np.int64)
        probe = self._relaxation.probe(multipliers)
        walk = probe.walk.tolist()
        if len(walk) == len(set(walk)) and (self._problem.is_step or len(walk) == len(point)):
            order = guesses.order_like(self._problem, walk, range(len(point)))
            offer(self._incumbent, self._focus.widen(order))
        return probe

    def _accept(self, probe: Probe) -> None:
        self._best = probe
        self._offer_bound()

    def _offer_bound(self) -> None:
        value = min(self._aim(), -(-self._best.value // self._scale))
        if value > self._incumbent.bound.value and self._has_time_to_check():
            walks = Walks(value, self._scale, self._trail.ending(self._best.multipliers))
            self._incumbent.offer_bound(
                Bound(value, self._focus.wrap(walks), self._seconds_to_check())
            )

    def _survivors(self) -> tuple[Mask, Mask]:
        self._budget.spend(len(self._relaxation) / 100)
        return self._relaxation.survivors(self._best.multipliers, (self._aim() - 1) * self._scale)

    def _slope(self, probe: Probe) -> Reals:
        is_charged = probe.multipliers < self._weights if self._problem.is_step else True
        return is_charged - np.bincount(probe.walk, minlength=len(self._problem)).astype(np.float64)

    def _order(self) -> list[int]:
        return self._focus.narrow(self._incumbent.order)

    def _aim(self) -> int:
        return min(self._incumbent.cost, self._lowered_aim or self._incumbent.cost)

    def _gap(self) -> int:
        """Return how far the scaled bound may rise and still not refute the aim."""
        return (self._aim() - 1) * self._scale - self._best.value

    def _seconds_to_check(self) -> float:
        return self._trail.steps_to_check * WORK_PER_STEP / 1e6

    def _has_time_to_check(self) -> bool:
        return self._seconds_to_check() < self._budget.seconds_left

    def _may_go_on(self) -> bool:
        return self._has_time_to_check() and not (
            self._budget.is_spent or self._incumbent.is_closed
        )

"""Climb to good multipliers, prune, refine what is left, and climb again, until no walk is left.

A *trail* is a network with the record of how it was made, which becomes the witness.
"""

import math
from contextlib import suppress

from minsum.core.errors import Rejected
from minsum.core.witnesses.base import MAX_BYTES, MAX_STEPS
from minsum.core.witnesses.network_numpy import BYTES_PER_ARC
from minsum.core.witnesses.walks import Walks
from minsum.solver.bounds.exact import guesses
from minsum.solver.bounds.exact.ascent import Ascent
from minsum.solver.bounds.exact.focus import Focus
from minsum.solver.bounds.exact.prober import Probe, count_pairs
from minsum.solver.bounds.exact.pursuit import Pursuit, seconds_to_check
from minsum.solver.bounds.exact.trail import Trail
from minsum.solver.incumbent import Bound, Incumbent
from minsum.solver.search.local import improve
from minsum.solver.search.orders import offer, order_cost
from minsum.toolkit.budget import Budget

_MOST_STEPS = MAX_STEPS * 3 // 4
"""The rest of the core's allowance is for the other parts of the certificate."""
_MOST_PAIRS = 2 * MAX_BYTES // BYTES_PER_ARC

# What it typically takes to see a network through, finder and checker together.
_WORK_PER_PAIR = 0.16
_WORK_PER_PAIRED_ARC = 1.5

# Those estimates are cautious. So a network may exceed them this far, if a lower aim would not
# shrink it by at least the second factor.
_MOST_SHARE_NEEDED = 1.7
_LEAST_RELIEF = 1.5

_ARCS_PER_SEARCH_WORK = 200


class Sublimation:
    """One run of the method. Its aim, the cost to refute, is the best one known while that fits.

    A network that is too large to refine is pruned against a lower aim. Once that is refuted, the
    run returns to where it first gave way, with better multipliers.
    """

    def __init__(self, incumbent: Incumbent, budget: Budget) -> None:
        self._incumbent, self._budget = incumbent, budget
        self._focus = Focus(incumbent.problem)
        self._problem, self._scale = self._focus.problem, self._focus.scale
        self._pursuit = Pursuit(incumbent, budget, _MOST_STEPS)
        self._fallback: Trail | None = None

    def run(self) -> None:
        if not len(self._problem):
            offer(self._incumbent, self._focus.widen([]))
            return
        guess = self._scale * guesses.first_multipliers(self._problem, self._order())
        starts = [guess * share for share in (1, 0.5, 0.25, 0.1, 0)]
        with suppress(Rejected):  # How the core's code stops when the budget or its room runs out.
            trail: Trail | None = Trail.of(self._problem, self._budget)
            while trail is not None and self._pursuit.may_go_on(trail.steps_to_check):
                ascent = Ascent(trail, starts, self._scale, self._budget)
                metric = guesses.metric(self._problem, self._order())
                for probe in ascent.climb(metric, self._most):
                    self._offer_if_order(probe)
                    self._offer_bound(ascent)
                    if not self._pursuit.may_go_on(ascent.trail.steps_to_check):
                        return
                trail, starts = self._next_trail(ascent), [ascent.best.point]

    def _next_trail(self, ascent: Ascent) -> Trail | None:
        self._search_near(ascent)
        if ascent.best.value > self._most():
            self._offer_bound(ascent)
            trail, self._fallback, self._pursuit.lowered_aim = self._fallback, None, None
            return trail
        trail = self._pruned_to_fit(ascent)
        if self._share_needed(trail) > _MOST_SHARE_NEEDED:
            return None
        if trail.is_paired:
            return trail.tracking(ascent.fault_rates, self._budget)
        return trail.paired(self._budget)

    def _pruned_to_fit(self, ascent: Ascent) -> Trail:
        """Prune, against a lower aim if that is the way to refine what is left in time."""
        aim, proved = self._pursuit.aim, self._incumbent.bound.value
        most = self._most()
        whole = trail = ascent.shortened(ascent.pruned(most), most)
        while self._share_needed(trail) > 1 and aim > proved + 1 and not self._budget.is_spent:
            aim = proved + (aim - proved) * 3 // 4
            trail = ascent.pruned((aim - 1) * self._scale)
        if self._share_needed(whole) <= min(
            _MOST_SHARE_NEEDED, _LEAST_RELIEF * self._share_needed(trail)
        ):
            return whole
        if aim < self._pursuit.aim:
            self._pursuit.lowered_aim = aim
            self._fallback = whole if self._fallback is None else self._fallback
        return trail

    def _share_needed(self, trail: Trail) -> float:
        """Return what seeing this network through is likely to take, as a share of what is left."""
        work = max(1, self._pursuit.work_left(trail.steps_to_check, 3))
        if trail.is_paired:
            return len(trail) * _WORK_PER_PAIRED_ARC / work
        pairs = count_pairs(trail.network)
        return pairs * _WORK_PER_PAIR / work if pairs + len(trail) <= _MOST_PAIRS else math.inf

    def _search_near(self, ascent: Ascent) -> None:
        """Mend the best walk into an order, and search briefly from there."""
        order = guesses.order_like(self._problem, ascent.best.walk.tolist(), self._order())
        trial = Incumbent(self._problem, order, order_cost(self._problem, order))
        work = 1 + len(ascent.trail) / _ARCS_PER_SEARCH_WORK
        improve(trial, Budget(work=work, parent=self._budget), 0)
        offer(self._incumbent, self._focus.widen(trial.order))

    def _offer_if_order(self, probe: Probe) -> None:
        if probe.runs.max() == 1 and (self._problem.is_step or probe.runs.all()):
            order = guesses.order_like(
                self._problem, probe.walk.tolist(), range(len(self._problem))
            )
            offer(self._incumbent, self._focus.widen(order))

    def _offer_bound(self, ascent: Ascent) -> None:
        value = self._pursuit.bound_from(ascent.best.value, self._scale)
        is_refuted = value == self._pursuit.aim
        trail = ascent.refuting((value - 1) * self._scale) if is_refuted else ascent.trail
        if self._pursuit.is_worth_offering(value, trail.steps_to_check):
            seconds = seconds_to_check(trail.steps_to_check)
            walks = Walks(value, self._scale, trail.ending(ascent.best.multipliers))
            self._incumbent.offer_bound(Bound(value, self._focus.wrap(walks), seconds))

    def _order(self) -> list[int]:
        return self._focus.narrow(self._incumbent.order)

    def _most(self) -> int:
        return self._pursuit.most(self._scale)

"""The search for the best multipliers on one network, which is pruned as they improve.

A probe finds the cheapest walk under one set of multipliers. A trail is a network with the stages
that led to it, which the core will have to replay.
"""

from collections.abc import Callable, Iterable, Iterator

import numpy as np

from minsum.core.witnesses.network_numpy import FAR, Mask
from minsum.core.witnesses.walks import multiplier_room
from minsum.solver.bounds.exact.bundle import Bundle
from minsum.solver.bounds.exact.kernels import Reals
from minsum.solver.bounds.exact.prober import Probe, Prober
from minsum.solver.bounds.exact.pursuit import has_stalled
from minsum.solver.bounds.exact.trail import Trail
from minsum.toolkit.budget import Budget

# A climb has stalled once so many probes in a row close less than this share of the gap.
_PATIENCE = 40
_LEAST_GAIN = 0.1

# The first step aims to close this share of the gap, and no later one much less.
_FIRST_STRIDE = 0.2
_LEAST_PROMISE = 0.15

# The core replays every pruning, so one that keeps a larger share of the arcs can wait.
_MOST_KEPT = 0.4
_MOST_EXTRA = 1.1

_FADING = 0.95
"""How much of a probe's say in `fault_rates` is left after the next one."""

_WORK_PER_PROBE = 60
_ARCS_PROBED_PER_WORK = 1200
_ARCS_PRUNED_PER_WORK = 150


class Ascent:
    """`best` starts as the best of `starts`. Multipliers and values are multiplied by `scale`."""

    def __init__(self, trail: Trail, starts: Iterable[Reals], scale: int, budget: Budget) -> None:
        self._problem, self._scale, self._budget = trail.network.problem, scale, budget
        self._weights = scale * np.array(self._problem.weight, np.int64)
        self._largest = multiplier_room(self._problem, scale)
        # Under a step a tracked job cannot earn twice, so its whole weight is its best multiplier.
        self._fixed = trail.all_tracked if self._problem.is_step else []
        self._enter(trail)
        self._first = trail, self._prober
        self.best = max(map(self._probe, starts), key=lambda probe: probe.value)
        self.fault_rates = np.zeros(len(self._problem))

    def climb(self, metric: Reals, most: Callable[[], int]) -> Iterator[Probe]:
        """Yield probes until the bound stalls or passes `most()`.

        After that, `fault_rates` says how often the latest walks repeated or omitted each job.
        """
        yield self.best
        metric[self._fixed] = metric[:, self._fixed] = 0
        slope, gaps = self._slope(self.best), [most() - self.best.value]
        stride = _FIRST_STRIDE * (gaps[0] + self._scale) / float(slope @ metric @ slope + 1)
        bundle = Bundle(metric, stride, self.best.point, self.best.value, slope)
        pruned_at = FAR if self.trail.pairs else gaps[0]
        while gaps[-1] >= 0 and not has_stalled(gaps, _PATIENCE, _LEAST_GAIN):
            if gaps[-1] < pruned_at / 2:
                pruned_at = gaps[-1]
                self._prune_if_worthwhile(most())
            probe = self._probe(bundle.propose(_LEAST_PROMISE * (gaps[-1] + self._scale)))
            bundle.learn(probe.point, probe.value, self._slope(probe))
            if probe.value > self.best.value:
                self.best = probe
            self.fault_rates = _FADING * self.fault_rates + self._faults(probe)
            yield probe
            gaps.append(most() - self.best.value)

    def pruned(self, most: int) -> Trail:
        """Return the trail to the walks that are worth at most this."""
        return self.trail.pruned(self.best.multipliers, *self._survivors(most))

    def shortened(self, pruned: Trail, most: int) -> Trail:
        """Return much the same walks in a single pruning, if the best multipliers need no more."""
        trail, prober = self._first
        if trail is self.trail:
            return pruned
        self._budget.spend(len(trail) / _ARCS_PRUNED_PER_WORK)
        is_kept, is_final = prober.survivors(self.best.multipliers, most)
        if np.count_nonzero(is_kept) > _MOST_EXTRA * len(pruned):
            return pruned
        return trail.pruned(self.best.multipliers, is_kept, is_final)

    def refuting(self, most: int) -> Trail:
        """Return the shortest trail on which the best multipliers leave no walk worth this."""
        trail, prober = self._first
        return trail if prober.probe(self.best.multipliers).value > most else self.trail

    def _prune_if_worthwhile(self, most: int) -> None:
        is_kept, is_final = self._survivors(most)
        if np.count_nonzero(is_kept) < _MOST_KEPT * len(is_kept):
            self._enter(self.trail.pruned(self.best.multipliers, is_kept, is_final))

    def _survivors(self, most: int) -> tuple[Mask, Mask]:
        self._budget.spend(len(self.trail) / _ARCS_PRUNED_PER_WORK)
        return self._prober.survivors(self.best.multipliers, most)

    def _enter(self, trail: Trail) -> None:
        self._budget.spend(len(trail) / _ARCS_PRUNED_PER_WORK)
        self.trail = trail
        self._prober = Prober(trail.network, self._scale, trail.is_paired)

    def _probe(self, point: Reals) -> Probe:
        self._budget.spend(_WORK_PER_PROBE + len(self.trail) / _ARCS_PROBED_PER_WORK)
        multipliers = np.rint(point.clip(-FAR, FAR)).astype(np.int64)
        multipliers[self._fixed] = self._weights[self._fixed]
        return self._prober.probe(multipliers.clip(-self._largest, self._largest))

    def _slope(self, probe: Probe) -> Reals:
        return (probe.multipliers < self._weights if self._problem.is_step else 1) - probe.runs

    def _faults(self, probe: Probe) -> Reals:
        """Count each job's repeats, and its omission unless it may be late."""
        return np.maximum(probe.runs - 1, 0 if self._problem.is_step else 1 - probe.runs)

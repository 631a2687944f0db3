"""A trail is a network together with the stages by which the core will arrive at it.

The finder works on the network, and the stages become the witness.
"""

from dataclasses import dataclass, replace
from typing import Self

import numpy as np

from minsum.core.problem import Problem
from minsum.core.witnesses.network_numpy import ArrayNetwork, Mask, Numbers
from minsum.core.witnesses.walks import Stage
from minsum.solver.bounds.exact.kernels import Reals
from minsum.solver.bounds.exact.prober import count_pairs, pair
from minsum.toolkit.budget import Budget, BudgetMeter

_PAIRS_PER_WORK = 80

# One stage tracks jobs until the network has grown this much, or they are this many.
_GROWTH = 2
_MOST_TRACKED_AT_ONCE = 10


@dataclass(frozen=True)
class Trail:
    """`pairs` and `tracked` await their stage. `steps` is what replaying it all may take."""

    network: ArrayNetwork
    steps: int
    stages: tuple[Stage, ...] = ()
    pairs: bool = False
    tracked: tuple[int, ...] = ()

    @classmethod
    def of(cls, problem: Problem, budget: Budget) -> Self:
        meter = BudgetMeter(budget)
        return cls(ArrayNetwork.of(problem, meter), meter.spent)

    def __len__(self) -> int:
        return len(self.network.tail)

    @property
    def is_paired(self) -> bool:
        return self.pairs or any(stage.pairs for stage in self.stages)

    @property
    def all_tracked(self) -> list[int]:
        return [job for stage in self.stages for job in stage.tracked] + list(self.tracked)

    @property
    def steps_to_check(self) -> int:
        return self.steps + self.network.pruning_steps

    def ending(self, multipliers: Numbers) -> tuple[Stage, ...]:
        return *self.stages, Stage(self.pairs, self.tracked, tuple(multipliers.tolist()))

    def pruned(self, multipliers: Numbers, is_kept: Mask, is_final: Mask) -> Self:
        network = self.network.keep(is_kept, is_final)
        return type(self)(network, self.steps_to_check, self.ending(multipliers))

    def paired(self, budget: Budget) -> Self:
        pairs = count_pairs(self.network)
        budget.spend(pairs / _PAIRS_PER_WORK)
        return replace(self, network=pair(self.network), steps=self.steps + pairs, pairs=True)

    def tracking(self, fault_rates: Reals, budget: Budget) -> Self:
        """Track the jobs that walks most often repeat or omit, for the fewest new arcs."""
        network, meter = self.network, BudgetMeter(budget)
        arcs = np.arange(len(network.job))
        first, last = np.full(len(fault_rates), len(arcs)), np.zeros(len(fault_rates), np.int64)
        np.minimum.at(first, network.job, arcs)
        np.maximum.at(last, network.job, arcs)
        # Tracking doubles the arcs between a job's first and last, and passes over all of them.
        merit = fault_rates / np.sqrt(np.maximum(last - first, 0) / (len(arcs) + 1) + 0.02)
        merit[self.all_tracked] = -1
        tracked = []
        for job in np.argsort(-merit, kind="stable")[:_MOST_TRACKED_AT_ONCE].tolist():
            if merit[job] < merit.max() / 10 or len(network.job) > _GROWTH * len(arcs):
                break
            network = network.track(job, meter)
            tracked.append(job)
        steps = self.steps + meter.spent
        return replace(self, network=network, steps=steps, tracked=tuple(tracked))

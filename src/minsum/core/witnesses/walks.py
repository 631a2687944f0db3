"""A refutation: no schedule costs less than a stated value, because no walk is left to be one.

A walk runs jobs one after another, but may repeat some and omit others. The network starts with
all walks, and each stage removes only walks that are not the first best order (see `exchanges`),
supposing that this order costs less than the stated value. If nothing is left, it does not.

To prune, credit every run with its job's multiplier and charge each multiplier once. An order is
then worth its cost, whatever the multipliers. Under a step a late job does not run but pays its
weight, so a job is charged no more than that, and an order is worth at most its cost.
"""

from dataclasses import dataclass
from typing import TYPE_CHECKING

from minsum.core.errors import Rejected
from minsum.core.problem import Problem
from minsum.core.witnesses.base import Meter, Witness
from minsum.core.witnesses.exchanges import end_range
from minsum.core.witnesses.network import Network

if TYPE_CHECKING:
    from minsum.core.witnesses.network_numpy import ArrayNetwork

_PLAIN_ARCS = 2000


@dataclass(frozen=True)
class Stage:
    """Apply the pair rule if `pairs`, then track these jobs, then prune."""

    pairs: bool
    tracked: tuple[int, ...]
    multipliers: tuple[int, ...]


@dataclass(frozen=True)
class Walks(Witness):
    """Multipliers count in units of 1 / `denominator`."""

    kind = "walks"

    cost: int
    denominator: int
    stages: tuple[Stage, ...]

    def derive(self, problem: Problem, meter: Meter) -> int:
        count, scale = len(problem), self.denominator
        if scale < 1:
            raise Rejected(f"the multipliers have denominator {scale}")
        tracked = [job for stage in self.stages for job in stage.tracked]
        if len(set(tracked).intersection(range(count))) < len(tracked):
            raise Rejected("a tracked job is unknown or repeated")
        for stage in self.stages:
            if len(stage.multipliers) != count:
                raise Rejected(f"there are {len(stage.multipliers)} multipliers for {count} jobs")
        network = self._all_walks(problem, meter)
        for stage in self.stages:
            if stage.pairs:
                network = network.pair(meter)
            for job in stage.tracked:
                network = network.track(job, meter)
            limit = (self.cost - 1) * scale - charge(problem, stage.multipliers, scale)
            network = network.prune(stage.multipliers, scale, limit, meter)
            if not network.has_walk:
                return self.cost
        raise Rejected(f"the stages leave a walk that may cost less than {self.cost}")

    def _all_walks(self, problem: Problem, meter: Meter) -> "Network | ArrayNetwork":
        largest = max((abs(m) for stage in self.stages for m in stage.multipliers), default=0)
        is_large = len(problem) * end_range(problem)[1] > _PLAIN_ARCS
        if is_large and largest <= multiplier_room(problem, self.denominator):
            from minsum.core.witnesses.network_numpy import ArrayNetwork

            return ArrayNetwork.of(problem, meter)
        return Network.of(problem, meter)


def charge(problem: Problem, multipliers: tuple[int, ...], scale: int) -> int:
    """Return what every walk pays in return for its credits."""
    if problem.is_step:
        return sum(min(m, w * scale) for m, w in zip(multipliers, problem.weight, strict=True))
    return sum(multipliers)


def multiplier_room(problem: Problem, scale: int) -> int:
    """Return how large a multiplier may be for every walk's value to stay within 2^59."""
    ticks = end_range(problem)[1] + 1
    return 2**59 // ticks - scale * max(problem.weight, default=0) * ticks

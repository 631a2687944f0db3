"""What the proofs by walks and by routes share: an aim, the time to check, and when to move on."""

from dataclasses import dataclass

from minsum.solver.incumbent import Incumbent
from minsum.toolkit.budget import WORK_PER_STEP, Budget

_MOST_PROBES = 600


@dataclass
class Pursuit:
    """Its aim, the cost to refute, is the best one known unless it has been lowered.

    `steps` always says what the core would take to replay the network at hand.
    """

    incumbent: Incumbent
    budget: Budget
    most_steps: int
    lowered_aim: int | None = None

    @property
    def aim(self) -> int:
        return min(self.incumbent.cost, self.lowered_aim or self.incumbent.cost)

    def most(self, scale: int) -> int:
        """Return the most that a path can be worth, scaled, and still cost less than the aim."""
        return (self.aim - 1) * scale

    def bound_from(self, value: int, scale: int) -> int:
        """Return what a cheapest path of this scaled value proves."""
        return min(self.aim, -(-value // scale))

    def is_worth_offering(self, bound: int, steps: int) -> bool:
        is_in_time = seconds_to_check(steps) < self.budget.seconds_left
        return bound > self.incumbent.bound.value and is_in_time

    def may_go_on(self, steps: int) -> bool:
        if self.budget.is_spent or self.incumbent.is_closed or steps > self.most_steps:
            return False
        needed = max(seconds_to_check(steps), self.incumbent.bound.seconds_to_check)
        return needed < self.budget.seconds_left

    def work_left(self, steps: int, work_per_checked: float) -> float:
        """Return the work that may follow, if checking takes one part in `work_per_checked`."""
        if self.budget.is_repeatable:
            work = self.budget.work_left
        else:
            work = 1e6 * (self.budget.seconds_left - seconds_to_check(steps))
        return min(work, work_per_checked * WORK_PER_STEP * (self.most_steps - steps))


def seconds_to_check(steps: int) -> float:
    return steps * WORK_PER_STEP / 1e6


def has_stalled(gaps: list[int], patience: int, least_gain: float) -> bool:
    """Say whether a climb's last `patience` probes closed less than this share of the gap."""
    if len(gaps) <= patience:
        return False
    return gaps[-1 - patience] - gaps[-1] <= least_gain * gaps[-1] or len(gaps) > _MOST_PROBES

"""A bound from the cheapest walk (see `walks`), for a queue too long for a network of all walks.

Only *watched* runs obey the pair rule, and only among themselves. A *register* names a job at some
times, and is set when that job ends at one of them. It is cleared when a run ends at a time at
which it names another. While it is set, its job has no watched run.

The runs of the first best order up to the horizon are such a walk. Each is credited with its job's
multiplier, and a job that ends later costs no less than its multiplier.
"""

from dataclasses import dataclass
from itertools import chain

from minsum.core.errors import Rejected
from minsum.core.problem import Problem
from minsum.core.witnesses.base import Meter, Witness

MOST_REGISTERS = 6


@dataclass(frozen=True)
class Stretch:
    """A job, and the times from `first` to `last` at which it might end."""

    job: int
    first: int
    last: int


@dataclass(frozen=True)
class Neighbours(Witness):
    """Multipliers count in units of 1 / `denominator`. In a register, later stretches prevail."""

    kind = "neighbours"

    denominator: int
    horizon: int
    multipliers: tuple[int, ...]
    watched: tuple[Stretch, ...]
    registers: tuple[tuple[Stretch, ...], ...]

    def derive(self, problem: Problem, meter: Meter) -> int:
        from minsum.core.witnesses.neighbours_numpy import cheapest_walk

        count, scale, beyond = len(problem), self.denominator, self.horizon + 1
        if problem.is_step:
            raise Rejected(f"a witness of kind {self.kind!r} says nothing about this objective")
        if scale < 1 or self.horizon < 0:
            raise Rejected(f"the denominator {scale} or the horizon {self.horizon} is too small")
        if len(self.multipliers) != count:
            raise Rejected(f"there are {len(self.multipliers)} multipliers for {count} jobs")
        if len(self.registers) > MOST_REGISTERS:
            raise Rejected(f"there are more than {MOST_REGISTERS} registers")
        watched, *registers = lists = [
            [(each.job, each.first, min(each.last, self.horizon)) for each in stretches]
            for stretches in (self.watched, *self.registers)
        ]
        for job, first, last in chain(*lists):
            if not 0 <= job < count or first < 0:
                raise Rejected("a stretch is of an unknown job, or begins before time 0")
            meter.spend(20 + max(0, last - first))
        if not fits_arrays(problem, scale, self.horizon):
            raise Rejected("checking this certificate would take over 64 bits for a walk's value")
        credits = [
            max(0, min(multiplier, scale * problem.cost(job, beyond)))
            for job, multiplier in enumerate(self.multipliers)
        ]
        walk = count and cheapest_walk(problem, scale, beyond, credits, watched, registers, meter)
        return -(-(sum(credits) + walk) // scale)


def fits_arrays(problem: Problem, scale: int, horizon: int) -> bool:
    return scale * max(problem.weight, default=1) * (horizon + 1) ** 2 < 2**59

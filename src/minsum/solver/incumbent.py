"""The best order and the best bound found so far. Searches and bound finders share one."""

import threading
from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import NamedTuple, Self

from minsum.core.problem import Problem
from minsum.core.witnesses.base import Witness
from minsum.core.witnesses.blocks import Blocks


class Receipt(NamedTuple):
    """What the core found a witness to be worth, here or in a local worker, in so many steps.

    `room` is how many steps had to be left, since a check may ask for more than it then takes.
    """

    witness: Witness
    problem: Problem
    value: int
    steps: int
    room: int


@dataclass(frozen=True)
class Bound:
    """A witness, the value that its finder expects from the core, and the time to check it.

    The final check takes no time for the parts that have `receipts`.
    """

    value: int
    witness: Witness
    seconds_to_check: float = 0.0
    receipts: tuple[Receipt, ...] = ()


NO_BOUND = Bound(0, Blocks(()))


class Incumbent:
    """Keeps the best of what it is offered, from any thread. Nothing in it is verified yet.

    An order is a lane in the sense of `minsum.toolkit.placing`; costs are in the problem's units.
    """

    def __init__(self, problem: Problem, order: Sequence[int], cost: int) -> None:
        self.problem = problem
        self.order = tuple(order)
        self.cost = cost
        self._ties: tuple[int, ...] = ()
        self.bound = NO_BOUND
        self._quicker = [NO_BOUND]
        self._lock = threading.Lock()

    @classmethod
    def without_order(cls, problem: Problem) -> Self:
        """Start at a cost that every order beats."""
        return cls(problem, (), problem.ceiling)

    @property
    def has_order(self) -> bool:
        """Under a workshop's rules, none may be known, or none exist."""
        return len(self.order) > 0 or not len(self.problem)

    @property
    def is_closed(self) -> bool:
        return self.bound.value >= self.cost

    def offer_order(self, order: Sequence[int], cost: int, ties: tuple[int, ...] = ()) -> None:
        """Of two equally cheap orders, the one with lesser `ties` is kept, or else the first."""
        with self._lock:
            if (cost, ties) < (self.cost, self._ties):
                self.order, self.cost, self._ties = tuple(order), cost, ties

    def adopt(self, other: "Incumbent") -> None:
        self.offer_order(other.order, other.cost)

    def offer_bound(self, bound: Bound) -> None:
        with self._lock:
            if bound.value > self.bound.value:
                # Keep a few weaker bounds, for when there is no time left to check the best.
                kept = [*self._quicker, self.bound]
                by_effort = {int(100 * old.seconds_to_check).bit_length(): old for old in kept}
                self._quicker, self.bound = list(by_effort.values()), bound

    def replace_witness(self, witness: Witness) -> None:
        """Keep the bound's value, but give another reason for it."""
        with self._lock:
            self.bound = replace(self.bound, witness=witness)

    def bound_within(self, seconds: float) -> Bound:
        """Return the best bound that can be checked in this time."""
        with self._lock:
            fitting = [b for b in (self.bound, *self._quicker) if b.seconds_to_check <= seconds]
        return max(fitting, key=lambda bound: bound.value, default=NO_BOUND)

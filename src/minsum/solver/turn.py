"""When a method runs, and what it is given."""

from concurrent.futures import Executor
from dataclasses import dataclass
from enum import Enum, auto

from minsum.solver.incumbent import Incumbent
from minsum.toolkit.budget import Budget


class Phase(Enum):
    """When a method runs. Those of one phase run in the table's order."""

    AT_ONCE = auto()
    """Before the limits apply, so it must be quick and need no compiler."""
    SPLIT = auto()
    """With all workers, on parts of the problem."""
    OPENING = auto()
    """Briefly, to give the bounds a cost to aim at."""
    HEAD_START = auto()
    """Before the bounds, if no search can run beside them."""
    BOUND = auto()
    """On one thread."""
    SEARCH = auto()
    """On the other threads, and after the bounds, until the budget ends."""
    FINISH = auto()
    """Last, even if the gap is closed, to choose among answers that are equally good."""


@dataclass(frozen=True)
class Turn:
    """What a method works with. It offers its finds to the incumbent, and heeds the budget."""

    incumbent: Incumbent
    budget: Budget
    seed: int = 0
    workers: int = 1
    executor: Executor | None = None

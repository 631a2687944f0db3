"""What a caller may choose about a run of the paper's algorithms."""

from dataclasses import dataclass, field
from fractions import Fraction

from minsum.results import MethodName
from minsum.toolkit.budget import Budget


@dataclass(frozen=True)
class Options:
    """Without an `epsilon`, each method picks its own."""

    method: MethodName = "paper"
    beta: int = 2
    epsilon: Fraction | None = None
    seed: int = 0
    budget: Budget = field(default_factory=Budget)

"""How a kernel runs: compiled on 64-bit integers, or interpreted on Python's exact ones."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cache
from typing import Any

import numpy as np
from numpy.typing import NDArray

from minsum.solver.compiled import interpreted
from minsum.toolkit.budget import Budget

STEPS_PER_WORK = 400
SLICE_STEPS = 3_000_000
INTERPRETER_SLOWDOWN = 300

Kernel = Callable[..., None]
_interpreted: Callable[[Kernel], Kernel] = cache(interpreted)


@dataclass(frozen=True)
class Engine:
    is_compiled: bool

    def table(self, rows: object) -> NDArray[Any]:
        return np.array(rows, np.int64 if self.is_compiled else object, order="C")

    def zeros(self, *shape: int) -> NDArray[Any]:
        return np.zeros(shape, np.int64 if self.is_compiled else object)

    def run_slice(self, kernel: Kernel, budget: Budget, *arguments: object) -> None:
        """Run a few milliseconds of a kernel, whose last argument is the number of steps."""
        steps = max(1, int(min(SLICE_STEPS, budget.work_left * STEPS_PER_WORK)))
        if self.is_compiled:
            kernel(*arguments, steps)
        else:
            _interpreted(kernel)(*arguments, 1 + steps // INTERPRETER_SLOWDOWN)
        budget.spend(steps / STEPS_PER_WORK)

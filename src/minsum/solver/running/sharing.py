"""Spreads the core's check of many blocks over this machine's cores."""

import time
from collections.abc import Callable, Sequence
from concurrent.futures import Future, wait

from minsum.core.witnesses.base import Meter
from minsum.solver.running.local import LocalExecutor, available_cores
from minsum.solver.running.tasks import POLL_SECONDS

Check = Callable[[Meter], int]

SECONDS_ALONE = 0.5
"""A shorter check would end before a helper had started."""
_BATCHES_PER_CORE = 12
_LEAST_SHARED_SECONDS = 2.5


def speedup(workers: int) -> float:
    """Return how much quicker a long check gets at the least."""
    return float(min(workers, available_cores(), 8) ** 0.6)


def shared_seconds(seconds: float, workers: int) -> float:
    """Return how long blocks take to check that would take one core so long."""
    return min(seconds, max(_LEAST_SHARED_SECONDS, seconds / speedup(workers)))


class SharingMeter(Meter):
    """This thread checks blocks from the front, and local processes from the back.

    They run the same core. What one of them fails at or rejects is checked here again.
    """

    def __init__(self, workers: int) -> None:
        super().__init__()
        self._helpers = min(workers, available_cores()) - 1

    def add_up(self, checks: Sequence[Check]) -> int:
        patience, total = time.monotonic() + SECONDS_ALONE, 0
        for done, check in enumerate(checks):
            if self._helpers and done + 1 < len(checks) and time.monotonic() >= patience:
                return total + self._share(checks[done:])
            total += check(self)
        return total

    def _share(self, checks: Sequence[Check]) -> int:
        helpers, self._helpers = self._helpers, 0  # Blocks within blocks get none of their own.
        count = min(len(checks), _BATCHES_PER_CORE * (helpers + 1))
        batches, left = [checks[first::count] for first in range(count)], self.limit - self.spent
        with LocalExecutor(helpers) as executor:
            futures = [executor.submit(_add_up, batch, left) for batch in reversed(batches)]
            return sum(map(self._collect, batches, reversed(futures)))

    def _collect(self, batch: Sequence[Check], future: Future[tuple[int, int]]) -> int:
        if not future.cancel():
            while not wait([future], POLL_SECONDS).done:
                self.spend(0)  # A meter with a clock may want to give up.
            if future.exception() is None:
                total, steps = future.result()
                self.spend(steps)
                return total
        return super().add_up(batch)


def _add_up(checks: Sequence[Check], limit: int) -> tuple[int, int]:
    meter = Meter(limit)
    return meter.add_up(checks), meter.spent

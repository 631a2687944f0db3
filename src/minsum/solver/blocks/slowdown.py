"""Keeps a round to its time, so that the last blocks get as fair a share as the first."""

import time

_SPARE_SHARE = 0.015
_CLOCK_NOISE = 0.02
_MEMORY_SECONDS, _MOST_SLOWNESS = 3.0, 6.0


class Slowdown:
    """How much longer things take than their counted work says. Work is in microseconds."""

    def __init__(self, workers: int) -> None:
        self._workers = workers
        self._started, self._own = time.monotonic(), time.thread_time()
        self.crowding = self._work_slowness = self._check_slowness = 1.0
        self._planned = self._spare = 0.0

    def note_crowding(self) -> None:
        """Measure how other programs have slowed this thread. Call it before workers start."""
        wall, own = time.monotonic() - self._started, time.thread_time() - self._own
        self.crowding = self._work_slowness = max(1.0, wall / (own + _CLOCK_NOISE))

    def note_work(self, work: float, seconds: float) -> None:
        """Learn from a task. One that is cut short does worse than one planned for less work."""
        slowness = min(max(1.0, seconds * 1e6 / (work + 1)), _MOST_SLOWNESS)
        say = min(0.5, seconds / _MEMORY_SECONDS)
        self._work_slowness += say * (slowness - self._work_slowness)

    def note_check(self, work: float, seconds: float) -> None:
        self._check_slowness += (seconds * 1e6 / work - self._check_slowness) / 5

    def start_round(self, seconds_left: float) -> None:
        self._started, self._planned = time.monotonic(), 0.0
        self._spare = _SPARE_SHARE * seconds_left

    def fitting_share(self, work: float, check: float, seconds_left: float) -> float:
        """Return how many times each worker's remaining `work` and its `check` would fit."""
        elapsed = (time.monotonic() - self._started) * self._workers
        stretch = max(1.0, elapsed / self._planned) if self._planned else 1.0
        return (seconds_left - self._spare) / (stretch * self._seconds(work, check))

    def allot(self, work: float, check: float) -> float:
        """Return the seconds for a task's work, and count on them and on its check."""
        self._planned += self._seconds(work, check)
        return self._seconds(work, 0)

    def _seconds(self, work: float, check: float) -> float:
        return self._work_slowness * (work + check * self._check_slowness) / 1e6

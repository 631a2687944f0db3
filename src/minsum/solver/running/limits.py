"""The limits of a run: checking the arguments, and setting time aside to verify the answer."""

import math
import time
from numbers import Integral, Real

from minsum.core.errors import InputError
from minsum.core.problem import Reduction
from minsum.solver.incumbent import Bound, Incumbent
from minsum.toolkit.budget import Budget

DEFAULT_SECONDS = 10.0
WORK_UNIT = 1_000_000
"""A work limit counts in millions of `Budget` units, so that 1 is about a second of one core."""

SECONDS_TO_CERTIFY_A_JOB = 25e-6
SECONDS_TO_CERTIFY_A_REQUEST = 100e-6
SECONDS_AFTER_INTERRUPT = 1.4
OVERRUN_SHARE, OVERRUN_SECONDS = 0.1, 0.6
QUICK_SHARE, QUICK_SECONDS = 0.02, 0.2
MOST_SLOWNESS, NOISE_SECONDS = 6.0, 0.05


def require_whole(name: str, value: object, least: float = -math.inf) -> int:
    if not isinstance(value, Integral) or int(value) < least:
        floor = f" of at least {least}" if math.isfinite(least) else ""
        raise InputError(f"{name} must be a whole number{floor}, not {value!r}")
    return int(value)


def _amount(name: str, value: object, default: float) -> float:
    if value is None:
        return default
    if not isinstance(value, Real) or not float(value) >= 0:
        raise InputError(f"{name} must be a number of at least 0, not {value!r}")
    return float(value)


class Limits:
    """The clock starts when this is made. A work limit alone lifts the default time limit."""

    def __init__(self, time_limit: object, work_limit: object) -> None:
        self._started = time.monotonic()
        self.work = _amount("the work limit", work_limit, math.inf) * WORK_UNIT
        default = DEFAULT_SECONDS if work_limit is None else math.inf
        self.seconds = _amount("the time limit", time_limit, default)

    @property
    def elapsed(self) -> float:
        return time.monotonic() - self._started


class Load:
    """Measures how much other programs slow this thread down, from when this is made."""

    def __init__(self) -> None:
        self._wall, self._own = time.monotonic(), time.thread_time()

    def slowness(self) -> float:
        wall, own = time.monotonic() - self._wall, time.thread_time() - self._own
        return min(MOST_SLOWNESS, max(1.0, (wall + NOISE_SECONDS) / (own + NOISE_SECONDS)))


class Allowance:
    """Divides the time between searching and certifying, and picks the bounds that fit."""

    def __init__(
        self, limits: Limits, reduction: Reduction, incumbent: Incumbent, slowness: float
    ) -> None:
        self._limits, self._incumbent, self._slowness = limits, incumbent, slowness
        is_broadcast = reduction.objective.is_broadcast
        rate = SECONDS_TO_CERTIFY_A_REQUEST if is_broadcast else SECONDS_TO_CERTIFY_A_JOB
        self._to_certify = slowness * rate * len(reduction.instance)
        # Even past the limit, the first bound is worth the delay.
        self._first = incumbent.bound
        self.budget = Budget(limits.seconds - limits.elapsed - self._to_certify, limits.work)

    @property
    def must_stop(self) -> bool:
        """Say whether only the time to check the best bound is left."""
        return self.budget.seconds_left <= self._slowness * self._incumbent.bound.seconds_to_check

    def bounds(self, is_interrupted: bool) -> tuple[Bound, Budget, Bound]:
        """Return the best bound that should fit, the time for its check, and a quicker one."""
        limit = self._limits.seconds
        quick_seconds = max(QUICK_SECONDS, self._first.seconds_to_check)
        left = limit * (1 + OVERRUN_SHARE) + OVERRUN_SECONDS - self._limits.elapsed
        if is_interrupted:
            left = min(left, SECONDS_AFTER_INTERRUPT)
        else:
            quick_seconds = max(quick_seconds, QUICK_SHARE * limit / self._slowness)
        quick = max(self._incumbent.bound_within(quick_seconds), self._first, key=lambda b: b.value)
        checking = Budget(left - self._to_certify / 2 - self._slowness * quick.seconds_to_check)
        best = self._incumbent.bound_within((left - self._to_certify) / self._slowness)
        return best, checking, quick

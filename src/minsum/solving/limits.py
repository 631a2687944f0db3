"""The limits of a run: checking the arguments, and setting time aside to verify the answer."""

import math
import time
from numbers import Integral, Real

from minsum.budget import Budget
from minsum.core.errors import InputError
from minsum.core.problem import Reduction

DEFAULT_SECONDS = 10.0
WORK_UNIT = 1_000_000
"""A work limit counts in millions of `Budget` units, so that 1 is about a second of one core."""

SECONDS_TO_CERTIFY_A_JOB = 25e-6
SECONDS_TO_CERTIFY_A_REQUEST = 100e-6
SECONDS_AFTER_INTERRUPT = 1.4
OVERRUN_SHARE, OVERRUN_SECONDS = 0.1, 0.6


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

    def budget(self, reduction: Reduction) -> Budget:
        """Return what the searches and the check of their bound may use between them."""
        return Budget(self.seconds - self.elapsed - _seconds_to_certify(reduction), self.work)

    def for_checking(self, reduction: Reduction, is_interrupted: bool) -> Budget:
        """Return the time that the check of the best bound may take, overrun included.

        It leaves enough to certify a bound that is quick to check instead.
        """
        left = self.seconds * (1 + OVERRUN_SHARE) + OVERRUN_SECONDS - self.elapsed
        if is_interrupted:
            left = min(left, SECONDS_AFTER_INTERRUPT)
        return Budget(left - _seconds_to_certify(reduction))


def seconds_for_quick_bound(reduction: Reduction) -> float:
    """Even past the limit, a bound that adds little to the delay is better than none."""
    return max(_seconds_to_certify(reduction) / 4, 0.2)


def _seconds_to_certify(reduction: Reduction) -> float:
    is_broadcast = reduction.objective.is_broadcast
    rate = SECONDS_TO_CERTIFY_A_REQUEST if is_broadcast else SECONDS_TO_CERTIFY_A_JOB
    return rate * len(reduction.instance)

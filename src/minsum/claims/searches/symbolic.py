"""Search with CrossHair, which runs the claim on unknowns and solves for each path through it."""

import math
import threading
import time
from collections.abc import Iterable
from random import Random

from crosshair import NoTracing, deep_realize
from crosshair.statespace import optional_context_statespace
from crosshair.tracers import COMPOSITE_TRACER

from minsum.claims.cases import Coordinates
from minsum.claims.searches.sampling import Falsified, drive, plain_points
from minsum.claims.searches.trial import OutOfBudget, Trial

MAX_PATHS = 10**6

_ONE_AT_A_TIME = threading.Lock()


class _NoMorePaths(BaseException):
    """CrossHair has handed the search back to Hypothesis."""


def search(trial: Trial, dice: Random) -> None:
    began, longest, lost_track = time.monotonic(), 0.0, False

    def test(point: Coordinates) -> None:
        nonlocal began, longest, lost_track
        with NoTracing():
            if (paths := optional_context_statespace()) is not None:
                soon = time.process_time() + trial.budget.seconds_left / 4
                paths.execution_deadline = min(paths.execution_deadline, soon)
        raised = False
        if paths is not None:
            raised = _follow(trial, point)
            # Past this call, fixing the unknowns adds no branches to CrossHair's tree of paths.
            paths.detach_path()
            point = deep_realize(point)
        elif trial.tally.tries and trial.tally.failing is None:
            # Hypothesis itself only tries the simplest case first, and shrinks a failure last.
            raise _NoMorePaths
        with NoTracing():
            # Only a plain run counts, so a slip in the symbolic one cannot refute a claim.
            outcome = trial.attempt(point)
            if trial.stops_at(outcome):
                raise Falsified
            lost_track |= raised and outcome.verdict == "holds"
            # A path can take seconds, and one that outlasts the campaign would lose the tally.
            longest, began = max(longest, time.monotonic() - began), time.monotonic()
            if trial.budget.seconds_left < longest:
                raise OutOfBudget

    with _ONE_AT_A_TIME:
        try:
            drive(test, plain_points(trial.space), dice, "crosshair", MAX_PATHS)
        except _NoMorePaths:
            if trial.budget.seconds_left > longest:
                trial.tally.ending = "unsuitable" if lost_track else "no more paths"


def _follow(trial: Trial, point: Coordinates) -> bool:
    """Branch on whatever decides the claim, and on nothing else. Tell whether it raised."""
    patches = COMPOSITE_TRACER.patching_module
    with NoTracing():
        patches.add({math.gcd: _gcd})
    try:
        returned = trial.judge.call(trial.space.case(point))
        # CrossHair's `all` would only build a formula, and open no path.
        for each in returned if isinstance(returned, Iterable) else [returned]:
            if not each:
                break
    except Exception:
        return True
    finally:
        with NoTracing():
            patches.pop({math.gcd: _gcd})
    return False


def _gcd(*numbers: int) -> int:
    """Stand in for CrossHair's own version, which takes only two numbers.

    `reduce` is right for any common divisor, and the greatest would cost nonlinear arithmetic.
    """
    return math.gcd(*numbers) if len(numbers) == 2 else 1

"""Section 2.1: double the time axis, and round each size down to a power of beta."""

from collections.abc import Sequence

from minsum.core.lemmas.values import RoundedInstance
from minsum.core.numbers import round_up
from minsum.core.problem import Problem


def rounded_size(duration: int, beta: int) -> int:
    size = 1
    while size * beta <= duration:
        size *= beta
    return size


def aligned_start(start: int, size: int) -> int:
    """Return the first slot, in doubled time, of a run that starts at `start` (Lemma 2)."""
    return round_up(2 * start, size)


def round_sizes(
    problem: Problem, beta: int, *, names: Sequence[str] | None = None, exchanges: bool = False
) -> RoundedInstance:
    return RoundedInstance(
        beta,
        tuple(map(str, range(len(problem))) if names is None else names),
        tuple(2 * release for release in problem.release),
        tuple(rounded_size(duration, beta) for duration in problem.duration),
        problem.weight,
        tuple(2 * due for due in problem.due),
        problem.is_step,
        exchanges,
    )

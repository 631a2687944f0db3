"""Size rounding, for every duration and base."""

from nagini_contracts.contracts import *


def rounded_size(duration: int, beta: int) -> int:
    Requires(duration >= 1 and beta >= 2)
    Ensures(Result() <= duration and duration < Result() * beta)
    size = 1
    while size * beta <= duration:
        Invariant(size <= duration)
        size *= beta
    return size

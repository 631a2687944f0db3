"""The arithmetic under the lemmas and the objectives. Times, sizes and weights are unbounded."""

from bounded.choices import pick
from minsum.core.lemmas.values import is_power
from minsum.core.lemmas.volume import volume_limit
from minsum.core.objectives import job_cost
from minsum.paper.fit import final_speed, shrink_factor
from minsum.paper.sizes import aligned_start, rounded_size

BASES = range(2, 17)


def cost_never_falls(is_step: bool, weight: int, due: int, end: int, later: int) -> bool:
    """Every objective is this ramp or this step.

    pre: weight >= 0 and end <= later
    post: _
    """
    return 0 <= job_cost(is_step, weight, due, end) <= job_cost(is_step, weight, due, later)


def cost_ignores_units(
    is_step: bool, weight: int, due: int, end: int, tick: int, origin: int
) -> bool:
    """Moving the origin changes no cost, and a longer tick scales a ramp but not a step.

    pre: tick >= 1
    post: _
    """
    moved = job_cost(is_step, weight, origin + due * tick, origin + end * tick)
    return moved == job_cost(is_step, weight, due, end) * (1 if is_step else tick)


def size_is_a_power(duration: int, beta: int) -> bool:
    """A duration is rounded down to the nearest power of beta.

    pre: 1 <= duration < 2**64
    post: _
    """
    beta = pick((2, 3, 4), beta)
    size = rounded_size(duration, beta)
    return is_power(size, beta) and size <= duration < size * beta


def alignment_stays_inside(start: int, duration: int, size: int) -> bool:
    """Lemma 2: the slot lies inside the doubled run, so slots neither overlap nor end later.

    pre: start >= 0 and 1 <= size <= duration
    post: _
    """
    slot = aligned_start(start, size)
    return 2 * start <= slot and slot + size <= 2 * (start + duration)


def slot_is_aligned(start: int, beta: int, exponent: int) -> bool:
    """Lemma 2: the slot starts at a multiple of its size. Z3 needs the divisor to be a constant.

    post: _
    """
    size = pick((2, 3, 4), beta) ** pick(range(64), exponent)
    return aligned_start(start, size) % size == 0


def volume_fits_once_shrunk(beta: int, length: int) -> bool:
    """Lemma 8: what Lemma 6 allows in an interval fits there after FIT has shrunk it.

    pre: length >= 1
    post: _
    """
    beta = pick(BASES, beta)
    shrink = shrink_factor(beta)
    return volume_limit(beta, length) * shrink.denominator <= length * shrink.numerator


def speed_suffices(beta: int, size: int, duration: int) -> bool:
    """Lemma 10: at the final speed a real job takes no more doubled time than FIT gives it.

    pre: 1 <= size <= duration
    post: _
    """
    beta = pick(BASES, beta)
    shrink = shrink_factor(beta)
    speed = final_speed(beta, shrink)
    needed = 2 * duration * speed.denominator * shrink.numerator
    suffices = needed <= size * shrink.denominator * speed.numerator
    return (suffices or duration >= size * beta) and (beta > 2 or speed == 12)

"""The introduction's time-indexed LP for flow time, on true sizes and with any start."""

from collections import Counter, defaultdict
from collections.abc import Hashable
from fractions import Fraction

from minsum.claims.as_written.programs import WrittenProgram, require_short
from minsum.core.model import Instance


def time_indexed_bound(jobs: Instance, *, with_blocking: bool) -> Fraction:
    """Return the LP's value, or its average with the second bound on flow time if `with_blocking`.

    Jobs of one size and weight are pooled into a backlog, which changes nothing but the LP's size.
    """
    horizon = max(jobs.release) + sum(jobs.duration)
    require_short(horizon)
    arrivals: dict[tuple[int, int], Counter[int]] = defaultdict(Counter)
    for release, size, weight in zip(jobs.release, jobs.duration, jobs.weight, strict=True):
        arrivals[size, weight][release] += 1

    program: WrittenProgram[Hashable] = WrittenProgram()
    for pool, arriving in arrivals.items():
        size, weight = pool
        for time in range(horizon):
            blocked = sum(
                other_weight * count[release] * (time + size - release)
                for (other_size, other_weight), count in arrivals.items()
                if with_blocking and other_size < size
                for release in range(time, time + size)
            )
            rows: dict[Hashable, int] = dict.fromkeys(range(time, time + size), 1)
            program.require((pool, time), arriving[time])
            program.add(("start", pool, time), weight * size + blocked, rows | {(pool, time): 1})
            if time + 1 < horizon:
                program.add(("wait", pool, time), weight, {(pool, time): 1, (pool, time + 1): -1})
    value = program.solve().value
    if with_blocking:
        value = (
            value + sum(w * size for w, size in zip(jobs.weight, jobs.duration, strict=True))
        ) / 2
    return value / (jobs.time_scale * jobs.weight_scale)

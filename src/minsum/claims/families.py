"""Families of instances. The same name, options and seed give the same jobs."""

import inspect
import math
from collections.abc import Callable, Iterator
from itertools import accumulate
from random import Random
from statistics import NormalDist, fmean

from minsum.claims.construction import Construction, written_batches
from minsum.core.errors import InputError
from minsum.core.model import Instance, Job

MAX_JOBS = 2_000_000
_RANGES = {"tail": (0.5, 100), "spread": (0, 5)}
"""Beyond these, durations would have more digits than a float."""


def random_jobs(
    dice: Random,
    *,
    jobs: int = 20,
    load: float = 0.9,
    max_duration: int = 100,
    max_weight: int = 10,
    slack: float = 4.0,
    due_dates: bool = True,
) -> Iterator[Job]:
    """Poisson arrivals, with uniform durations, weights and room before the due date."""
    mean_duration = (1 + max_duration) / 2
    most_room = int(slack * mean_duration)
    for index, release in enumerate(_arrivals(dice, jobs, mean_duration / load), 1):
        duration, weight = _between(dice, 1, max_duration), _between(dice, 1, max_weight)
        # Drawn even when unused, so that dropping the due dates changes no other column.
        due = release + duration + _between(dice, 0, most_room)
        yield Job(
            name=f"j{index}",
            release_date=release,
            duration=duration,
            weight=weight,
            due_date=due if due_dates else None,
        )


def heavy(
    dice: Random,
    *,
    jobs: int = 20,
    load: float = 0.8,
    tail: float = 1.1,
    max_weight: int = 10,
    slack: float = 3.0,
    due_dates: bool = True,
) -> Iterator[Job]:
    """A few long jobs among many short ones: Pareto durations from 10 on."""
    durations = [int(10 * (1 - dice.random()) ** (-1 / tail)) for _ in range(jobs)]
    return _spread(dice, durations, load, max_weight, slack, due_dates)


def seconds(
    dice: Random,
    *,
    jobs: int = 20,
    load: float = 1.2,
    spread: float = 0.8,
    max_weight: int = 10,
    slack: float = 6.0,
    due_dates: bool = True,
) -> Iterator[Job]:
    """Finely timed jobs: log-normal durations in seconds, with a median of 40 minutes."""
    normal = (NormalDist().inv_cdf(dice.random() or 0.5) for _ in range(jobs))
    durations = [math.ceil(2400 * math.exp(spread * each)) for each in normal]
    return _spread(dice, durations, load, max_weight, slack, due_dates)


def broadcast(
    dice: Random,
    *,
    jobs: int = 20,
    load: float = 2.0,
    max_duration: int = 20,
    max_weight: int = 1,
    pages: int = 10,
    skew: float = 1.0,
) -> Iterator[Job]:
    """Poisson requests for pages whose popularity follows Zipf's law."""
    sizes = [_between(dice, 1, max_duration) for _ in range(pages)]
    popularity = [rank**-skew for rank in range(1, pages + 1)]
    mean_size = fmean(sizes, popularity)
    wanted = dice.choices(range(pages), cum_weights=list(accumulate(popularity)), k=jobs)
    for index, release in enumerate(_arrivals(dice, jobs, mean_size / load)):
        yield Job(
            name=f"r{index + 1}",
            release_date=release,
            duration=sizes[wanted[index]],
            weight=_between(dice, 1, max_weight),
            page=f"p{wanted[index] + 1}",
        )


def introduction(_: Random, *, size: int = 8, periods: int = 8) -> Iterator[Job]:
    """The introduction's instance, which defeats the plain time-indexed LP."""
    _require_few(periods * (size + 1))
    for period in range(periods):
        start = 2 * size * period
        yield Job(name=f"big-{period + 1}", release_date=start, duration=size)
        for index in range(size):
            name = f"small-{period * size + index + 1}"
            yield Job(name=name, release_date=start + 2 * index, duration=1)


def three_partition(dice: Random, *, size: int = 40, triples: int = 3) -> Iterator[Job]:
    """Items that fit between heavy unit jobs only as triples of equal sum, which are planted."""
    shortest = size // 4 + 1
    if 3 * shortest > size:
        raise InputError(f"no three whole numbers above a quarter of {size} add up to it")
    _require_few(12 * triples * (triples + 1))
    items: list[int] = []
    for _ in range(triples):
        low, high = sorted(_between(dice, 0, size - 3 * shortest) for _ in range(2))
        items += [shortest + low, shortest + high - low, size - 2 * shortest - high]
    for index, item in enumerate(sorted(items, key=lambda _: dice.random()), 1):
        yield Job(name=f"item-{index}", duration=item)

    # More than a packing costs the items: so no wall may wait, and no item may outwait the walls.
    forbidding = len(items) * triples * (size + 1)
    last_gap_ends = triples * (size + 1) - 1
    walls = [range(size, last_gap_ends, size + 1), range(last_gap_ends, forbidding, shortest)]
    for index, release in enumerate((time for times in walls for time in times), 1):
        yield Job(name=f"wall-{index}", release_date=release, duration=1, weight=forbidding)


def theorem_11(_: Random, *, size: int = 4, k: int = 2) -> Iterator[Job]:
    """Theorem 11's instance for epsilon = 1/k, repaired and scaled down."""
    if k < 2 or k % 2:
        raise InputError(f"k is 1/epsilon, an even number of at least 2, and not {k}")
    if size <= written_batches(k):
        raise InputError(f"with k = {k}, size must be at least {written_batches(k) + 1}")
    _require_few(4 * size**3)
    yield from Construction.scaled_down(k, size).jobs()


FAMILIES: dict[str, Callable[..., Iterator[Job]]] = {
    "random": random_jobs,
    "heavy": heavy,
    "seconds": seconds,
    "broadcast": broadcast,
    "introduction": introduction,
    "three-partition": three_partition,
    "theorem-11": theorem_11,
}


def options_of(family: str) -> dict[str, float]:
    """Return a family's options with their defaults."""
    return dict(inspect.getfullargspec(FAMILIES[family]).kwonlydefaults or {})


def generate(family: str, *, seed: int = 0, **options: float) -> Instance:
    """Return an instance of a family; `minsum generate --help` lists the families and options."""
    if family not in FAMILIES:
        raise InputError(f"unknown family {family!r}; choose from {', '.join(FAMILIES)}")
    defaults = options_of(family)
    for name, value in options.items():
        if name not in defaults:
            raise InputError(f"{family} has no option {name!r}; it has {', '.join(defaults)}")
        _check_option(name, value, type(defaults[name]))
    return Instance(FAMILIES[family](Random(seed), **options))


def _check_option(name: str, value: float, kind: type) -> None:
    if not isinstance(value, int | float if kind is float else kind):
        raise InputError(f"{name} must be of type {kind.__name__}, and not {value!r}")
    least = 0 if kind is bool or name in ("slack", "skew") else 1 if kind is int else 1e-9
    most = MAX_JOBS if name in ("jobs", "pages") else 10**15
    least, most = _RANGES.get(name, (least, most))
    if not least <= value <= most:
        raise InputError(f"{name} must be between {least:g} and {most:,}, and not {value}")


def _require_few(count: int) -> None:
    if count > MAX_JOBS:
        raise InputError(f"these options make more than {MAX_JOBS:,} jobs")


def _between(dice: Random, low: int, high: int) -> int:
    # Python keeps the sequence of `random()` across versions, but not that of `randint`.
    return low + int(dice.random() * (high - low + 1))


def _spread(
    dice: Random, durations: list[int], load: float, max_weight: int, slack: float, due_dates: bool
) -> Iterator[Job]:
    """Release the jobs at uniform times, over a span that gives exactly this load."""
    span, most_room = int(sum(durations) / load), int(slack * fmean(durations))
    releases = sorted(_between(dice, 0, span) for _ in durations)
    for index, (release, duration) in enumerate(zip(releases, durations, strict=True), 1):
        weight, room = _between(dice, 1, max_weight), _between(dice, 0, most_room)
        yield Job(
            name=f"j{index}",
            release_date=release,
            duration=duration,
            weight=weight,
            due_date=release + duration + room if due_dates else None,
        )


def _arrivals(dice: Random, count: int, mean_gap: float) -> Iterator[int]:
    now = 0.0
    for _ in range(count):
        yield int(now)
        now -= mean_gap * math.log(1 - dice.random())

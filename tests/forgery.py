"""Build and alter certificates by their type hints alone, and judge them without the core."""

import dataclasses
from fractions import Fraction
from functools import cache
from itertools import combinations
from typing import get_args, get_type_hints

from minsum import Instance, Job
from minsum.core.objectives import OBJECTIVES
from minsum.core.witnesses.base import Witness
from minsum.core.witnesses.branch import Branch
from minsum.core.witnesses.neighbours import Neighbours, Stretch
from minsum.core.witnesses.subsets import Subsets
from minsum.core.witnesses.tariff import Tariff
from minsum.core.witnesses.tolls import Tolls
from minsum.io.certificates import WITNESSES
from oracle import optimum, price

KINDS = {kind: w for kind, w in WITNESSES.items() if w.suits_jobs or w.suits_broadcast}
"""The witnesses for jobs without rules."""
CASES = [
    (kind, name)
    for kind, witness in sorted(KINDS.items())
    for name, objective in OBJECTIVES.items()
    if (witness.suits_broadcast if objective.is_broadcast else witness.suits_jobs)
    and not (name == "throughput" and kind in ("busy-time", "neighbours"))
]
"""Each of those kinds, with each objective that it suits."""
hints = cache(get_type_hints)


def random_jobs(random, objective):
    """Return up to four jobs with many ties, and now and then zeros, halves or no due date."""
    unit, least = random.choice((1, 1, 1, 3, Fraction(1, 2))), random.choice((0, 1, 1, 1))
    sizes, heaviest = [random.randint(least, 4) for _ in "pq"], random.choice((1, 4))
    jobs = []
    for _ in range(random.randint(2, 4)):
        page, release = random.randrange(2), random.randint(0, 4)
        duration = sizes[page] if objective == "broadcast" else random.randint(least, 4)
        due = max(0, release + duration + random.randint(-2, 3))
        jobs.append(
            Job(
                duration=duration * unit,
                release_date=release * unit,
                weight=random.randint(least, heaviest) * unit,
                due_date=due * unit if least or random.random() < 0.8 else None,
                page="pq"[page] if objective == "broadcast" else None,
            )
        )
    return Instance(jobs)


def arbitrary(random, hint, count, habits=None, name="", depth=0):
    """Return a value of this type. Lengths and numbers recur, as witnesses tend to need that."""
    habits = {} if habits is None else habits
    if hint is bool:
        return random.random() < 0.5
    if hint is int:
        usual = habits.setdefault(name, random.choice((0, 1, 1, 1, 2, 3, 8)))
        return usual if random.random() < 0.9 else random.randint(-1, 8)
    if hint is Witness:
        kinds = [kind for kind in KINDS.values() if depth < 5 or not dataclasses.fields(kind)]
        kinds += [Subsets] * 3  # Any values suit it, so an outer witness gets to be tried.
        return arbitrary(random, random.choice(kinds), count, None, name, depth + 1)
    if hint is Branch:  # Chance alone would seldom give it two sides that it accepts.
        free = Tariff(1, (1, 3), (0, random.randint(0, 2)))
        side = Tolls(free, (free,) * count)
        return Branch(random.randint(0, count), random.randint(1, 8), side, side)
    if hint is Neighbours and random.random() < 0.7:  # Or its walks would be short and unwatched.
        return _watching_all(random, count)
    if dataclasses.is_dataclass(hint):
        names = (field.name for field in dataclasses.fields(hint))
        return hint(
            *(arbitrary(random, hints(hint)[n], count, habits, n, depth + 1) for n in names)
        )
    item = get_args(hint)[0]
    length = habits.setdefault(item, random.choice((1, 2, 3, count, count)))
    length = length if random.random() < 0.8 else random.randint(0, count)
    if item is int:
        first, stride = habits.setdefault((name,), (random.randint(0, 2), random.randint(0, 2)))
        return tuple(first + stride * index for index in range(length))
    return tuple(arbitrary(random, item, count, habits, name, depth + 1) for _ in range(length))


def _watching_all(random, count):
    """Each register names one job, and then another."""
    horizon, level = random.randint(6, 20), random.randint(2, 24)
    watched = tuple(Stretch(job, 0, horizon) for job in range(count))
    registers = tuple(
        (each, Stretch(random.randrange(count), random.randint(1, horizon), horizon))
        for each in watched
    )
    multipliers = tuple(random.randint(level // 2, level) for _ in watched)
    return Neighbours(1, horizon, multipliers, watched, registers)


def parts(value):
    """Yield each part of a record or of decoded JSON, and a function that puts another there."""
    yield value, lambda other: other
    if dataclasses.is_dataclass(value):
        members = {field.name: getattr(value, field.name) for field in dataclasses.fields(value)}
    elif isinstance(value, tuple | list):
        members = dict(enumerate(value))
    else:
        members = value if isinstance(value, dict) else {}

    def rebuilt(key, member):
        changed = members | {key: member}
        if isinstance(value, tuple | list):
            return type(value)(changed.values())
        return type(value)(**changed)

    for key, member in members.items():
        for part, put in parts(member):
            yield part, lambda other, key=key, put=put: rebuilt(key, put(other))


def near_misses(part):
    """Return values of the same type that differ a little."""
    if isinstance(part, bool):
        return [not part]
    if isinstance(part, int | Fraction):
        return [part + 1, part - 1, part + 3, 2 * part, -part, 0 * part]
    if isinstance(part, tuple | list):
        return [part[1:], part[:-1], part + part[-1:], part[::-1]]
    if isinstance(part, dict):
        return [{k: v for k, v in part.items() if k != key} for key in part] + [part | {"x": 1}]
    return ["1", "p", "flow", "tardiness", "throughput", *KINDS] if isinstance(part, str) else []


def wild_values(part):
    """Return huge numbers, and values of the wrong type."""
    values = [10**12, -(10**12), 10**799, 10**900, None, "x", "1/0", "1e9", 0.5, True, (), [1], {}]
    is_number = isinstance(part, int | Fraction)
    return [*values, *((part + Fraction(1, 2), float(part), str(part)) if is_number else ())]


def true_cost(instance, objective, schedule):
    """Return the cost by the definitions, or None if the schedule is not feasible."""
    is_broadcast, runs = objective == "broadcast", list(schedule)
    sizes = {job.page if is_broadcast else job.name: job.duration for job in instance}
    if not is_broadcast and sorted(run.name for run in runs) != sorted(sizes):
        return None
    for run in runs:
        work = (run.end - run.start) * schedule.speed
        if work != sizes.get(run.name) or schedule.speed <= 0:
            return None
        if not 0 <= run.machine < schedule.machines:
            return None
    for one, other in combinations(runs, 2):
        if one.machine == other.machine and max(one.start, other.start) < min(one.end, other.end):
            return None
    cost = 0
    for job in instance:
        label = job.page if is_broadcast else job.name
        ends = [run.end for run in runs if run.name == label and run.start >= job.release_date]
        if is_broadcast and job.duration == 0:
            continue
        if not ends:
            return None
        cost += price(job, objective, min(ends))
    return cost


def require_true(instance, certificate, established):
    """Fail unless enumeration and the definitions bear out all that was accepted."""
    best = optimum(instance, certificate.objective)
    assert certificate.digest == instance.digest
    assert established.lower_bound <= best
    assert established.cost is None or established.cost >= best
    for section in certificate.sections:
        assert section.lower_bound <= best
        for result in section.results:
            assert result.cost == true_cost(instance, certificate.objective, result.schedule)
            assert result.ratio is None or result.cost <= result.ratio * section.lower_bound

"""From orders and start times of a reduced problem to schedules in the user's names and units.

A lane is the order of the problem's jobs on one machine. For broadcast, an entry is a request,
and stands for one broadcast of its page that starts no earlier than the request.
"""

from collections.abc import Iterable, Iterator, Sequence
from fractions import Fraction

from minsum.core.feasibility import check_schedule
from minsum.core.numbers import Exact, quotient
from minsum.core.problem import Problem, Reduction
from minsum.core.schedule import Schedule

Lanes = Sequence[Sequence[int]]
Placement = tuple[int, int, int]
"""A problem's job, its machine and its start."""

SPEED_STEPS = 1000
FASTEST = 10**6


def earliest_starts(problem: Problem, lanes: Lanes, speed: Fraction) -> Iterator[Placement]:
    """Start each job as soon as it can, in ticks multiplied by the speed's numerator."""
    distance, per = speed.as_integer_ratio()
    release, duration = problem.release, problem.duration
    for machine, lane in enumerate(lanes):
        free = 0
        for job in lane:
            start = max(free, release[job] * distance)
            yield job, machine, start
            free = start + duration[job] * per


def replay(reduction: Reduction, lanes: Lanes, speed: Fraction = Fraction(1)) -> Schedule:
    """Run each lane in its order without needless idle time."""
    placements = earliest_starts(reduction.problem, lanes, speed)
    return place(reduction, placements, speed.numerator, speed, max(1, len(lanes)))


def place(
    reduction: Reduction,
    placements: Iterable[Placement],
    per_tick: int,
    speed: Fraction,
    machines: int,
) -> Schedule:
    """Build the schedule with these starts, in ticks multiplied by `per_tick`.

    Jobs that were not placed run last on machine 0, and those of zero duration at their release.
    """
    instance, is_broadcast = reduction.instance, reduction.objective.is_broadcast
    stretch = (Fraction(per_tick) / speed).denominator
    scale = per_tick * stretch
    slowness = int(scale / speed)
    origin, tick = reduction.origin * scale, reduction.tick * stretch
    runs = [(origin + start * tick, lane, reduction.jobs[job]) for job, lane, start in placements]

    labels = [page or "" for page in instance.page] if is_broadcast else instance.names
    last_start: dict[str, int] = {}
    free = 0
    for start, machine, job in runs:
        last_start[labels[job]] = max(start, last_start.get(labels[job], 0))
        if machine == 0:
            free = max(free, start + instance.duration[job] * slowness)
    unserved = [
        job
        for job, label in enumerate(labels)
        if label not in last_start
        or (is_broadcast and last_start[label] < instance.release[job] * scale)
    ]
    for job in sorted(unserved, key=instance.release.__getitem__):
        release = instance.release[job] * scale
        if instance.duration[job] == 0:
            if not is_broadcast:
                runs.append((release, 0, job))
        elif last_start.get(labels[job], -1) < release:
            last_start[labels[job]] = start = max(free, release)
            runs.append((start, 0, job))
            free = start + instance.duration[job] * slowness

    runs.sort()
    return Schedule(
        speed=speed,
        machines=machines,
        time_scale=instance.time_scale * scale,
        names=tuple(labels[job] for _, _, job in runs),
        machine=tuple(machine for _, machine, _ in runs),
        start=tuple(start for start, _, _ in runs),
        end=tuple(start + instance.duration[job] * slowness for start, _, job in runs),
    )


def starts_and_ends(schedule: Schedule) -> tuple[Sequence[Exact], Sequence[Exact]]:
    """Return both columns in the user's units, far quicker than run by run."""
    if (scale := schedule.time_scale) == 1:
        return schedule.start, schedule.end
    return [quotient(t, scale) for t in schedule.start], [quotient(t, scale) for t in schedule.end]


def cost_at_speed(reduction: Reduction, lanes: Lanes, speed: Fraction) -> Exact:
    """Return an upper bound on the cost of `replay`, exact when every job of the problem runs."""
    problem = reduction.problem
    if problem.page is not None:
        schedule = replay(reduction, lanes, speed)
        return check_schedule(reduction.instance, reduction.objective, schedule)
    distance, per = speed.as_integer_ratio()
    duration, weight, due = problem.duration, problem.weight, problem.due
    total = sum(weight) if problem.is_step else 0
    for job, _, start in earliest_starts(problem, lanes, speed):
        lateness = start + duration[job] * per - due[job] * distance
        if problem.is_step:
            total -= weight[job] if lateness <= 0 else 0
        elif lateness > 0:
            total += weight[job] * lateness
    return reduction.in_user_units(total if problem.is_step else Fraction(total, distance))


def lowest_speed(
    reduction: Reduction, lanes: Lanes, target: Exact, *, at_least: Fraction = Fraction(0)
) -> Fraction | None:
    """Return the lowest speed, in thousandths, at which the lanes cost at most `target`."""

    def suffices(steps: int) -> bool:
        return cost_at_speed(reduction, lanes, Fraction(steps, SPEED_STEPS)) <= target

    too_slow = max(1, int(at_least * SPEED_STEPS)) - 1
    stride = 1 if at_least else SPEED_STEPS
    while not suffices(too_slow + stride):
        too_slow, stride = too_slow + stride, stride * 8
        if too_slow > FASTEST * SPEED_STEPS:
            return None
    enough = too_slow + stride
    while enough - too_slow > 1:
        middle = (too_slow + enough) // 2
        too_slow, enough = (too_slow, middle) if suffices(middle) else (middle, enough)
    return Fraction(enough, SPEED_STEPS)

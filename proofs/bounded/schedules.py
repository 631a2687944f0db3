"""The schedule check against the definition of a feasible schedule, and of its cost."""

from fractions import Fraction
from itertools import combinations

from crosshair import NoTracing

from bounded.choices import pick
from minsum.core.errors import Rejected
from minsum.core.feasibility import check_schedule, completion_times
from minsum.core.model import Instance, Job
from minsum.core.objectives import OBJECTIVES
from minsum.core.schedule import Run, Schedule

Two = tuple[int, int]
Three = tuple[int, int, int]


class _Untimed(Schedule):
    """Rejections quote a run's times as fractions, and reducing those would never end."""

    def __getitem__(self, index: int) -> Run:
        return Run(self.names[index], 0, 0, 0)


def _instance(names: str, **columns: tuple[int, ...] | int) -> Instance:
    """Return jobs with these integer columns, which are all that the check decides by."""
    with NoTracing():
        instance = Instance(Job(name=name, duration=1, page="p") for name in names)
    for name, column in columns.items():
        setattr(instance, name, column)
    return instance


def _ends(instance: Instance, objective: str, schedule: Schedule) -> list[int] | None:
    try:
        return completion_times(instance, OBJECTIVES[objective], schedule)
    except Rejected:
        return None


def _overlap(start: tuple[int, ...], end: tuple[int, ...], one: int, other: int) -> bool:
    """`&` builds one formula where `and` would open two paths."""
    both_run = (start[one] < end[one]) & (start[other] < end[other])
    return both_run & (start[one] < end[other]) & (start[other] < end[one])


def check_is_pairwise(start: Three, duration: Three) -> bool:
    """Three released jobs on one machine are accepted exactly if no two overlap.

    pre: (duration[0] >= 0) & (duration[1] >= 0) & (duration[2] >= 0)
    post: _
    """
    end = tuple(start[job] + duration[job] for job in range(3))
    instance = _instance("abc", release=start, duration=duration)
    schedule = _Untimed(Fraction(1), 1, 1, ("a", "b", "c"), (0, 0, 0), start, end)
    overlaps = sum(_overlap(start, end, *pair) for pair in combinations(range(3), 2))
    ends = _ends(instance, "flow", schedule)
    return overlaps > 0 if ends is None else overlaps == 0 and ends == list(end)


def check_knows_machines(
    release: Two, duration: Two, start: Two, end: Two, machines: int, machine: Two
) -> bool:
    """Two jobs, given in fifths and timed in sixths at speed 3/2, pass exactly if feasible.

    pre: (duration[0] >= 0) & (duration[1] >= 0) & (machines <= 2)
    post: _
    """
    instance = _instance("ab", release=release, duration=duration, time_scale=5)
    schedule = _Untimed(Fraction(3, 2), machines, 6, ("a", "b"), machine, start, end)
    faults = 0 + (_overlap(start, end, 0, 1) & (machine[0] == machine[1]))
    for job in range(2):
        faults += (machine[job] < 0) | (machine[job] >= machines)
        faults += 5 * start[job] < 6 * release[job]
        faults += 5 * 3 * (end[job] - start[job]) != 6 * 2 * duration[job]
    return (_ends(instance, "flow", schedule) is None) == (faults > 0)


def cost_is_the_definition(objective: int, release: Two, due: Two, weight: Two, end: Two) -> bool:
    """Two jobs in a row cost what each of the four objectives says.

    pre: (0 <= release[0]) & (release[0] < end[0]) & (0 <= release[1]) & (release[1] < end[1])
    pre: end[0] < end[1]
    post: _
    """
    name = pick(("flow", "completion", "tardiness", "throughput"), objective)
    instance = _instance("ab", release=release, due=due, weight=weight)
    schedule = Schedule(Fraction(1), 1, 1, ("a", "b"), (0, 0), (end[0] - 1, end[1] - 1), end)
    total = 0
    for job in range(2):
        late = max(0, end[job] - due[job])
        units = {"flow": end[job] - release[job], "completion": end[job], "tardiness": late}
        total += weight[job] * (min(1, late) if name == "throughput" else units[name])
    return check_schedule(instance, OBJECTIVES[name], schedule) == total


def requests_wait_for_their_page(release: int, size: int, start: Three) -> bool:
    """A request ends with the first of three broadcasts that starts at or after it arrives.

    pre: size >= 1
    post: _
    """
    end = tuple(time + size for time in start)
    if sum(_overlap(start, end, *pair) for pair in combinations(range(3), 2)):
        return True
    instance = _instance("a", release=(release,), duration=(size,))
    schedule = Schedule(Fraction(1), 1, 1, ("p", "p", "p"), (0, 0, 0), start, end)
    serving = [end[run] for run in range(3) if start[run] >= release]
    return _ends(instance, "broadcast", schedule) == ([min(serving)] if serving else None)

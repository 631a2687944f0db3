"""Lemmas 3, 6 and 8 for section 4, where slots start on a grid that is finer than their size."""

from bisect import bisect_right
from collections import Counter
from collections.abc import Mapping, Sequence
from itertools import accumulate, pairwise

from minsum.core.errors import CheckFailed
from minsum.core.lemmas import fitting, relaxation, volume
from minsum.core.lemmas.values import (
    FittedSchedule,
    FractionalSchedule,
    PseudoSchedule,
    RoundedInstance,
    job_masses,
)

CLASS_MACHINES = "a machine for each class"


def check_grid_solution(
    rounded: RoundedInstance, grids: Mapping[int, int], fractional: FractionalSchedule
) -> str:
    """Check the LP's constraints. `grids` holds the grid of each size."""
    whole = fractional.denominator
    changes: Counter[int] = Counter()
    for job, start, end, mass in fractional.pieces:
        size = rounded.size[job]
        if mass <= 0 or start < rounded.release[job] or start % grids[size] or end != start + size:
            found = f"{rounded.label(job)} has mass {mass}/{whole} on [{start}, {end})"
            raise CheckFailed(relaxation.NAME, f"{found}, which is not one of its slots")
        changes[start] += mass
        changes[end] -= mass
    for job, mass in enumerate(job_masses(rounded, fractional)):
        if mass != whole:
            found = f"{rounded.label(job)} has mass {mass}/{whole} in all"
            raise CheckFailed(relaxation.NAME, found)
    times = sorted(changes)
    for time, height in zip(times, accumulate(changes[time] for time in times), strict=True):
        if height > whole:
            raise CheckFailed(relaxation.NAME, f"the jobs use {height}/{whole} machines at {time}")
    return relaxation.NAME


def check_counts(
    rounded: RoundedInstance, fractional: FractionalSchedule, pseudo: PseudoSchedule
) -> str:
    """Each job starts once, and in no interval does a class start a whole job more than the LP."""
    whole = fractional.denominator
    if sorted(job for job, _ in pseudo) != list(range(len(rounded))):
        raise CheckFailed(volume.NAME, "part 1: the jobs do not run exactly once each")
    excess: Counter[tuple[int, int]] = Counter()
    for job, start in pseudo:
        if start < rounded.release[job]:
            found = f"{rounded.label(job)}, released at {rounded.release[job]}"
            raise CheckFailed(volume.NAME, f"part 1: {found}, starts at {start}")
        excess[rounded.size[job], start] += whole
    for job, start, _, mass in fractional.pieces:
        excess[rounded.size[job], start] -= mass
    worst: Counter[int] = Counter()
    for size, start in sorted(excess):
        worst[size] = max(0, worst[size] + excess[size, start])
        if worst[size] >= whole:
            found = f"in an interval up to {start}, size {size} starts {worst[size]}/{whole} jobs"
            raise CheckFailed(volume.NAME, f"part 3: {found} more than the LP")
    return volume.NAME


def check_machines(
    rounded: RoundedInstance, pseudo: PseudoSchedule, machines: Sequence[FittedSchedule]
) -> str:
    """No runs overlap, and each ends within its own slot or a larger one that holds its release."""
    if sorted(run.job for each in machines for run in each.runs) != sorted(j for j, _ in pseudo):
        raise CheckFailed(fitting.NAME, "FIT does not run exactly the jobs of the pseudo-schedule")
    slot_of = dict(pseudo)
    starts: dict[int, list[int]] = {}
    for job, start in sorted(pseudo, key=lambda slot: slot.start):
        starts.setdefault(rounded.size[job], []).append(start)
    for machine in machines:
        scale, per = machine.shrink.as_integer_ratio()
        for before, after in pairwise(machine.runs):
            if after.start < before.end:
                both = f"{rounded.label(before.job)} and {rounded.label(after.job)}"
                raise CheckFailed(fitting.NAME, f"part 1: {both} overlap at {after.start}/{scale}")
        for job, start, end, _ in machine.runs:
            release, size = rounded.release[job], rounded.size[job]
            limit = slot_of[job] + size
            for larger, times in starts.items():
                if larger > size and (begun := bisect_right(times, release)):
                    limit = max(limit, times[begun - 1] + larger)
            if end - start != size * per or start < release * scale or end > limit * scale:
                run = f"{rounded.label(job)} runs from {start}/{scale} to {end}/{scale}"
                needs = f"{size * per}/{scale} within [{release}, {limit})"
                raise CheckFailed(fitting.NAME, f"parts 2 and 3: {run}, but needs {needs}")
    return fitting.NAME


def check_class_machine(
    rounded: RoundedInstance, pseudo: PseudoSchedule, runs: Sequence[tuple[int, int, int]]
) -> str:
    """Check one class's machine of speed 1, given its runs as job, start and end.

    A job is under 2 beta times as long as its slot, and a class's slots are disjoint. So from the
    slot that opens a busy stretch, the machine is at most 2 beta times slower than the slots.
    """
    slot_of = dict(pseudo)
    free = opened = -1
    for job, start, end in runs:
        if rounded.size[job] != rounded.size[runs[0][0]] or start < max(free, rounded.release[job]):
            found = f"{rounded.label(job)} of size {rounded.size[job]}"
            raise CheckFailed(CLASS_MACHINES, f"{found} cannot have this machine at {start}")
        if start > free:
            opened = slot_of[job]
        limit = opened + 2 * rounded.beta * (slot_of[job] + rounded.size[job] - opened)
        if (free := end) > limit:
            raise CheckFailed(CLASS_MACHINES, f"{rounded.label(job)} ends at {end} > {limit}")
    return CLASS_MACHINES

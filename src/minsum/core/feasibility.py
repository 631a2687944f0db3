"""The schedule check: is it feasible, and what does it cost?"""

from bisect import bisect_left

from minsum.core.errors import Rejected
from minsum.core.model import Instance
from minsum.core.numbers import Exact, quotient, show
from minsum.core.objectives import Objective
from minsum.core.schedule import Schedule
from minsum.core.sweeps import first_early, first_overlap, total_cost
from minsum.core.workshop.feasibility import check_rules


def check_schedule(instance: Instance, objective: Objective, schedule: Schedule) -> Exact:
    """Return the cost of a feasible schedule in the user's units, and reject any other."""
    ends = completion_times(instance, objective, schedule)
    dues = objective.free_until(instance)
    weights = [0 if due is None else w for w, due in zip(instance.weight, dues, strict=True)]
    scaled_dues = [(due or 0) * schedule.time_scale for due in dues]
    cost = total_cost(objective.is_step, weights, scaled_dues, ends)
    return quotient(cost, objective.cost_scale(instance, instance.time_scale * schedule.time_scale))


def completion_times(instance: Instance, objective: Objective, schedule: Schedule) -> list[int]:
    """Check the schedule and return when each job ends, multiplied by both time scales."""
    if schedule.speed <= 0 or schedule.machines < 1 or schedule.time_scale < 1:
        raise Rejected("a schedule's speed, machine count and time scale must be positive")
    if not len(schedule) == len(schedule.machine) == len(schedule.start) == len(schedule.end):
        raise Rejected("the columns of a schedule differ in length")
    if instance.rules and (schedule.speed != 1 or schedule.machines != 1):
        raise Rejected("a workshop's rules are for one machine of speed 1")
    known = instance.position
    if objective.is_broadcast:
        known = {page: job for job, page in enumerate(instance.page) if page is not None}
    for name in schedule.names:
        if name not in known:
            raise Rejected(f"the schedule runs {name!r}, which is not among the jobs")
    jobs = [known[name] for name in schedule.names]
    starts = [time * instance.time_scale for time in schedule.start]
    ends = [time * instance.time_scale for time in schedule.end]
    releases = [time * schedule.time_scale for time in instance.release]

    rules = instance.rules and instance.rules.retimed(lambda time: time * schedule.time_scale)
    worked = rules.calendar.worked if rules else int

    distance, per = schedule.speed.as_integer_ratio()
    for run, job in enumerate(jobs):
        length = worked(ends[run]) - worked(starts[run])
        if length * distance != instance.duration[job] * schedule.time_scale * per:
            given = show(quotient(length, instance.time_scale * schedule.time_scale))
            needed = show(instance.jobs[job].duration / schedule.speed)
            raise Rejected(f"{schedule.names[run]!r} runs for {given}, but needs {needed}")
    _check_machines(schedule)
    if objective.is_broadcast:
        return _serve_requests(instance, schedule, releases, starts, ends)

    run_of = [-1] * len(instance)
    for run, job in enumerate(jobs):
        if run_of[job] >= 0:
            raise Rejected(f"job {instance.names[job]!r} runs more than once")
        run_of[job] = run
    if -1 in run_of:
        raise Rejected(f"job {instance.names[run_of.index(-1)]!r} is missing from the schedule")
    if (job := first_early([starts[run] for run in run_of], releases)) >= 0:
        raise Rejected(
            f"job {instance.names[job]!r} starts at {show(schedule[run_of[job]].start)}, "
            f"before its release date {show(instance.jobs[job].release_date)}"
        )
    ends = [ends[run] for run in run_of]
    if rules:
        check_rules(instance, rules, [starts[run] for run in run_of], ends)
    return ends


def _check_machines(schedule: Schedule) -> None:
    lanes: dict[int, list[int]] = {}
    for run in sorted(range(len(schedule)), key=schedule.start.__getitem__):
        if not 0 <= (machine := schedule.machine[run]) < schedule.machines:
            name = schedule.names[run]
            raise Rejected(f"{name!r} runs on machine {machine}, of only {schedule.machines}")
        if schedule.start[run] < schedule.end[run]:
            lanes.setdefault(machine, []).append(run)
    for lane in lanes.values():
        at = first_overlap([schedule.start[r] for r in lane], [schedule.end[r] for r in lane])
        if at >= 0:
            before, after = schedule[lane[at - 1]], schedule[lane[at]]
            raise Rejected(
                f"{after.name!r} starts at {show(after.start)}, while {before.name!r} "
                f"holds machine {before.machine} until {show(before.end)}"
            )


def _serve_requests(
    instance: Instance, schedule: Schedule, releases: list[int], starts: list[int], ends: list[int]
) -> list[int]:
    broadcasts: dict[str | None, list[tuple[int, int]]] = {}
    for start, end, name in sorted(zip(starts, ends, schedule.names, strict=True)):
        broadcasts.setdefault(name, []).append((start, end))
    served = []
    for job, release in enumerate(releases):
        of_page = broadcasts.get(instance.page[job], [])
        first = bisect_left(of_page, (release,))
        if instance.duration[job] > 0 and first == len(of_page):
            raise Rejected(f"request {instance.names[job]!r} is never served")
        served.append(of_page[first][1] if instance.duration[job] > 0 else release)
    return served

"""What a schedule means for each of its runs: the due date, the lateness and the cost."""

from bisect import bisect_left
from collections.abc import Sequence
from dataclasses import dataclass

from minsum.core.model import Instance
from minsum.core.numbers import Exact, quotient
from minsum.core.objectives import Objective, job_cost
from minsum.core.schedule import Schedule


@dataclass(frozen=True)
class Details:
    """A column for each fact, with an entry for each run, in the user's units.

    `job` is the position among the jobs. It is None for a broadcast, which pays for all the
    requests that it serves, and for a name that no job has.
    """

    job: Sequence[int | None]
    due: Sequence[Exact | None]
    late_by: Sequence[Exact | None]
    cost: Sequence[Exact | None]


def details_of(instance: Instance, objective: Objective, schedule: Schedule) -> Details:
    """The schedule need not be feasible. If it is, the costs add up to the core's."""
    if objective.is_broadcast:
        nothing = [None] * len(schedule)
        return Details(nothing, nothing, nothing, _broadcast_costs(instance, schedule))
    jobs = [instance.position.get(name) for name in schedule.names]
    free_until = objective.free_until(instance)
    scale = instance.time_scale * schedule.time_scale

    def late_by(job: int | None, end: int) -> Exact | None:
        if job is None or (due := instance.due[job]) is None:
            return None
        return quotient(max(0, end * instance.time_scale - due * schedule.time_scale), scale)

    def cost(job: int | None, end: int) -> Exact | None:
        if job is None:
            return None
        if (free := free_until[job]) is None:
            return 0
        times = free * schedule.time_scale, end * instance.time_scale
        paid = job_cost(objective.is_step, instance.weight[job], *times)
        return quotient(paid, objective.cost_scale(instance, scale))

    dues = [None if job is None else instance.jobs[job].due_date for job in jobs]
    ends = schedule.end
    return Details(jobs, dues, list(map(late_by, jobs, ends)), list(map(cost, jobs, ends)))


def setups_of(instance: Instance, schedule: Schedule, details: Details) -> list[Exact]:
    """Return the working time that each run needs before it, after the run that it follows."""
    setups: list[Exact] = [0] * len(schedule)
    if rules := instance.rules:
        family = rules.first_family
        for run in sorted(range(len(schedule)), key=schedule.start.__getitem__):
            if (job := details.job[run]) is not None and instance.duration[job]:
                setups[run] = quotient(rules.setup_time(family, job), instance.time_scale)
                family = rules.family[job]
    return setups


def _broadcast_costs(instance: Instance, schedule: Schedule) -> list[Exact]:
    broadcasts: dict[str | None, list[tuple[int, int]]] = {}
    for run in sorted(range(len(schedule)), key=schedule.start.__getitem__):
        start = schedule.start[run] * instance.time_scale
        broadcasts.setdefault(schedule.names[run], []).append((start, run))
    paid = [0] * len(schedule)
    for request, page in enumerate(instance.page):
        release, of_page = instance.release[request] * schedule.time_scale, broadcasts.get(page, [])
        first = bisect_left(of_page, (release,))
        if instance.duration[request] and first < len(of_page):
            run = of_page[first][1]
            wait = schedule.end[run] * instance.time_scale - release
            paid[run] += instance.weight[request] * wait
    scale = instance.weight_scale * instance.time_scale * schedule.time_scale
    return [quotient(cost, scale) for cost in paid]

"""Turn schedules made elsewhere into starting orders."""

from bisect import bisect_right
from collections.abc import Iterable

from minsum.core.errors import InputError
from minsum.core.numbers import quotient
from minsum.core.problem import Reduction
from minsum.core.schedule import Schedule
from minsum.core.workshop.problem import Workshop
from minsum.solver.incumbent import Incumbent
from minsum.solver.search import broadcast_orders
from minsum.solver.search.orders import offer
from minsum.solver.workshop import orders as workshop_orders

Start = Schedule | Iterable[str]


def offer_start(reduction: Reduction, incumbent: Incumbent, start: Start) -> None:
    """Offer the order of a schedule for any machine, or of names. What it leaves out runs last."""
    if isinstance(start, str) or not isinstance(start, Iterable):
        raise InputError(
            f"start is a schedule or a list of names to start the search from, not {start!r}; "
            "for the date of time 0, use read(..., start=...)"
        )
    problem = reduction.problem
    arrivals = sorted(range(len(problem)), key=problem.release.__getitem__)
    if isinstance(problem, Workshop):
        workshop_orders.offer(incumbent, _jobs(reduction, start))
    elif problem.page is None:
        offer(incumbent, list(dict.fromkeys([*_jobs(reduction, start), *arrivals])))
    elif isinstance(start, Schedule):
        order = [*_requests(reduction, start, arrivals), *arrivals]
        incumbent.offer_order(*broadcast_orders.priced(problem, order))
    else:
        raise InputError("a start for broadcast must be a Schedule: names do not say who is served")


def _by_start(schedule: Schedule) -> list[int]:
    return sorted(range(len(schedule)), key=schedule.start.__getitem__)


def _jobs(reduction: Reduction, start: Start) -> Iterable[int]:
    names = (start.names[run] for run in _by_start(start)) if isinstance(start, Schedule) else start
    number = {job: index for index, job in enumerate(reduction.jobs)}
    for name in map(str, names):
        if name not in reduction.instance.position:
            raise InputError(f"the start runs {name!r}, which is not among the jobs")
        if (job := reduction.instance.position[name]) in number:
            yield number[job]


def _requests(reduction: Reduction, schedule: Schedule, arrivals: list[int]) -> Iterable[int]:
    """Yield, for each broadcast, the latest request that it serves."""
    instance = reduction.instance
    by_page: dict[str | None, list[int]] = {}
    for request in arrivals:
        by_page.setdefault(instance.page[reduction.jobs[request]], []).append(request)
    for run in _by_start(schedule):
        requests = by_page.get(schedule.names[run], [])
        time = quotient(schedule.start[run] * instance.time_scale, schedule.time_scale)
        if arrived := bisect_right(
            requests, time, key=lambda request: instance.release[reduction.jobs[request]]
        ):
            yield requests[arrived - 1]

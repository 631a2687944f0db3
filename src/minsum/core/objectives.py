"""The five objectives. Under each, a job is free until some time and then pays a ramp or a step."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Literal

from minsum.core.errors import InputError
from minsum.core.model import Instance

ObjectiveName = Literal["flow", "completion", "tardiness", "throughput", "broadcast"]


def job_cost(is_step: bool, weight: int, due: int, end: int) -> int:
    """Return what a job pays for ending at `end`. It never falls as `end` grows."""
    if end <= due:
        return 0
    return weight if is_step else weight * (end - due)


@dataclass(frozen=True)
class Objective:
    """A weighted cost to minimise. `free_until` is None for a job that never pays."""

    name: ObjectiveName
    title: str
    free_until: Callable[[Instance], Sequence[int | None]]
    is_step: bool = False
    is_broadcast: bool = False

    def cost_scale(self, instance: Instance, time_scale: int) -> int:
        """Return the factor on costs that are computed from times multiplied by `time_scale`."""
        return instance.weight_scale * (1 if self.is_step else time_scale)


OBJECTIVES: dict[str, Objective] = {
    objective.name: objective
    for objective in (
        Objective("flow", "weighted flow time", lambda jobs: jobs.release),
        Objective("completion", "weighted completion time", lambda jobs: [0] * len(jobs)),
        Objective("tardiness", "weighted tardiness", lambda jobs: jobs.due),
        Objective("throughput", "weight of late jobs", lambda jobs: jobs.due, is_step=True),
        Objective("broadcast", "weighted wait", lambda jobs: jobs.release, is_broadcast=True),
    )
}


def objective_for(instance: Instance, name: str | None = None) -> Objective:
    """Return the named objective, or the one that the jobs' columns suggest."""
    if name is None:
        has_pages = any(page is not None for page in instance.page)
        has_dues = any(due is not None for due in instance.due)
        name = "broadcast" if has_pages else "tardiness" if has_dues else "flow"
    if name not in OBJECTIVES:
        raise InputError(f"unknown objective {name!r}; choose from {', '.join(OBJECTIVES)}")
    if OBJECTIVES[name].is_broadcast and (instance.rules or instance.current_family):
        raise InputError("broadcast knows no setups, breaks, predecessors or hard times")
    if OBJECTIVES[name].is_broadcast and None in instance.page:
        job = instance.names[instance.page.index(None)]
        raise InputError(f"broadcast needs a page for every request, and {job!r} has none")
    return OBJECTIVES[name]

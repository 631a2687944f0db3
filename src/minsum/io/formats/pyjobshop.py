"""PyJobShop's problems and solutions. They are recognised by type, so it is never imported.

Whatever minsum would understand in another way than PyJobShop does is warned of.
"""

import dataclasses
from collections.abc import Iterator, Sequence
from typing import Any

from minsum.core.rules.calendar import Calendar
from minsum.io.table import Reading
from minsum.toolkit.arguments import argument

_NEVER = 2**42
"""PyJobShop's value for a limit that is not set."""

_OBJECTIVES = {
    "total_flow_time": "flow",
    "total_tardiness": "tardiness",
    "tardy_jobs": "throughput",
}
_ORDERINGS = ("end_before_start", "start_before_start", "end_before_end")
"""On one machine, each of these says that one task runs before another."""

Records = list[dict[str, object]]


def is_from_pyjobshop(source: object) -> bool:
    return any(kind.__module__.startswith("pyjobshop.") for kind in type(source).__mro__)


def problem_records(source: Any, reading: Reading) -> Records:
    """Return a record for each task of a one-machine `Model` or `ProblemData`, in task order.

    Its setups, breaks and objective are left with the reading.
    """
    data = source.data() if hasattr(source, "data") else source
    _check_shape(data, reading)
    problem = _Problem(data)
    if breaks := data.resources[0].breaks:
        reading.brought["breaks"] = [tuple(pair) for pair in breaks]
    if given := {(it.task1, it.task2): it.duration for it in data.constraints.setup_times}:
        tasks = range(data.num_tasks)
        reading.brought["setups"] = {(a, b): given.get((a, b), 0) for a in tasks for b in tasks}
    if problem.objective:
        reading.brought["objective"] = problem.objective
    for difference in problem.differences():
        reading.warn(difference)
    records = [problem.record(task) for task in range(data.num_tasks)]
    stated = {key for record in records for key, value in record.items() if value is not None}
    return [{key: value for key, value in it.items() if key in stated} for it in records]


def _check_shape(data: Any, reading: Reading) -> None:
    if not hasattr(data, "modes"):
        raise reading.error(f"expected a Model or ProblemData, not a {type(data).__name__}")
    if data.num_machines != 1 or data.num_resources != 1:
        counts = f"{data.num_resources} resources, of which {data.num_machines} are machines"
        raise reading.error(f"minsum needs exactly one machine, and this problem has {counts}")
    for index, task in enumerate(data.tasks):
        modes = data.task2modes(index)
        if len(modes) != 1 or not data.modes[modes[0]].resources:
            raise reading.error(f"task {index} needs exactly one mode, on the machine")
        if task.job is not None and (count := len(data.jobs[task.job].tasks)) != 1:
            raise reading.error(f"job {task.job} has {count} tasks; minsum takes one")


class _Problem:
    """A problem of one machine, whose every task has one mode and at most one job."""

    def __init__(self, data: Any) -> None:
        self._data, self._tasks, (self._machine,) = data, data.tasks, data.resources
        self._calendar = Calendar(tuple(pair) for pair in self._machine.breaks)
        self._jobs = [None if task.job is None else data.jobs[task.job] for task in data.tasks]
        self._durations = [data.modes[data.task2modes(at)[0]].duration for at in range(len(self))]
        self._names = [
            (job and job.name) or task.name or str(index + 1)
            for index, (task, job) in enumerate(zip(data.tasks, self._jobs, strict=True))
        ]
        self._after: list[list[str]] = [[] for _ in data.tasks]
        self._dropped: set[str] = set()
        for field in dataclasses.fields(data.constraints):
            if field.name != "setup_times":
                for constraint in getattr(data.constraints, field.name):
                    self._add(field.name, constraint)
        weights = dataclasses.asdict(data.objective).items()
        self._terms = {name.removeprefix("weight_"): weight for name, weight in weights if weight}
        self.objective = _OBJECTIVES.get("+".join(self._terms))

    def __len__(self) -> int:
        return len(self._tasks)

    def _add(self, kind: str, constraint: Any) -> None:
        if kind in _ORDERINGS and constraint.delay >= 0:
            first, second = constraint.task1, constraint.task2
            if kind == "end_before_start" or (self._durations[first] and self._durations[second]):
                self._after[second].append(self._names[first])
                if constraint.delay:
                    self._dropped.add(f"delays in constraints of the kind {kind}")
                return
        self._dropped.add(f"constraints of the kind {kind}")

    def record(self, index: int) -> dict[str, object]:
        task, job, duration = self._tasks[index], self._jobs[index], self._durations[index]
        is_fixed = task.earliest_start == task.latest_start
        latest_end = min(task.latest_end, job.deadline if job else _NEVER)
        if task.latest_start < _NEVER and not is_fixed:
            latest_end = min(latest_end, self._end_if_started_by(task.latest_start, index))
        return {
            "name": self._names[index],
            "release": max(job.release_date if job else 0, 0 if is_fixed else task.earliest_start),
            "duration": duration,
            "weight": job.weight if job else 0,
            "due": job.due_date if job else None,
            "after": self._after[index] or None,
            "latest_end": latest_end if latest_end < _NEVER else None,
            "fixed_start": task.earliest_start if is_fixed else None,
            "unbroken": "yes" if self._machine.breaks and not task.allow_breaks else None,
        }

    def _end_if_started_by(self, time: int, index: int) -> int:
        duration: int = self._durations[index]
        if not (duration and self._tasks[index].allow_breaks):
            return time + duration
        # PyJobShop starts no task in a break, so the first unit of work is done by time + 1.
        return self._calendar.end_of(self._calendar.worked(time + 1) - 1 + duration)

    def differences(self) -> Iterator[str]:
        tasks, has_setups = (
            self._tasks,
            any(it.duration for it in self._data.constraints.setup_times),
        )
        ignored = {
            "earliest ends": any(task.earliest_end for task in tasks),
            "a ban on idle time": self._machine.no_idle,
            **dict.fromkeys(sorted(self._dropped), True),
        }
        for feature in (feature for feature, is_present in ignored.items() if is_present):
            yield f"the problem has {feature}, which minsum does not model and ignores"
        differences = {
            "its optional tasks must all run here": any(task.optional for task in tasks),
            "its tasks that may idle end here as soon as their work is done": any(
                task.allow_idle for task in tasks
            ),
            "its setups may run in a break, and here they pause over it": has_setups
            and self._machine.breaks,
            "its tasks of zero duration need no machine and no setup here": 0 in self._durations,
            "its tasks without a job have weight 0, as no objective of jobs counts them": None
            in self._jobs,
        }
        yield from (text for text, applies in differences.items() if applies)
        yield from self._on_the_objective()

    def _on_the_objective(self) -> Iterator[str]:
        if self.objective is None:
            terms = " plus ".join(self._terms).replace("_", " ") or "nothing"
            advice = f"{argument('objective')} chooses what is minimised instead"
            yield f"it minimises {terms}, which minsum does not; {advice}"
        elif (factor := max(self._terms.values())) != 1:
            yield f"costs here lack its objective's factor of {factor}"
        waits = sum(
            job.weight * max(task.earliest_start - job.release_date, 0)
            for task, job in zip(self._tasks, self._jobs, strict=True)
            if job and task.earliest_start != task.latest_start
        )
        if waits and self.objective in (None, "flow"):
            yield (
                "flow time counts here from a task's earliest start, where that is after its "
                f"job's release; add {waits} to get PyJobShop's weighted flow time"
            )


def solution_records(source: Any, names: Sequence[str], reading: Reading) -> Records:
    """Return the runs of a `Result` or `Solution`. Its task i is the job at position i."""
    solution = getattr(source, "best", source)
    if not hasattr(solution, "makespan"):
        raise reading.error(f"expected a Result or Solution, not a {type(source).__name__}")
    if len(solution.tasks) != len(names):
        raise reading.error(f"it has {len(solution.tasks)} tasks, for {len(names)} jobs")
    runs = [(name, task) for name, task in zip(names, solution.tasks, strict=True) if task.present]
    if idle := [name for name, task in runs if task.idle]:
        cause = f"{idle[0]!r} idles on the machine after its work"
        reading.warn(f"{cause}; each such run is taken to end when its work does")
    return [
        {
            "name": name,
            "start": task.start,
            "end": None if task.idle else task.end,
            "machine": task.resources,
        }
        for name, task in runs
    ]

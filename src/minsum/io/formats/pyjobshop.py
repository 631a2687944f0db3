"""PyJobShop's problems and solutions. They are recognised by type, so it is never imported."""

import dataclasses
from collections.abc import Sequence
from typing import Any

from minsum.io.table import Reading

_NEVER = 2**42
"""PyJobShop's value for a limit that is not set."""

Records = list[dict[str, object]]


def is_from_pyjobshop(source: object) -> bool:
    return any(kind.__module__.startswith("pyjobshop.") for kind in type(source).__mro__)


def problem_records(source: Any, reading: Reading) -> Records:
    """Return a record for each task of a one-machine `Model` or `ProblemData`, in task order."""
    data = source.data() if hasattr(source, "data") else source
    if not hasattr(data, "modes"):
        raise reading.error(f"expected a Model or ProblemData, not a {type(source).__name__}")
    if data.num_machines != 1 or data.num_resources != 1:
        counts = f"{data.num_resources} resources, of which {data.num_machines} are machines"
        raise reading.error(f"minsum needs exactly one machine, and this problem has {counts}")
    records: Records = []
    for index, task in enumerate(data.tasks):
        modes = data.task2modes(index)
        job = None if task.job is None else data.jobs[task.job]
        if len(modes) != 1 or not data.modes[modes[0]].resources:
            raise reading.error(f"task {index} needs exactly one mode, on the machine")
        if job and len(job.tasks) != 1:
            raise reading.error(f"job {task.job} has {len(job.tasks)} tasks; minsum takes one")
        records.append(
            {
                "name": (job and job.name) or task.name or index + 1,
                "release": max(job.release_date if job else 0, task.earliest_start),
                "duration": data.modes[modes[0]].duration,
                "weight": job.weight if job else 1,
                "due": job.due_date if job else None,
            }
        )
    for feature in _not_modelled(data):
        reading.warn(f"the problem has {feature}, which minsum does not model and ignores")
    return records


def _not_modelled(data: Any) -> list[str]:
    (machine,), tasks = data.resources, data.tasks
    present = {
        "hard deadlines": any(job.deadline < _NEVER for job in data.jobs)
        or any(min(task.latest_start, task.latest_end) < _NEVER for task in tasks),
        "earliest ends": any(task.earliest_end for task in tasks),
        "optional tasks": any(task.optional for task in tasks),
        "breaks": machine.breaks,
        "a ban on idle time": machine.no_idle,
    }
    for kind in dataclasses.fields(data.constraints):
        present[f"constraints of the kind {kind.name}"] = getattr(data.constraints, kind.name)
    return [feature for feature, is_present in present.items() if is_present]


def solution_records(source: Any, names: Sequence[str], reading: Reading) -> Records:
    """Return the runs of a `Result` or `Solution`. Its task i is the job at position i."""
    solution = getattr(source, "best", source)
    if not hasattr(solution, "makespan"):
        raise reading.error(f"expected a Result or Solution, not a {type(source).__name__}")
    if len(solution.tasks) != len(names):
        raise reading.error(f"it has {len(solution.tasks)} tasks, for {len(names)} jobs")
    return [
        {"name": name, "start": task.start, "end": task.end, "machine": task.resources}
        for name, task in zip(names, solution.tasks, strict=True)
        if task.present
    ]

"""The objects that `--json` prints for `augment` and `solve`."""

from minsum.core.schedule import Schedule
from minsum.io.certificates import json_number
from minsum.results import Guarantee, Solution
from minsum.toolkit.placing import starts_and_ends

Document = dict[str, object]


def schedule_rows(schedule: Schedule) -> list[Document]:
    runs = zip(schedule.names, schedule.machine, *starts_and_ends(schedule), strict=True)
    return [
        {"name": name, "machine": machine, "start": json_number(start), "end": json_number(end)}
        for name, machine, start, end in runs
    ]


def guarantee_document(guarantee: Guarantee) -> Document:
    return {
        "objective": guarantee.objective,
        "method": guarantee.method,
        "machines": guarantee.machines,
        "speed": json_number(guarantee.speed),
        "ratio": json_number(guarantee.ratio),
        "cost": json_number(guarantee.cost),
        "lower_bound": json_number(guarantee.lower_bound),
        "least_speed": json_number(guarantee.least_speed),
        "checks": list(guarantee.checks),
        "notes": list(guarantee.notes),
        "schedule": schedule_rows(guarantee.schedule),
    }


def solution_document(solution: Solution) -> Document:
    speed, guarantee = solution.matching_speed, solution.guarantee
    document: Document = {
        "feasible": True,
        "objective": solution.objective,
        "cost": json_number(solution.cost),
        "lower_bound": json_number(solution.lower_bound),
        "optimal": solution.is_optimal,
        "matching_speed": None if speed is None else json_number(speed),
        "stopped_by": solution.stopped_by,
        "schedule": schedule_rows(solution.schedule),
        "guarantee": None if guarantee is None else guarantee_document(guarantee),
    }
    if guarantee is None:
        document["guarantee_skipped"] = solution.guarantee_skipped
    return document

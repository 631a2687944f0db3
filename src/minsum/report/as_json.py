"""Any result as the object that `--json` prints, with dates where the jobs had them."""

from minsum.auditing.findings import Audit
from minsum.core.numbers import Exact
from minsum.core.schedule import Schedule
from minsum.io.certificates import json_number
from minsum.io.clock import Clock, clock_of
from minsum.report.documents import Document, guarantee_document, schedule_rows, solution_document
from minsum.report.summaries import AnyResult, warnings_on
from minsum.results import Guarantee, Solution


def as_document(result: AnyResult) -> Document:
    clock = clock_of(result.instance)
    if isinstance(result, Solution):
        document = solution_document(result)
        if result.guarantee is not None and (clock.origin is not None or clock.shift):
            document["guarantee"] = as_document(result.guarantee)
    elif isinstance(result, Guarantee):
        document = guarantee_document(result)
    else:
        document = _audit_document(result, clock)
    if clock.unit is not None:
        document["unit"] = clock.unit
    if clock.origin is not None:
        document["origin"] = clock.date_at(0, with_seconds=True)
    if (clock.origin is not None or clock.shift) and not isinstance(result, Audit):
        document["schedule"] = _rows(result.schedule, clock)
    return document | {"warnings": warnings_on(result)}


def _rows(schedule: Schedule, clock: Clock) -> list[Document]:
    rows = schedule_rows(schedule)
    if clock.origin is not None:
        for row, run in zip(rows, schedule, strict=True):
            row["start_date"] = clock.date_at(run.start, with_seconds=True)
            row["end_date"] = clock.date_at(run.end, with_seconds=True)
    elif clock.shift:
        for row, run in zip(rows, schedule, strict=True):
            row["start"], row["end"] = (json_number(clock.stated(t)) for t in (run.start, run.end))
    return rows


def _optional(value: Exact | None) -> int | str | None:
    return None if value is None else json_number(value)


def _audit_document(audit: Audit, clock: Clock) -> Document:
    better = audit.better_schedule
    return {
        "feasible": audit.feasible,
        "violations": [
            {
                "kind": violation.kind,
                "jobs": list(violation.jobs),
                "message": violation.message,
                "amount": _optional(violation.amount),
            }
            for violation in audit.violations
        ],
        "objective": audit.objective,
        "machines": audit.schedule.machines,
        "speed": json_number(audit.schedule.speed),
        "cost": _optional(audit.cost),
        "lower_bound": _optional(audit.lower_bound),
        "best_cost": _optional(audit.best_cost),
        "bound_skipped": audit.bound_skipped,
        "costs": {name: json_number(cost) for name, cost in audit.costs.items()},
        "costliest": [{"name": name, "cost": json_number(cost)} for name, cost in audit.costliest],
        "notes": list(audit.notes),
        "better_schedule": None if better is None else _rows(better, clock),
    }

"""What `minsum solve` prints for several files."""

from collections.abc import Sequence

from minsum.report.as_json import as_document
from minsum.report.conflicts import refusal_document
from minsum.report.documents import Document
from minsum.report.summaries import warnings_on
from minsum.report.wording import brief, percent, visible
from minsum.results import Infeasible, NoScheduleFound, Solution

Rows = Sequence[tuple[str, Solution | BaseException]]

_HEADER = ("file", "objective", "jobs", "cost", "lower bound", "gap", "ended by")
_ALIGNMENT = "<<>>>><"
_ENDINGS: dict[type, str] = {Infeasible: "infeasible", NoScheduleFound: "no schedule found"}


def batch_document(rows: Rows) -> Document:
    return {"results": [{"file": path, **_entry(outcome)} for path, outcome in rows]}


def _entry(outcome: Solution | BaseException) -> Document:
    if isinstance(outcome, Infeasible | NoScheduleFound):
        return refusal_document(outcome)
    return as_document(outcome) if isinstance(outcome, Solution) else {"error": str(outcome)}


def batch_table(rows: Rows) -> str:
    table = [_HEADER, *(_cells(visible(path), outcome) for path, outcome in rows)]
    widths = [max(map(len, column)) for column in zip(*table, strict=True)]
    layout = "  ".join(f"{{:{side}{size}}}" for side, size in zip(_ALIGNMENT, widths, strict=True))
    solutions = [outcome for _, outcome in rows if isinstance(outcome, Solution)]
    optimal = sum(solution.is_optimal for solution in solutions)
    summary = f"{len(solutions)} of {len(rows)} files solved and verified, {optimal} to optimality."
    if doubtful := sum(bool(warnings_on(solution)) for solution in solutions):
        summary += f" {doubtful} of them came with warnings."
    return "\n".join([*(layout.format(*cells).rstrip() for cells in table), "", summary])


def _cells(path: str, outcome: Solution | BaseException) -> tuple[str, ...]:
    if isinstance(outcome, BaseException):
        return path, "", "", "", "", "", _ENDINGS.get(type(outcome), "error")
    figures = brief(outcome.cost), brief(outcome.lower_bound), percent(outcome.gap)
    return path, outcome.objective, str(len(outcome.instance)), *figures, outcome.stopped_by

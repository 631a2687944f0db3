"""The table that sums up `minsum solve` on several files."""

from collections.abc import Sequence

from minsum.core.numbers import show
from minsum.report.progress import percent
from minsum.results import Solution

_HEADER = ("file", "objective", "jobs", "cost", "lower bound", "gap", "ended by")
_ALIGNMENT = "<<>>>><"


def print_batch(rows: Sequence[tuple[str, Solution | BaseException]]) -> None:
    lines = [_HEADER, *(_cells(path, outcome) for path, outcome in rows)]
    widths = [max(map(len, column)) for column in zip(*lines, strict=True)]
    for line in lines:
        cells = zip(line, _ALIGNMENT, widths, strict=True)
        print("  ".join(f"{cell:{side}{width}}" for cell, side, width in cells).rstrip())
    solutions = [outcome for _, outcome in rows if isinstance(outcome, Solution)]
    optimal = sum(solution.is_optimal for solution in solutions)
    print(f"\n{len(solutions)} of {len(rows)} files solved and verified, {optimal} to optimality.")


def _cells(path: str, outcome: Solution | BaseException) -> tuple[str, ...]:
    if isinstance(outcome, BaseException):
        return path, "", "", "", "", "", "error"
    figures = show(outcome.cost), show(outcome.lower_bound), percent(outcome.gap)
    return path, outcome.objective, str(len(outcome.instance)), *figures, outcome.stopped_by

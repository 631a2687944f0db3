"""Linear programs with exact coefficients, solved in floats and sharpened on demand."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from fractions import Fraction

import numpy as np

from minsum.core.numbers import Exact
from minsum.paper.backends import Backend, Equations, Floats, backends_for
from minsum.toolkit.budget import Budget

LARGEST_COST = 1 << 24
REFINEMENTS = 40
TOLERANCE = 1e-5
WORK_PER_COLUMN = 50


class OutOfTime(Exception):
    """The paper's stage does not fit in its budget. The message says so to a user."""


@dataclass(frozen=True)
class Answer:
    """Nearly optimal values, and duals that are `corrections` added up."""

    values: list[float]
    corrections: tuple[tuple[Exact, list[float]], ...]

    def dual(self, row: int) -> Exact:
        """Return the rise in the optimum for each unit added to the row's right side."""
        return sum(unit * Fraction(duals[row]) for unit, duals in self.corrections if duals[row])


class LinearProgram:
    """Minimise the cost of columns that are at least 0. Rows and columns count from 0."""

    def __init__(self) -> None:
        self.costs: list[Exact] = []
        self._right: list[int] = []
        self._rows: list[int] = []
        self._columns: list[int] = []
        self._entries: list[Exact] = []

    def equal_to(self, right: int) -> int:
        self._right.append(right)
        return len(self._right) - 1

    def at_most(self, right: int) -> int:
        """Add a row with a slack column of its own. Its dual is at most 0."""
        row = self.equal_to(right)
        self.column(0, [(row, 1)])
        return row

    def column(self, cost: Exact, entries: Iterable[tuple[int, Exact]]) -> int:
        """Add a column with at most one entry in each row."""
        column = len(self.costs)
        self.costs.append(cost)
        for row, entry in entries:
            self._rows.append(row)
            self._columns.append(column)
            self._entries.append(entry)
        return column

    def answers(self, budget: Budget) -> Iterator[Answer]:
        """Yield ever sharper answers, then those of the next back end, for the caller to judge."""
        rows = np.array(self._rows, dtype=np.int64)
        order = np.argsort(rows, kind="stable")
        equations = Equations(
            rows[order],
            np.array(self._columns, dtype=np.int64)[order],
            np.array(self._entries, dtype=np.float64)[order],
            np.array(self._right, dtype=np.float64),
        )
        for backend in backends_for(len(self.costs)):
            yield from self._refinements(backend, equations, budget)

    def _refinements(
        self, backend: Backend, equations: Equations, budget: Budget
    ) -> Iterator[Answer]:
        """Solve again on the magnified reduced costs, which recovers digits that floats lost."""
        costs = self.costs
        unit: Exact = 1 << (int(max(costs, default=0)) // LARGEST_COST).bit_length()
        corrections: tuple[tuple[Exact, list[float]], ...] = ()
        for _ in range(REFINEMENTS):
            cap = unit * LARGEST_COST
            scaled = np.array([min(cost, cap) / unit for cost in costs], dtype=np.float64)
            if (solved := _solve(backend, equations, scaled, budget)) is None:
                return
            corrections += ((unit, solved[1].tolist()),)
            answer = Answer(solved[0].tolist(), corrections)
            yield answer
            costs = self._reduced_costs(answer)
            error = max(
                cost if cost > 0 and value > TOLERANCE else -cost
                for cost, value in zip(costs, answer.values, strict=True)
            )
            if not Fraction(1, LARGEST_COST**3) < error < unit:
                return
            unit = Fraction(2) ** (
                error.numerator.bit_length() - error.denominator.bit_length() - 4
            )

    def _reduced_costs(self, answer: Answer) -> list[Exact]:
        duals = [answer.dual(row) for row in range(len(self._right))]
        costs = self.costs.copy()
        for row, column, entry in zip(self._rows, self._columns, self._entries, strict=True):
            if duals[row]:
                costs[column] -= entry * duals[row]
        return costs


def require_time(budget: Budget, work: float = 0) -> None:
    """Charge the work, or raise `OutOfTime` if it does not fit."""
    if budget.seconds_left <= 0:
        raise OutOfTime("the paper's algorithm did not fit in the time limit")
    if budget.work_left < work:
        raise OutOfTime("the paper's algorithm did not fit in the work limit")
    budget.spend(work)


def _solve(
    backend: Backend, equations: Equations, costs: Floats, budget: Budget
) -> tuple[Floats, Floats] | None:
    require_time(budget, WORK_PER_COLUMN * len(costs))
    try:
        solved = backend(equations, costs, budget.seconds_left)
    except (RuntimeError, ValueError, AttributeError, ImportError):
        # MathOpt reports some solver errors through a status object that lacks an attribute.
        solved = None
    require_time(budget)
    return solved if solved is not None and _is_plausible(equations, costs, *solved) else None


def _is_plausible(equations: Equations, costs: Floats, values: Floats, duals: Floats) -> bool:
    if values.shape != costs.shape or duals.shape != equations.right.shape:
        return False
    if not (np.isfinite(values).all() and np.isfinite(duals).all()):
        return False
    sums = np.bincount(equations.rows, equations.entries * values[equations.columns], len(duals))
    paid = np.bincount(equations.columns, equations.entries * duals[equations.rows], len(costs))
    slack = TOLERANCE * (1 + np.abs(costs).max(initial=0))
    return bool(
        values.min(initial=0) > -TOLERANCE
        and np.abs(sums - equations.right).max(initial=0) < TOLERANCE
        and (costs - paid).min(initial=0) > -slack
        and abs(values @ (costs - paid)) < slack * len(duals) + TOLERANCE
    )

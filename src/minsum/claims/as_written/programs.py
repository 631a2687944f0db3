"""Small linear programs, with an optimum that is confirmed in exact arithmetic."""

from collections import defaultdict
from collections.abc import Hashable, Mapping
from dataclasses import dataclass
from fractions import Fraction
from typing import Generic, TypeVar

from minsum.claims.outcomes import NotApplicable
from minsum.core.errors import InputError
from minsum.core.numbers import Exact
from minsum.paper.lp import LinearProgram
from minsum.toolkit.budget import Budget

Variable = TypeVar("Variable", bound=Hashable)

MAX_DENOMINATOR = 100_000
MAX_HORIZON = 20_000


def require_short(horizon: int) -> None:
    """Refuse a replayed table on which a program with a row for every tick would not end."""
    if horizon > MAX_HORIZON:
        raise InputError(f"these jobs span {horizon:,} ticks, and this claim takes {MAX_HORIZON:,}")


@dataclass(frozen=True)
class Optimum(Generic[Variable]):
    value: Fraction
    masses: dict[Variable, Fraction]


class WrittenProgram(Generic[Variable]):
    """Minimises over variables >= 0. A row is at most 1 unless `require` makes it an equation."""

    def __init__(self) -> None:
        self._columns: dict[Variable, tuple[Exact, Mapping[Hashable, Exact]]] = {}
        self._equations: dict[Hashable, int] = {}

    def add(self, variable: Variable, cost: Exact, rows: Mapping[Hashable, Exact]) -> None:
        self._columns[variable] = cost, rows

    def require(self, row: Hashable, total: int) -> None:
        self._equations[row] = total

    def solve(self) -> Optimum[Variable]:
        """Return an optimum. A case whose answer cannot be confirmed is left out of the count."""
        lp = LinearProgram()
        rows = {row: lp.equal_to(total) for row, total in self._equations.items()}
        columns = {}
        for key, (cost, entries) in self._columns.items():
            rows |= {row: lp.at_most(1) for row in entries if row not in rows}
            columns[key] = lp.column(cost, ((rows[row], entry) for row, entry in entries.items()))
        if not columns:
            return Optimum(Fraction(0), {})
        for answer in lp.answers(Budget()):
            masses = _simplest({key: answer.values[column] for key, column in columns.items()})
            prices = _simplest({key: answer.dual(row) for key, row in rows.items()})
            value = sum((self._columns[key][0] * mass for key, mass in masses.items()), Fraction(0))
            if self._is_feasible(masses) and self._bound(prices) == value:
                return Optimum(value, masses)
        raise NotApplicable

    def _is_feasible(self, masses: dict[Variable, Fraction]) -> bool:
        totals: dict[Hashable, Fraction] = defaultdict(Fraction)
        for key, mass in masses.items():
            for row, coefficient in self._columns[key][1].items():
                totals[row] += coefficient * mass
        return (
            all(mass >= 0 for mass in masses.values())
            and all(totals[row] == total for row, total in self._equations.items())
            and all(total <= 1 for row, total in totals.items() if row not in self._equations)
        )

    def _bound(self, prices: dict[Hashable, Fraction]) -> Exact | None:
        """Return the value of a dual solution, or None if it is not feasible."""
        if any(price > 0 for row, price in prices.items() if row not in self._equations):
            return None
        whole = {row: int(p) if p.denominator == 1 else p for row, p in prices.items()}
        for cost, entries in self._columns.values():
            if sum(whole[row] * share for row, share in entries.items() if row in whole) > cost:
                return None
        return sum(price * self._equations.get(row, 1) for row, price in prices.items())


def _simplest(values: Mapping[Variable, float | Exact]) -> dict[Variable, Fraction]:
    return {
        key: Fraction(value).limit_denominator(MAX_DENOMINATOR)
        for key, value in values.items()
        if not -1e-9 < value < 1e-9
    }

"""One worker's search of one claim, and the tally that it sends home."""

from dataclasses import dataclass, field
from fractions import Fraction
from typing import Literal

from minsum.claims.cases import Coordinates, Space
from minsum.claims.outcomes import Outcome
from minsum.claims.statement import Judge
from minsum.toolkit.budget import Budget

Score = tuple[bool, Fraction]
"""Whether a case breaks the claim, and then how high it measures."""


class OutOfBudget(BaseException):
    """Ends a search from within. Hypothesis would take an `Exception` for a failing case."""


@dataclass
class Tally:
    """`exercised` and `skipped` hold hashes of cases, so that a case met twice counts once.

    `covered` is the size up to which every case was tried. `ending` says why a search that
    still had budget ended.
    """

    exercised: set[int] = field(default_factory=set)
    skipped: set[int] = field(default_factory=set)
    tries: int = 0
    failing: Coordinates | None = None
    is_shrunk: bool = False
    best: tuple[Score, Coordinates] | None = None
    covered: int | None = None
    ending: Literal["exhaustion", "no more paths", "unsuitable"] | None = None

    def offer_failing(self, point: Coordinates) -> None:
        if self.failing is None or point.complexity < self.failing.complexity:
            self.failing = point

    def offer_best(self, score: Score, point: Coordinates) -> None:
        record, holder = self.best or (score, point)
        if score > record or (score == record and point.complexity <= holder.complexity):
            self.best = score, point

    def absorb(self, other: "Tally") -> None:
        self.exercised |= other.exercised
        self.skipped |= other.skipped
        if other.failing is not None:
            self.offer_failing(other.failing)
            self.is_shrunk = other.is_shrunk if self.failing is other.failing else self.is_shrunk
        if other.best is not None:
            self.offer_best(*other.best)
        self.covered = self.covered if other.covered is None else other.covered


class Trial:
    """Tries points until `budget` is spent; once one fails, shrinking may use `overtime`."""

    def __init__(
        self, judge: Judge, space: Space, maximize: bool, budget: Budget, overtime: Budget
    ) -> None:
        self.judge = judge
        self.space = space
        self.maximize = maximize
        self.tally = Tally()
        self._budget = budget
        self._overtime = overtime
        self._outcomes: dict[Coordinates, Outcome] = {}

    @property
    def budget(self) -> Budget:
        return self._budget if self.tally.failing is None else self._overtime

    def attempt(self, point: Coordinates) -> Outcome:
        if self.budget.is_spent:
            raise OutOfBudget
        self.budget.spend(1)
        self.tally.tries += 1
        if point not in self._outcomes:
            self._outcomes[point] = self.judge(self.space.case(point))
            self._record(point, self._outcomes[point])
        return self._outcomes[point]

    def stops_at(self, outcome: Outcome) -> bool:
        """Tell a failure. A search for the largest value goes on past the claim's limit."""
        if outcome.verdict == "fails":
            return not self.maximize or outcome.comparison is None
        return outcome.verdict in ("error", "bug")

    def score(self, outcome: Outcome) -> Fraction | None:
        if (comparison := outcome.comparison) is None:
            return None
        return Fraction(comparison.value) if self.maximize else comparison.tightness

    def _record(self, point: Coordinates, outcome: Outcome) -> None:
        tally = self.tally
        counted = tally.skipped if outcome.verdict == "skipped" else tally.exercised
        counted.add(self.space.identity(point))
        if self.stops_at(outcome):
            tally.offer_failing(point)
        elif (score := self.score(outcome)) is not None:
            tally.offer_best((outcome.verdict == "fails", score), point)

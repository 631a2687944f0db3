"""What a claim says about one case."""

from collections.abc import Iterable
from dataclasses import dataclass
from decimal import Decimal
from fractions import Fraction
from typing import Literal

from minsum.core.errors import InputError
from minsum.core.numbers import Exact, Number, exact, show

_LONGEST = 16


class NotApplicable(Exception):
    """The claim says nothing about this case."""


def assume(condition: object) -> None:
    """Leave the case out, and out of the count, unless the condition is true."""
    if not condition:
        raise NotApplicable


@dataclass(frozen=True)
class Comparison:
    """A measured value, and the limit that it is claimed to respect, if any."""

    value: Exact
    limit: Exact | None
    what: str = "the value"

    def __bool__(self) -> bool:
        return self.limit is None or self.value <= self.limit

    def __str__(self) -> str:
        against = "" if self.limit is None else f", against a limit of {_brief(self.limit)}"
        return f"{self.what} is {_brief(self.value)}{against}"

    @property
    def tightness(self) -> Fraction:
        """Return a measure that grows as the slack shrinks, and passes 1 where the claim fails."""
        if self.limit is None:
            return Fraction(self.value)
        return 1 + Fraction(self.value - self.limit) / (abs(Fraction(self.limit)) or 1)


def at_most(value: Number, limit: Number, *, what: str = "the value") -> Comparison:
    """Claim that `value <= limit`, and let the search steer by the slack."""
    return Comparison(_exactly(value), _exactly(limit), what)


def _exactly(number: Number) -> Exact:
    return number if isinstance(number, int | Fraction) else exact(number)


def _brief(number: Exact) -> str:
    if len(text := show(number)) <= _LONGEST:
        return text
    return f"about {Decimal(number.numerator) / number.denominator:.6g}"


@dataclass(frozen=True)
class Outcome:
    """`verdict` "error" means that the claim's own code failed, and "bug" that minsum's did."""

    verdict: Literal["holds", "fails", "skipped", "error", "bug"]
    reason: str = ""
    comparison: Comparison | None = None


def outcome_of(returned: object) -> Outcome:
    """Read a claim's return value: nothing, a truth value, a number, or comparisons."""
    if isinstance(returned, Comparison):
        return Outcome("holds" if returned else "fails", str(returned), returned)
    if returned is None or getattr(returned, "dtype", type(returned)) == bool:  # noqa: E721
        holds = returned is None or bool(returned)
        return Outcome("holds") if holds else Outcome("fails", "the claim returned False")
    if isinstance(returned, int | float | Fraction):
        return outcome_of(Comparison(_exactly(returned), None))
    if isinstance(returned, Iterable) and not isinstance(returned, str):
        return max(map(outcome_of, returned), key=_severity, default=Outcome("skipped"))
    kind = type(returned).__name__
    raise InputError(f"a claim returns a truth value, a number or at_most(...), not a {kind}")


def _severity(outcome: Outcome) -> tuple[bool, bool, Fraction]:
    comparison = outcome.comparison
    tightness = Fraction(0) if comparison is None else comparison.tightness
    return outcome.verdict == "fails", outcome.verdict == "holds", tightness

"""What a certificate states. `verify` recomputes all of it."""

from dataclasses import dataclass
from fractions import Fraction

from minsum.core.numbers import show
from minsum.core.schedule import Schedule
from minsum.core.witnesses.base import Witness


@dataclass(frozen=True)
class Result:
    """A feasible schedule and its cost; with a `ratio`, cost <= ratio * the lower bound."""

    schedule: Schedule
    cost: Fraction
    ratio: Fraction | None = None


@dataclass(frozen=True)
class Section:
    """A lower bound for one machine of speed 1, and the schedules measured against it."""

    lower_bound: Fraction
    witness: Witness
    results: tuple[Result, ...]


@dataclass(frozen=True, repr=False)
class Certificate:
    """With a `refutation` and no sections, it states that no schedule is feasible."""

    digest: str
    objective: str
    sections: tuple[Section, ...]
    refutation: Witness | None = None

    def __repr__(self) -> str:
        bounds = ", ".join(show(section.lower_bound) for section in self.sections)
        claim = "no schedule" if self.refutation else f"lower bounds [{bounds}]"
        return f"<Certificate for {self.objective}, stating {claim}>"

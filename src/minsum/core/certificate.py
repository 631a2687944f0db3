"""What a certificate states. `verify` recomputes all of it."""

from dataclasses import dataclass, field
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
    """With a `refutation` and no sections, it states that no schedule is feasible.

    `jobs` names the jobs in the order that the digest and the witnesses take them in. If it is
    empty, that is the order given. `about` is JSON text that the core never reads.
    """

    digest: str
    objective: str
    sections: tuple[Section, ...]
    refutation: Witness | None = None
    jobs: tuple[str, ...] = ()
    about: str = field(default="", compare=False)

    @property
    def version(self) -> int:
        return 2 if self.refutation or self.jobs or self.about else 1

    def __repr__(self) -> str:
        bounds = ", ".join(show(section.lower_bound) for section in self.sections)
        claim = "no schedule" if self.refutation else f"lower bounds [{bounds}]"
        return f"<Certificate for {self.objective}, stating {claim}>"

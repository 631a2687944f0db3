"""What `augment` and `solve` return. The core has checked every number in them."""

from dataclasses import dataclass, field
from fractions import Fraction

from minsum.core.certificate import Certificate
from minsum.core.model import Instance
from minsum.core.numbers import Exact
from minsum.core.schedule import Schedule


@dataclass(frozen=True)
class Bar:
    """A job's place in a stage, in the user's units, for pictures only.

    `share` is the part of the machine that it takes. `role` is "early", "late", "maximal" or "".
    """

    name: str
    start: float
    end: float
    size_class: int
    share: float = 1.0
    role: str = ""


@dataclass(frozen=True)
class StagePicture:
    """A step of the paper's method, for pictures only. Its bars count time from `origin`."""

    title: str
    origin: Exact
    bars: tuple[Bar, ...]


Stage = StagePicture
"""The name that it was released under."""


@dataclass(frozen=True)
class Progress:
    """The state of a run, in the user's units. The core checks these figures only at the end."""

    seconds: float
    cost: Exact
    lower_bound: Exact


class Displayed:
    """Shows a result as a page in a notebook."""

    def _repr_html_(self) -> str:
        from minsum.report.notebook import as_html

        return as_html(self)


@dataclass(frozen=True)
class Guarantee(Displayed):
    """On `machines` machines of speed `speed`, `cost <= ratio * lower_bound`.

    `lower_bound` is for one machine of speed 1. The same order still meets the inequality at
    `least_speed`. `notes` holds remarks on this run, in sentences.
    """

    objective: str
    method: str
    machines: int
    speed: Exact
    ratio: Exact
    cost: Exact
    lower_bound: Exact
    least_speed: Exact
    checks: tuple[str, ...]
    notes: tuple[str, ...]
    schedule: Schedule = field(repr=False)
    certificate: Certificate = field(repr=False)
    instance: Instance = field(repr=False)
    stages: tuple[StagePicture, ...] = field(default=(), repr=False, compare=False)


@dataclass(frozen=True)
class Solution(Displayed):
    """A schedule for one machine of speed 1, and a cost that no such schedule goes below.

    At `matching_speed` the same order costs at most `lower_bound`; it is None where no speed
    was found. `guarantee` is None exactly when `guarantee_skipped` gives a reason.
    `stopped_by` is "optimal", "time limit", "work limit" or "interrupt".
    """

    objective: str
    cost: Exact
    lower_bound: Exact
    matching_speed: Exact | None
    stopped_by: str
    guarantee: Guarantee | None = field(repr=False)
    guarantee_skipped: str | None = field(repr=False)
    schedule: Schedule = field(repr=False)
    certificate: Certificate = field(repr=False)
    instance: Instance = field(repr=False)

    @property
    def gap(self) -> Fraction:
        """Return (cost - lower bound) / cost, which is 0 at a cost of 0."""
        return Fraction(self.cost - self.lower_bound) / (self.cost or 1)

    @property
    def is_optimal(self) -> bool:
        return self.cost == self.lower_bound

"""What `audit` returns."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from fractions import Fraction

from minsum.core.certificate import Certificate
from minsum.core.model import Instance
from minsum.core.numbers import Exact
from minsum.core.objectives import ObjectiveName
from minsum.core.schedule import Schedule
from minsum.results import Displayed


@dataclass(frozen=True, slots=True)
class Violation:
    """A broken rule, in the user's names and units.

    `kind` is "overlap", "early", "length", "missing", "repeated", "unknown", "unserved" or
    "machine", or for a workshop's rules "setup", "precedence", "deadline", "fixed" or "break".
    `amount` is by how much, where the kind has a size. `runs` are the positions in the audited
    schedule of the runs that it concerns.
    """

    kind: str
    jobs: tuple[str, ...]
    message: str
    amount: Exact | None = None
    runs: tuple[int, ...] = field(default=(), repr=False)

    @property
    def at_fault(self) -> tuple[int, ...]:
        """Return the runs, without the one that a setup or a successor merely follows."""
        return self.runs[-1:] if self.kind in ("setup", "precedence") else self.runs


@dataclass(frozen=True, kw_only=True)
class Audit(Displayed):
    """The findings on a schedule. The costs are those of a feasible one, as the core found them.

    `costs` has each objective that applies, and `costliest` the jobs that pay most under
    `objective`. `lower_bound` and `best_cost`, the lowest cost known, are for one machine of
    speed 1. They and the certificate are None where `bound_skipped` gives a reason.
    `better_schedule` is one for the same machine that costs `best_cost`, if that is less.
    `warnings` are the doubts about how the schedule was read, and what failed in the search.
    """

    objective: ObjectiveName
    violations: tuple[Violation, ...]
    cost: Exact | None = None
    costs: Mapping[str, Exact] = field(default_factory=dict, hash=False)
    costliest: tuple[tuple[str, Exact], ...] = ()
    lower_bound: Exact | None = None
    best_cost: Exact | None = None
    bound_skipped: str | None = None
    notes: tuple[str, ...] = ()
    warnings: tuple[str, ...] = ()
    schedule: Schedule = field(repr=False)
    better_schedule: Schedule | None = field(default=None, repr=False)
    certificate: Certificate | None = field(default=None, repr=False)
    instance: Instance = field(repr=False)

    @property
    def feasible(self) -> bool:
        return not self.violations

    @property
    def is_for_unit_machine(self) -> bool:
        return self.schedule.speed == 1 and self.schedule.machines == 1

    @property
    def ratio(self) -> Fraction | None:
        """Return cost / lower bound: the cost is at most this times the optimum at speed 1."""
        if self.cost is None or self.lower_bound is None:
            return None
        if self.lower_bound == 0:
            return None if self.cost else Fraction(1)
        return Fraction(self.cost) / self.lower_bound

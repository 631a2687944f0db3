"""What `augment` and `solve` return. The core has checked every number in them."""

from copy import copy
from dataclasses import dataclass, field
from fractions import Fraction
from typing import (
    TYPE_CHECKING,
    Any,
    ClassVar,
    Literal,
    NamedTuple,
    NotRequired,
    Protocol,
    TypedDict,
)

from minsum.core.certificate import Certificate
from minsum.core.model import Instance
from minsum.core.numbers import Exact
from minsum.core.objectives import ObjectiveName
from minsum.core.schedule import Schedule
from minsum.core.witnesses.only import Only

if TYPE_CHECKING:
    import pandas  # type: ignore[import-untyped,import-not-found,unused-ignore]

MethodName = Literal["paper", "randomized", "matching", "many-machines", "size-classes"]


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


class RunRecord(TypedDict):
    """A run. Its times are exact numbers, or datetimes if the jobs had dates.

    `late_by` is in the jobs' unit of time. Like `due`, it is None without a due date. If the
    jobs have setups, `setup` is the working time that the run needs before its start.
    """

    name: str
    machine: int
    start: Any
    end: Any
    due: Any
    late_by: Exact | None
    cost: Exact | None
    setup: NotRequired[Exact]


class Setting(NamedTuple):
    """What a schedule was made for."""

    instance: Instance
    objective: ObjectiveName


class Presenter(Protocol):
    """Results lie below the solver, and dates and pages above it, so those are handed in."""

    def as_html(self, result: "Displayed") -> str: ...
    def as_records(self, result: "Displayed") -> list[RunRecord]: ...
    def as_frame(self, result: "Displayed") -> "pandas.DataFrame": ...

    def as_sentence(self, refusal: "Infeasible") -> str: ...


class Displayed:
    """A result that has a schedule, and shows it as a table or as a page in a notebook."""

    _presenter: ClassVar[Presenter]

    if TYPE_CHECKING:

        @property
        def objective(self) -> ObjectiveName: ...
        @property
        def schedule(self) -> Schedule: ...
        @property
        def instance(self) -> Instance: ...

    def __post_init__(self) -> None:
        setting = Setting(self.instance, self.objective)
        object.__setattr__(self, "schedule", with_setting(self.schedule, setting))

    def to_records(self) -> list[RunRecord]:
        """Return a dict for each run: name, machine, start, end, due, late_by and cost."""
        return self._presenter.as_records(self)

    def to_frame(self) -> "pandas.DataFrame":
        """Return the records as a pandas frame, with floats in place of fractions."""
        return self._presenter.as_frame(self)

    def _repr_html_(self) -> str:
        return self._presenter.as_html(self)


def present_with(presenter: Presenter) -> None:
    Displayed._presenter = presenter


def with_setting(schedule: Schedule, setting: Setting) -> Schedule:
    """The core's record has no field for a setting, and a certificate's copy stays without one."""
    marked = copy(schedule)
    vars(marked)["_setting"] = setting
    return marked


def setting_of(schedule: Schedule) -> Setting | None:
    """A result's schedule remembers this, so that by itself it is written just as the result is."""
    setting: Setting | None = vars(schedule).get("_setting")
    return setting


@dataclass(frozen=True)
class Guarantee(Displayed):
    """On `machines` machines of speed `speed`, `cost <= ratio * lower_bound`.

    `lower_bound` is for one machine of speed 1. The same order still meets the inequality at
    `least_speed`. `notes` holds remarks on this run, in sentences.
    """

    objective: ObjectiveName
    method: MethodName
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
    `warnings` says what failed in the run without ending it.
    """

    objective: ObjectiveName
    cost: Exact
    lower_bound: Exact
    matching_speed: Exact | None
    stopped_by: str
    guarantee: Guarantee | None = field(repr=False)
    guarantee_skipped: str | None = field(repr=False)
    schedule: Schedule = field(repr=False)
    certificate: Certificate = field(repr=False)
    instance: Instance = field(repr=False)
    warnings: tuple[str, ...] = field(default=(), repr=False)

    @property
    def gap(self) -> Fraction:
        """Return (cost - lower bound) / cost, which is 0 at a cost of 0."""
        return Fraction(self.cost - self.lower_bound) / (self.cost or 1)

    @property
    def is_optimal(self) -> bool:
        return self.cost == self.lower_bound


class Infeasible(Exception):
    """No schedule keeps the workshop's rules, as `certificate` shows to anyone."""

    def __init__(self, certificate: Certificate, instance: Instance) -> None:
        super().__init__(certificate, instance)
        self.certificate, self.instance = certificate, instance

    @property
    def conflict(self) -> tuple[str, ...]:
        """Return the names of the jobs that cannot all be met, whatever the others do."""
        witness, names = self.certificate.refutation, self.instance.names
        return tuple(names[job] for job in witness.jobs) if isinstance(witness, Only) else names

    def __str__(self) -> str:
        return Displayed._presenter.as_sentence(self)


class NoScheduleFound(Exception):
    """The limit came before a schedule was found, and before it was shown that none exists."""

    def __init__(self, stopped_by: str) -> None:
        super().__init__(stopped_by)
        self.stopped_by = stopped_by

    def __str__(self) -> str:
        return (
            f"No schedule that keeps all hard times was found within the {self.stopped_by}, "
            "nor a proof that there is none. Allow more, or loosen a latest end or a fixed start."
        )

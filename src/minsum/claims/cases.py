"""Test cases, and the space of small whole numbers from which every search draws them."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from functools import cached_property
from operator import contains

from minsum.claims.rules import RuleName, RuleRanges
from minsum.core.errors import InputError
from minsum.core.model import Instance, Job
from minsum.core.objectives import OBJECTIVES, ObjectiveName

Row = tuple[int, ...]

MAX_DELAY = 8
MAX_PAGES = 4


@dataclass(frozen=True)
class Case:
    """What a claim is tried on.

    `delays` picks a fractional solution: each job is cut into equal parts, and each part lets
    that many of the job's slots go by before it takes the first one with room.
    """

    jobs: Instance
    parameters: Mapping[str, int] = field(default_factory=dict)
    delays: tuple[Row, ...] = ()


@dataclass(frozen=True)
class Coordinates:
    """A case as indices into its space's ranges, so that zero is the simplest value of each.

    `settings` holds the parameters, and then the rules that belong to the machine.
    """

    settings: Row
    rows: tuple[Row, ...]

    @property
    def size(self) -> int:
        return len(self.rows) + sum(self.settings) + sum(map(sum, self.rows))

    @property
    def complexity(self) -> tuple[int, int, Row, tuple[Row, ...]]:
        """Order points from the simplest: fewest jobs first, then smallest numbers."""
        return len(self.rows), self.size, self.settings, self.rows


@dataclass(frozen=True)
class Space:
    """The cases of a claim. A space with `max_jobs` 0 holds parameters alone."""

    objective: ObjectiveName
    max_jobs: int
    max_duration: int
    max_release: int
    max_weight: int
    parts: int = 0
    parameters: Mapping[str, range] = field(default_factory=dict)
    rules: frozenset[RuleName] = frozenset()

    def __post_init__(self) -> None:
        if self.objective not in OBJECTIVES:
            choices = ", ".join(OBJECTIVES)
            raise InputError(f"unknown objective {self.objective!r}; choose from {choices}")
        least = {"max_jobs": 0, "max_duration": 1, "max_release": 0, "max_weight": 1, "parts": 0}
        for name, lowest in least.items():
            if type(value := getattr(self, name)) is not int or value < lowest:
                raise InputError(f"{name} must be a whole number from {lowest} up, not {value!r}")
        for name, values in self.parameters.items():
            if not isinstance(values, range) or not values:
                raise InputError(f"parameter {name!r} needs a range with values, not {values!r}")
        if self.rules and self.objective == "broadcast":
            raise InputError("a workshop's rules do not apply to broadcast")
        if self.rules and self.parts:
            raise InputError("parts is for the paper's algorithm, which knows no workshop's rules")

    @cached_property
    def _rule_ranges(self) -> RuleRanges:
        return RuleRanges(self.rules, self.max_duration, self.max_release)

    @cached_property
    def machine(self) -> dict[str, range]:
        """Return the values of each number that states a rule of the machine."""
        return self._rule_ranges.of_machine

    @cached_property
    def columns(self) -> dict[str, range]:
        """Return the values of each number that describes a job, before its delays."""
        columns = {
            "duration": range(1, self.max_duration + 1),
            "release": range(self.max_release + 1),
            "weight": range(1, self.max_weight + 1),
        }
        if self.objective in ("tardiness", "throughput"):
            # A window shorter than the duration makes a job that cannot be on time.
            columns["window"] = range(2 * self.max_duration + self.max_release + 1)
        if self.objective == "broadcast":
            columns["page"] = range(MAX_PAGES)
        return columns | self._rule_ranges.of_job

    @cached_property
    def row_widths(self) -> Row:
        return (*map(len, self.columns.values()), *[MAX_DELAY + 1] * self.parts)

    @cached_property
    def setting_widths(self) -> Row:
        return tuple(map(len, (*self.parameters.values(), *self.machine.values())))

    @property
    def min_jobs(self) -> int:
        return min(1, self.max_jobs)

    def __contains__(self, point: Coordinates) -> bool:
        shaped = [
            (point.settings, self.setting_widths),
            *((r, self.row_widths) for r in point.rows),
        ]
        return self.min_jobs <= len(point.rows) <= self.max_jobs and all(
            len(row) == len(widths) and all(map(contains, map(range, widths), row))
            for row, widths in shaped
        )

    def point(self, settings: Iterable[int], rows: Iterable[Iterable[int]]) -> Coordinates:
        """Return the one point that stands for these numbers, so that no case counts twice."""
        tidy, width = [], len(self.columns)
        page_sizes: dict[int, int] = {}
        for row in map(list, rows):
            if "page" in self.columns:
                row[0] = page_sizes.setdefault(row[width - 1], row[0])
            tidy.append((*row[:width], *sorted(row[width:])))
        return Coordinates(tuple(settings), tuple(tidy))

    def case(self, point: Coordinates) -> Case:
        rows = [_look_up(self.columns, row) for row in point.rows]
        plain = [_job(number, values) for number, values in enumerate(rows, 1)]
        machine = _look_up(self.machine, point.settings[len(self.parameters) :])
        jobs = self._rule_ranges.instance(plain, rows, machine) if self.rules else Instance(plain)
        delays = tuple(row[len(self.columns) :] for row in point.rows) if self.parts else ()
        return Case(jobs, _look_up(self.parameters, point.settings), delays)

    def identity(self, point: Coordinates) -> int:
        """Return a hash that is the same in any process, and for numbers that state equal rules."""
        if not self.rules:
            return hash(point)
        digest = self.case(point).jobs.digest.removeprefix("sha256:")
        return hash((int(digest, 16), point.settings[: len(self.parameters)]))


def _job(number: int, values: Mapping[str, int]) -> Job:
    return Job(
        name=f"j{number}",
        duration=values["duration"],
        release_date=values["release"],
        weight=values["weight"],
        due_date=values["release"] + values["window"] if "window" in values else None,
        page=f"p{values['page'] + 1}" if "page" in values else None,
    )


def _look_up(ranges: Mapping[str, range], indices: Row) -> dict[str, int]:
    # Arithmetic, not indexing, so that CrossHair can keep the numbers symbolic.
    return {
        name: values.start + index * values.step
        for (name, values), index in zip(ranges.items(), indices, strict=False)
    }

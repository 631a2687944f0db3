"""What an instance's numbers stand for: their unit, and the date of time 0."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from typing import Any

from minsum.core.errors import InputError
from minsum.core.model import Instance, Job
from minsum.core.numbers import Exact, quotient, show
from minsum.core.objectives import ObjectiveName
from minsum.io.dates import Moment, in_zone, write_moment
from minsum.io.units import SECONDS
from minsum.io.zones import offset_at_utc, zone_named
from minsum.toolkit.arguments import argument


@dataclass(frozen=True)
class Clock:
    """A clock with an `origin` always has a `unit` of fixed length.

    Dates are shown in `timezone`. Without one, each of `offsets` is a moment from which its own
    offset is shown. Without dates, time 0 lies `shift` before the table's own time 0, which
    makes room for a due date that has passed.
    """

    unit: str | None = None
    origin: Moment | None = None
    timezone: str | None = None
    offsets: tuple[Moment, ...] = ()
    shift: Exact = 0

    @property
    def seconds_per_unit(self) -> Exact:
        return SECONDS[self.unit or ""]

    def time_of(self, moment: Moment) -> Exact:
        since = moment.seconds - (self.origin.seconds if self.origin else 0)
        return quotient(since, self.seconds_per_unit)

    def moment_at(self, time: Exact) -> Moment | None:
        if self.origin is None:
            return None
        seconds = self.origin.seconds + time * self.seconds_per_unit
        if self.timezone and self.origin.has_date:
            return Moment(seconds, True, offset_at_utc(int(seconds), zone_named(self.timezone)))
        passed = (moment.zone for moment in reversed(self.offsets) if moment.seconds <= seconds)
        return Moment(seconds, self.origin.has_date, next(passed, self.origin.zone))

    def placed(self, local: Moment) -> Moment:
        """Return the moment at which the jobs' wall clock shows this time."""
        if local.zone is not None or self.origin is None or self.origin.zone is None:
            return local
        if self.timezone and local.has_date:
            return in_zone(local, zone_named(self.timezone))
        passed = (m for m in reversed(self.offsets) if m.seconds + (m.zone or 0) <= local.seconds)
        east = next(passed, self.origin).zone or 0
        return local._replace(seconds=local.seconds - east, zone=east)

    def stated(self, time: Exact) -> Exact:
        """Return the number to show or write for a point in time."""
        return time - self.shift if self.shift else time

    def date_at(self, time: Exact, *, with_seconds: bool = False) -> str | None:
        """Return the date or clock time, to the nearest second, if the jobs have dates."""
        moment = self.moment_at(time)
        return None if moment is None else write_moment(moment, with_seconds=with_seconds)

    def show_time(self, time: Exact) -> str:
        return self.date_at(time) or show(self.stated(time))

    def show_length(self, length: Exact) -> str:
        return f"{show(length)} {self.unit}" if self.unit else show(length)


class LoadedInstance(Instance):
    """Jobs as `read` returns them: with their clock, and remarks on how they were read.

    `headers` has the header that each field was read from, `units` the unit that it stated, and
    `extra` the cells of the other columns.
    `left_out` says which rows, columns and sheets were not used, and `ignored_rules`
    which rules were left out on request. `hours` are the working hours that some breaks come from,
    and `objective` is the one that the source itself states.
    """

    def __init__(
        self,
        jobs: Iterable[Job],
        clock: Clock,
        headers: Mapping[str, str],
        notes: Iterable[str] = (),
        warnings: Iterable[str] = (),
        *,
        units: Mapping[str, str] | None = None,
        extra: Mapping[str, Sequence[str]] | None = None,
        left_out: Iterable[str] = (),
        ignored_rules: Iterable[str] = (),
        hours: str | None = None,
        objective: ObjectiveName | None = None,
        **rules: Any,
    ) -> None:
        super().__init__(jobs, **rules)
        self.clock = clock
        self.headers = headers
        self.notes = tuple(notes)
        self.warnings = tuple(warnings)
        self.units = units or {}
        self.extra = extra or {}
        self.left_out = tuple(left_out)
        self.ignored_rules = tuple(ignored_rules)
        self.hours = hours
        self.objective = objective


def clock_of(instance: Instance) -> Clock:
    return instance.clock if isinstance(instance, LoadedInstance) else Clock()


def warnings_of(instance: Instance) -> tuple[str, ...]:
    """Return the doubts about how the jobs were read, which belong to every result on them."""
    return instance.warnings if isinstance(instance, LoadedInstance) else ()


def objective_of(instance: Instance, asked: ObjectiveName | None) -> ObjectiveName | None:
    """Return the objective asked for, or else the one that the jobs' source states."""
    if asked == "completion" and clock_of(instance).shift:
        raise InputError(
            "completion times cannot be counted beside a negative due date; they need no due "
            f"dates, so leave those out with {argument('columns', {'due': ''}, of='read')}"
        )
    return instance.objective if asked is None and isinstance(instance, LoadedInstance) else asked

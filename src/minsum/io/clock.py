"""What an instance's numbers stand for: their unit, and the date of time 0."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass

from minsum.core.model import Instance, Job
from minsum.core.numbers import Exact, quotient, show
from minsum.io.dates import Moment, write_moment
from minsum.io.units import SECONDS


@dataclass(frozen=True)
class Clock:
    """A clock with an `origin` always has a `unit` of fixed length."""

    unit: str | None = None
    origin: Moment | None = None

    @property
    def seconds_per_unit(self) -> Exact:
        return SECONDS[self.unit or ""]

    def time_of(self, moment: Moment) -> Exact:
        since = moment.seconds - (self.origin.seconds if self.origin else 0)
        return quotient(since, self.seconds_per_unit)

    def moment_at(self, time: Exact) -> Moment | None:
        if self.origin is None:
            return None
        return self.origin._replace(seconds=self.origin.seconds + time * self.seconds_per_unit)

    def date_at(self, time: Exact, *, with_seconds: bool = False) -> str | None:
        """Return the date or clock time, to the nearest second, if the jobs have dates."""
        moment = self.moment_at(time)
        return None if moment is None else write_moment(moment, with_seconds=with_seconds)

    def show_time(self, time: Exact) -> str:
        return self.date_at(time) or show(time)

    def show_length(self, length: Exact) -> str:
        return f"{show(length)} {self.unit}" if self.unit else show(length)


class LoadedInstance(Instance):
    """Jobs as `read` returns them: with their clock, and remarks on how they were read.

    `headers` has the header that each field was read from.
    """

    def __init__(
        self,
        jobs: Iterable[Job],
        clock: Clock,
        headers: Mapping[str, str],
        notes: Iterable[str] = (),
        warnings: Iterable[str] = (),
    ) -> None:
        super().__init__(jobs)
        self.clock = clock
        self.headers = headers
        self.notes = tuple(notes)
        self.warnings = tuple(warnings)


def clock_of(instance: Instance) -> Clock:
    return instance.clock if isinstance(instance, LoadedInstance) else Clock()

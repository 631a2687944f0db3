"""Schedules at any speed on any number of machines."""

from collections.abc import Iterator
from dataclasses import dataclass
from fractions import Fraction

from minsum.core.numbers import Exact, quotient, show


@dataclass(frozen=True, slots=True)
class Run:
    """One job, or one broadcast of a page, in the user's units."""

    name: str
    machine: int
    start: Exact
    end: Exact


@dataclass(frozen=True, repr=False)
class Schedule:
    """A sequence of runs, which have the real times. The columns have them times `time_scale`."""

    speed: Fraction
    machines: int
    time_scale: int
    names: tuple[str, ...]
    machine: tuple[int, ...]
    start: tuple[int, ...]
    end: tuple[int, ...]

    def __len__(self) -> int:
        return len(self.names)

    def __getitem__(self, index: int) -> Run:
        start = quotient(self.start[index], self.time_scale)
        end = quotient(self.end[index], self.time_scale)
        return Run(self.names[index], self.machine[index], start, end)

    def __iter__(self) -> Iterator[Run]:
        return map(self.__getitem__, range(len(self)))

    def __repr__(self) -> str:
        runs = list(self) if len(self) <= 20 else f"<{len(self)} runs>"
        return f"Schedule(speed={show(self.speed)}, machines={self.machines}, runs={runs})"

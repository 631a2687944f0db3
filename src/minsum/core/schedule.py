"""Schedules at any speed on any number of machines."""

from collections.abc import Iterator
from dataclasses import dataclass
from fractions import Fraction

from minsum.core.numbers import Exact, quotient


@dataclass(frozen=True, slots=True)
class Run:
    """One job, or one broadcast of a page, in the user's units."""

    name: str
    machine: int
    start: Exact
    end: Exact


@dataclass(frozen=True)
class Schedule:
    """A sequence of runs, held as columns with times multiplied by `time_scale`."""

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

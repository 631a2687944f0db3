"""The values that pass between the paper's stages. All times are doubled ticks."""

from collections.abc import Sequence
from dataclasses import dataclass
from fractions import Fraction
from typing import Literal, NamedTuple

from minsum.core.objectives import job_cost


@dataclass(frozen=True)
class RoundedInstance:
    """Jobs whose sizes are powers of `beta`. Each starts at a multiple of its size.

    With `exchanges` (late jobs of equal weight), a slot blocks only a job whose window it covers.
    """

    beta: int
    names: tuple[str, ...]
    release: tuple[int, ...]
    size: tuple[int, ...]
    weight: tuple[int, ...]
    due: tuple[int, ...]
    is_step: bool = False
    exchanges: bool = False

    def __len__(self) -> int:
        return len(self.size)

    def cost(self, job: int, end: int) -> int:
        return job_cost(self.is_step, self.weight[job], self.due[job], end)

    def least_cost(self, job: int) -> int:
        return self.cost(job, self.release[job] + self.size[job])

    def blocking_cost(self, job: int, until: int) -> int:
        """Return what the job pays on top of its least cost for a wait until `until`."""
        needs = 0 if self.exchanges else self.size[job]
        return self.cost(job, until + needs) - self.least_cost(job)

    def label(self, job: int) -> str:
        return f"job {self.names[job]!r}"

    def part(self, jobs: Sequence[int]) -> "RoundedInstance":
        """Return these jobs alone, numbered in this order."""
        release, size, weight, due = (
            tuple(column[job] for job in jobs)
            for column in (self.release, self.size, self.weight, self.due)
        )
        names = tuple(self.names[job] for job in jobs)
        return RoundedInstance(
            self.beta, names, release, size, weight, due, self.is_step, self.exchanges
        )


class Piece(NamedTuple):
    """Part of a job, spread evenly over the slots of an aligned cell and charged at its end."""

    job: int
    start: int
    end: int
    mass: int


@dataclass(frozen=True)
class FractionalSchedule:
    """A whole job has mass `denominator`. Under a step, mass that is left out is late.

    In canonical form, the pieces of a class stand in the order in which they run.
    """

    denominator: int
    pieces: tuple[Piece, ...]


@dataclass(frozen=True)
class Priority:
    """In each class, the job of least rank among those that are ready runs first."""

    ready: tuple[int, ...]
    rank: tuple[tuple[int, ...], ...]


class Draw(NamedTuple):
    """For low <= alpha < high, the job runs in this cell, `offset + alpha` into its `cell_mass`."""

    job: int
    start: int
    end: int
    low: int
    high: int
    offset: int
    cell_mass: int


class Slot(NamedTuple):
    job: int
    start: int


PseudoSchedule = tuple[Slot, ...]
"""Aligned slots, which may overlap."""

Role = Literal["early", "maximal", "late"]


class Fitted(NamedTuple):
    job: int
    start: int
    end: int
    role: Role


@dataclass(frozen=True)
class FittedSchedule:
    """FIT's runs in order, with sizes divided by `shrink` and times multiplied by its numerator."""

    shrink: Fraction
    runs: tuple[Fitted, ...]


def pieces_by_size(
    rounded: RoundedInstance, fractional: FractionalSchedule
) -> dict[int, list[Piece]]:
    classes: dict[int, list[Piece]] = {}
    for piece in fractional.pieces:
        classes.setdefault(rounded.size[piece.job], []).append(piece)
    return classes


def job_masses(rounded: RoundedInstance, fractional: FractionalSchedule) -> list[int]:
    masses = [0] * len(rounded)
    for piece in fractional.pieces:
        masses[piece.job] += piece.mass
    return masses


def is_power(value: int, base: int) -> bool:
    while value > 1 and value % base == 0:
        value //= base
    return value == 1

"""Theorem 11's instance in closed form, since it has about L**6 jobs.

One big job of size L is released at 0. Every L**2 time units a window of length L opens, in which
a batch of medium jobs of size 1 arrives. Outside the windows, tiny jobs arrive until time L**3.
The LP runs a share of the big job in each window; a real schedule must put all of it in one.
"""

import math
from collections.abc import Iterator
from dataclasses import dataclass
from fractions import Fraction
from itertools import pairwise

from minsum.core.model import Job

_GRACE = Fraction(1, 2)
"""How far a job may reach in among the tiny ones before that alone makes a schedule costly."""


def written_batches(k: int) -> int:
    """Return the paper's number of batches for epsilon = 1/k."""
    return math.ceil(2 * k * math.log(2))


def written_size(k: int) -> int:
    """Return the paper's L."""
    return int(k ** (written_batches(k) + 1))


def written_share(k: int, batch: int) -> Fraction:
    """Return the share of the big job that the paper runs beside a batch, counted from 1."""
    return Fraction(1, k) * (1 - Fraction(1, 2 * k)) ** batch


@dataclass(frozen=True)
class Construction:
    """The repaired instance for epsilon = 1/k, and its fractional solution.

    It has one batch more than the paper's. Batch sizes and the medium jobs' release dates are
    rounded down, and the last tiny batch starts when the last window closes. A tiny job arrives
    every `spacing`, and weighs as much as the paper's tiny jobs in that time together.
    """

    k: int
    size: int
    spacing: Fraction

    @classmethod
    def in_full(cls, k: int) -> "Construction":
        return cls(k, written_size(k), Fraction(1, written_size(k) ** 3))

    @classmethod
    def scaled_down(cls, k: int, size: int) -> "Construction":
        return cls(k, size, Fraction(1, 4))

    @property
    def speed(self) -> Fraction:
        return 2 - Fraction(1, self.k)

    @property
    def tiny_size(self) -> Fraction:
        return Fraction(1, math.lcm(self.size**5, self.spacing.denominator))

    @property
    def tiny_weight(self) -> Fraction:
        return self.spacing * self.size**3

    def windows(self) -> list[tuple[int, int]]:
        """Return each window's start and its number of medium jobs."""
        return [
            (batch * self.size**2, math.floor(self.size * (1 - written_share(self.k, batch + 1))))
            for batch in range(written_batches(self.k) + 1)
        ]

    def stretches(self) -> list[tuple[int, int]]:
        """Return the intervals in which tiny jobs arrive."""
        starts = [start for start, _ in self.windows()]
        return [(start + self.size, end) for start, end in pairwise([*starts, self.size**3])]

    def shares(self) -> list[Fraction]:
        """Return the big job's mass in each window: all that the medium jobs leave, up to 1."""
        shares: list[Fraction] = []
        for _, count in self.windows():
            shares.append(min(1 - Fraction(count, self.size), 1 - sum(shares, Fraction(0))))
        return shares

    def tiny_count(self) -> int:
        return int(sum(end - start for start, end in self.stretches()) / self.spacing)

    def is_feasible(self) -> bool:
        """Check program (1)'s rows. Medium jobs run in order at an even rate, tiny ones at once."""
        loads = [
            share + Fraction(count, self.size)
            for share, (_, count) in zip(self.shares(), self.windows(), strict=True)
        ]
        is_apart = all(start < end for start, end in self.stretches())
        tiny_jobs_are_aligned = self.spacing % self.tiny_size == 0
        return sum(self.shares()) == 1 and max(loads) <= 1 and is_apart and tiny_jobs_are_aligned

    def lp_value(self) -> Fraction:
        """Return the fractional solution's exact value in program (1)."""
        size = self.size
        both_terms = size + 2 * self.tiny_count() * self.tiny_weight * self.tiny_size
        for share, (start, count) in zip(self.shares(), self.windows(), strict=True):
            # The sum of floor(m * size / count) over m < count.
            releases = ((size - 1) * (count - 1) + math.gcd(size, count) - 1) // 2
            own_flow = Fraction(count * (size + 1), 2) - releases
            blocked_flow = count + share * (count * size - releases)
            both_terms += share * (start + size) + own_flow + blocked_flow
        return both_terms / 2

    def overflow(self) -> Fraction:
        """Return the least work that does not fit in the window that takes the big job."""
        fewest = min(count for _, count in self.windows())
        return self.size + fewest - self.speed * self.size

    def least_flow(self) -> Fraction:
        """Return a flow time that no schedule at `speed` goes below.

        A larger job reaches `_GRACE` into a stretch and holds up its tiny jobs; or the big job
        waits for the last stretch to end; or it pushes medium jobs on to a later window.
        """
        held_up = _GRACE // self.spacing
        intruding = self.tiny_weight * self.spacing * held_up * (held_up - 1) / 2
        displaced = max(0, math.ceil(self.overflow() - self.speed * 2 * _GRACE))
        displacing = displaced * (self.size**2 - self.size - _GRACE)
        return min(intruding, Fraction(self.size**3), displacing)

    def jobs(self) -> Iterator[Job]:
        yield Job(name="big", duration=self.size)
        batches = zip(self.windows(), self.stretches(), strict=True)
        for batch, ((opens, count), (start, end)) in enumerate(batches, 1):
            for index in range(count):
                release = opens + index * self.size // count
                yield Job(name=f"medium-{batch}-{index + 1}", release_date=release, duration=1)
            for index in range((end - start) // self.spacing):
                yield Job(
                    name=f"tiny-{batch}-{index + 1}",
                    release_date=start + index * self.spacing,
                    duration=self.tiny_size,
                    weight=self.tiny_weight,
                )

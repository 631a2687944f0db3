"""Seeded inputs for the paper's stages: jobs, and a fractional solution of program (1)."""

from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass, replace
from fractions import Fraction
from random import Random

from minsum.core.lemmas.relaxation import check_fractional
from minsum.core.lemmas.values import FractionalSchedule, Piece, RoundedInstance
from minsum.core.numbers import round_up
from minsum.core.problem import Problem
from minsum.paper.relaxation import Relaxation
from minsum.paper.sizes import round_sizes
from minsum.toolkit.budget import Budget

# Lean lists every unit of mass, and rounds at every alpha.
LARGEST_DENOMINATOR = 60


@dataclass(frozen=True)
class Case:
    """`starts` are times for Lemma 2 to align. Tardiness comes with equal weights."""

    problem: Problem
    beta: int
    is_tardiness: bool
    starts: tuple[int, ...]
    fractional: FractionalSchedule

    def as_line(self) -> str:
        """Return the case as proofs/lean/Paper/Run.lean reads it."""
        jobs = self.problem
        tables = (
            [(self.beta, self.fractional.denominator, int(self.is_tardiness))],
            zip(jobs.release, jobs.duration, jobs.weight, jobs.due, self.starts, strict=True),
            grains(self.fractional),
        )
        return "|".join(",".join(" ".join(map(str, row)) for row in table) for table in tables)


def grains(fractional: FractionalSchedule) -> list[list[int]]:
    """Return a job and a start for each unit of mass."""
    return [[job, start] for job, start, _, mass in fractional.pieces for _ in range(mass)]


def draw_case(seed: int) -> Case:
    random = Random(seed)
    beta, jobs = random.choice((2, 2, 3, 4, 5)), range(random.randint(1, 14))
    longest = beta ** random.randint(1, 4 if beta == 2 else 3)
    is_tardiness = random.random() < 0.3
    release = tuple(random.randint(0, longest) for _ in jobs)
    problem = Problem(
        release,
        tuple(round(longest ** random.random()) for _ in jobs),
        tuple(2 if is_tardiness else random.randint(1, 3) for _ in jobs),
        tuple(time + random.randint(0, 6) for time in release) if is_tardiness else release,
    )
    rounded = round_sizes(problem, beta)
    fractional = _scatter(rounded, random.choice((1, 2, 3, 4, 6, 7, 12)), random)
    check_fractional(rounded, fractional)
    starts = tuple(time + random.randint(0, longest) for time in release)
    return Case(problem, beta, is_tardiness, starts, fractional)


def solved_cases(case: Case) -> Iterator[Case]:
    """Yield each busy period for which minsum's own LP solution is fractional.

    Program (1) has no piece that is spread over several slots, so periods with one are left out.
    """
    rounded = round_sizes(case.problem, case.beta)
    for period in Relaxation(case.problem, rounded, Fraction(0), Budget()).periods():
        fractional, size = period.fractional, period.rounded.size
        in_slots = all(end - start == size[job] for job, start, end, _ in fractional.pieces)
        if in_slots and 1 < fractional.denominator <= LARGEST_DENOMINATOR:
            problem = case.problem.part(period.jobs)
            yield replace(case, problem=problem, starts=problem.release, fractional=fractional)


def _scatter(rounded: RoundedInstance, whole: int, random: Random) -> FractionalSchedule:
    """Put each unit of mass, in random order, into one of the first slots that have room."""
    units = [job for job in range(len(rounded)) for _ in range(whole)]
    random.shuffle(units)
    used: Counter[int] = Counter()
    masses: Counter[tuple[int, int, int]] = Counter()
    for job in units:
        size = rounded.size[job]
        start = round_up(rounded.release[job], size)
        while random.random() < 0.4 or any(used[t] == whole for t in range(start, start + size)):
            start += size
        used.update(range(start, start + size))
        masses[job, start, start + size] += 1
    return FractionalSchedule(whole, tuple(Piece(*place, mass) for place, mass in masses.items()))

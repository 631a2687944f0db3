"""Two checks against their definitions, on every small input."""

from contextlib import nullcontext
from fractions import Fraction
from itertools import combinations, product

import pytest

from minsum import Instance, Job, Rejected, Schedule
from minsum.core.errors import CheckFailed
from minsum.core.feasibility import completion_times
from minsum.core.lemmas.laminarity import check_laminar
from minsum.core.lemmas.values import FractionalSchedule, Piece, RoundedInstance
from minsum.core.objectives import OBJECTIVES


def test_a_schedule_must_run_each_job_once():
    """It has up to three runs, each of one of two jobs or of a stranger."""
    jobs = Instance(Job(name=name, duration=1) for name in "ab")
    for names in (names for count in range(4) for names in product("abc", repeat=count)):
        times = tuple(range(len(names) + 1))
        schedule = Schedule(Fraction(1), 1, 1, names, (0,) * len(names), times[:-1], times[1:])
        with nullcontext() if sorted(names) == ["a", "b"] else pytest.raises(Rejected):
            completion_times(jobs, OBJECTIVES["flow"], schedule)


def test_lemma_5_fails_exactly_where_two_jobs_alternate():
    """Five pieces of three jobs come in any order."""
    rounded = RoundedInstance(2, ("a", "b", "c"), (0, 0, 0), (1, 1, 1), (1, 1, 1), (0, 0, 0))
    for order in product(range(3), repeat=5):
        pieces = tuple(Piece(job, time, time + 1, 1) for time, job in enumerate(order))
        alternates = any(a == c != b == d for a, b, c, d in combinations(order, 4))
        with pytest.raises(CheckFailed) if alternates else nullcontext():
            check_laminar(rounded, FractionalSchedule(1, pieces))

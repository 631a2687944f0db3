"""The schedule check accepts exactly the feasible schedules, and says what is wrong with others."""

from dataclasses import replace
from fractions import Fraction
from random import Random

import pytest

from forgery import random_jobs, true_cost
from minsum import Instance, Job, Rejected
from minsum.core.feasibility import check_schedule
from minsum.core.objectives import OBJECTIVES
from minsum.core.schedule import Run, Schedule

JOBS = Instance(
    [Job(name="a", duration=2, page="p"), Job(name="b", duration=1, release_date=1.5, page="q")]
)
GOOD = Schedule(Fraction(1), 1, 2, ("a", "b"), (0, 0), (0, 4), (4, 6))
ONLY_A = {"names": ("a",), "machine": (0,), "start": (0,), "end": (4,)}


def test_a_schedule_is_a_sequence_of_runs():
    """Runs are in the user's units, and one may start as the other ends."""
    assert list(GOOD) == [Run("a", 0, 0, 2), Run("b", 0, 2, 3)]
    assert check_schedule(JOBS, OBJECTIVES["flow"], GOOD) == Fraction(7, 2)


@pytest.mark.parametrize(
    ("changes", "reason"),
    [
        ({"speed": Fraction(0)}, "must be positive"),
        ({"speed": Fraction(-1), "end": (-4, 2)}, "must be positive"),
        ({"machines": 0}, "must be positive"),
        ({"time_scale": 0, "end": (0, 4)}, "must be positive"),
        ({"machine": (0,)}, "columns of a schedule differ in length"),
        ({"start": (0, 4, 6)}, "columns of a schedule differ in length"),
        ({"end": (4,)}, "columns of a schedule differ in length"),
        ({"names": ("a", "c")}, "runs 'c', which is not among the jobs"),
        ({"end": (4, 5)}, "'b' runs for 0.5, but needs 1$"),
        ({"speed": Fraction(3)}, "'a' runs for 2, but needs 2/3"),
        ({"machine": (0, 1)}, "'b' runs on machine 1, of only 1"),
        ({"machine": (-1, 0)}, "'a' runs on machine -1, of only 1"),
        ({"start": (0, 3), "end": (4, 5)}, "'b' starts at 1.5, while 'a' holds machine 0 until 2"),
        ({"start": (4, 3), "end": (8, 5)}, "'a' starts at 2, while 'b' holds machine 0 until 2.5"),
        ({"names": ("a", "a"), "end": (4, 8)}, "job 'a' runs more than once"),
        (ONLY_A, "job 'b' is missing"),
        (ONLY_A | {"names": ("b",), "start": (4,), "end": (6,)}, "job 'a' is missing"),
        ({"start": (4, 2), "end": (8, 4)}, "'b' starts at 1, before its release date 1.5"),
        ({"start": (-1, 4), "end": (3, 6)}, "'a' starts at -0.5, before its release date 0"),
    ],
)
def test_each_fault_is_rejected_for_its_reason(changes, reason):
    """The message names the job and the numbers."""
    with pytest.raises(Rejected, match=reason):
        check_schedule(JOBS, OBJECTIVES["flow"], replace(GOOD, **changes))


def test_a_broadcast_under_way_serves_no_new_request():
    """Page q starts half a unit before request b arrives."""
    schedule = replace(GOOD, names=("p", "q"), start=(4, 2), end=(8, 4))
    with pytest.raises(Rejected, match="request 'b' is never served"):
        check_schedule(JOBS, OBJECTIVES["broadcast"], schedule)


@pytest.mark.parametrize("objective", OBJECTIVES)
def test_the_check_agrees_with_the_definitions(objective):
    """Random starts on one or two machines get the verdict and the cost of a pairwise check."""
    random, verdicts = Random(objective), set()
    for _ in range(150):
        jobs = random_jobs(random, objective)
        speed, machines = random.choice((1, 2, Fraction(2, 3))), random.randint(1, 2)
        runs = random.sample(jobs.jobs, len(jobs))
        starts = [4 * job.release_date + random.choice((-1, 0, 0, 1, 8, 20, 40)) for job in runs]
        ends = [at + 4 * job.duration / speed for at, job in zip(starts, runs, strict=True)]
        names = tuple(job.page or job.name for job in runs)
        lanes = tuple(random.randrange(machines) for _ in runs)
        times = tuple(map(int, starts)), tuple(map(int, ends))
        schedule = Schedule(Fraction(speed), machines, 4, names, lanes, *times)
        try:
            cost = check_schedule(jobs, OBJECTIVES[objective], schedule)
        except Rejected:
            cost = None
        assert cost == true_cost(jobs, objective, schedule), (jobs, schedule)
        verdicts.add(cost is None)
    assert verdicts == {True, False}

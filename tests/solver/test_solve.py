import math
import subprocess
import sys
import threading
from dataclasses import replace
from fractions import Fraction

import pytest
from hypothesis import given, settings

import minsum
from installed import EXAMPLES
from minsum import InputError, Instance, Job
from minsum.claims import generate
from minsum.core.errors import CheckFailed
from minsum.core.objectives import OBJECTIVES
from minsum.core.witnesses.subsets import Subsets
from minsum.io.certificates import dump_certificate
from minsum.solver import steps
from minsum.solver.incumbent import Bound
from minsum.solver.running.limits import Allowance
from minsum.toolkit.budget import Budget
from oracle import instances, optimum


def crowded(jobs, **options):
    return generate("random", jobs=jobs, load=3, **options)


@pytest.mark.parametrize("objective", OBJECTIVES)
def test_small_instances_are_solved_and_proved(objective):
    """Cost and bound both equal enumeration's optimum, with zeros, ties and no jobs at all."""

    @settings(max_examples=25)
    @given(instances(objective, least=0))
    def check(instance):
        solution = minsum.solve(instance, objective, time_limit=math.inf)
        assert solution.cost == solution.lower_bound == optimum(instance, objective)
        assert (solution.stopped_by, solution.matching_speed) == ("optimal", 1)
        assert solution.guarantee.cost <= solution.guarantee.ratio * solution.cost
        assert minsum.verify(instance, solution.certificate).is_optimal

    check()


@pytest.mark.parametrize("workers", [1, 2])
@pytest.mark.parametrize("objective", ["flow", "tardiness", "throughput"])
def test_a_proof_ends_the_run(objective, workers):
    """With no limit at all, only the closed gap can stop the search."""
    solution = minsum.solve(crowded(20), objective, time_limit=math.inf, workers=workers)
    assert solution.is_optimal


def test_an_open_gap_has_a_matching_speed():
    """The certificate holds the same order at that speed, costing at most the bound."""
    solution = minsum.solve(crowded(40), "flow", work_limit=0)
    assert (solution.is_optimal, solution.stopped_by) == (False, "work limit")
    assert "work limit" in solution.guarantee_skipped
    own, faster = solution.certificate.sections[0].results
    assert faster.schedule.speed == solution.matching_speed > 1
    assert faster.schedule.names == own.schedule.names
    assert (faster.ratio, faster.cost <= solution.lower_bound) == (1, True)


def test_no_time_still_gives_a_verified_answer():
    """The dispatch rules answer, and the result says what was left out."""
    solution = minsum.solve(jobs := crowded(300), time_limit=0)
    assert (solution.stopped_by, solution.guarantee) == ("time limit", None)
    assert "time limit" in solution.guarantee_skipped
    assert minsum.verify(jobs, solution.certificate).lower_bound == solution.lower_bound > 0


def test_the_first_bound_is_kept_however_slow_the_machine(monkeypatch):
    """Past the limit, a long instance still gets more than a bound of 0."""
    real = steps.easy.checked_bound

    def slow(*arguments):
        return replace(real(*arguments), seconds_to_check=60.0)

    monkeypatch.setattr(steps.easy, "checked_bound", slow)
    assert minsum.solve(crowded(300), "flow", time_limit=0).lower_bound > 0


@pytest.mark.parametrize(
    "jobs", [crowded(150), generate("broadcast", jobs=80)], ids=["jobs", "requests"]
)
def test_a_work_limit_gives_the_same_bytes(jobs):
    """Neither the clock nor the number of workers changes the certificate."""
    first, second = (minsum.solve(jobs, work_limit=0.3, seed=5, workers=n) for n in (1, 2))
    assert dump_certificate(first.certificate) == dump_certificate(second.certificate)
    assert first.stopped_by == second.stopped_by != "time limit"


def test_the_guarantee_comes_back_from_its_process():
    """Above the inline size it is part of the certificate, and speaks of the caller's instance."""
    solution = minsum.solve(jobs := generate("random", jobs=70, load=0.5), work_limit=5)
    assert solution.guarantee.instance is jobs
    assert solution.certificate.sections[1:] == solution.guarantee.certificate.sections


@pytest.mark.parametrize("jobs", [crowded(40), generate("broadcast", jobs=60)])
def test_the_answer_is_no_worse_than_the_start(jobs):
    """With no work to search, only the start can beat the dispatch rules."""
    good = minsum.solve(jobs, work_limit=0.2, guarantee=False)
    assert minsum.solve(jobs, work_limit=0).cost > good.cost
    assert minsum.solve(jobs, work_limit=0, start=good.schedule).cost <= good.cost


@pytest.mark.parametrize("objective", ["flow", "tardiness", "throughput"])
def test_huge_numbers_give_right_answers(objective):
    """Epoch nanoseconds, weights near 2^63 and sizes that span 10^12 keep the bound honest."""
    epoch = 17 * 10**17
    jobs = Instance(
        Job(
            duration=10 ** (index % 13) + index,
            release_date=epoch + 7**index,
            due_date=epoch + 7**index + 2 * 10 ** (index % 13) + index,
            weight=2**63 - 3 ** (2 * index),
        )
        for index in range(13)
    )
    solution = minsum.solve(jobs, objective, work_limit=0.3)
    assert solution.lower_bound <= solution.cost == minsum.claims.optimum(jobs, objective=objective)


def test_ctrl_c_returns_while_a_thread_is_stuck(monkeypatch):
    """A compilation cannot be interrupted, so the answer must not wait for one."""
    release, seen = threading.Event(), []
    monkeypatch.setattr(steps.local, "improve", lambda *_: release.wait())

    def interrupt(progress):
        seen.append(progress)
        raise KeyboardInterrupt

    try:
        jobs = crowded(40)
        solution = minsum.solve(jobs, time_limit=math.inf, guarantee=False, progress=interrupt)
    finally:
        release.set()
    assert (solution.stopped_by, solution.cost) == ("interrupt", seen[0].cost)
    assert minsum.verify(jobs, solution.certificate).cost == solution.cost


def test_a_finder_that_overstates_its_bound_is_caught(monkeypatch):
    """Nothing is called optimal on a finder's word."""

    def boast(incumbent):
        incumbent.offer_bound(replace(incumbent.bound, value=incumbent.cost))

    monkeypatch.setattr(steps.easy, "quick_bound", boast)
    with pytest.raises(CheckFailed, match="its witness gives"):
        minsum.solve(crowded(40), guarantee=False)


def test_a_check_that_overruns_gives_way_to_a_quicker_bound(monkeypatch):
    """The time limit holds even where a finder underestimated the check of its bound."""

    def with_no_time_to_check(allowance, is_interrupted, planned=Allowance.bounds):
        best, _, quick = planned(allowance, is_interrupted)
        assert best.value > quick.value
        return best, Budget(0), quick

    def prove_slowly(incumbent, budget):
        slow = Bound(incumbent.cost, Subsets(incumbent.cost), seconds_to_check=5000.0)
        incumbent.offer_bound(slow)

    monkeypatch.setattr(steps.exact, "prove", prove_slowly)
    monkeypatch.setattr(Allowance, "bounds", with_no_time_to_check)
    solution = minsum.solve(crowded(14), "flow", time_limit=10**5, guarantee=False)
    assert 0 < solution.lower_bound < solution.cost
    assert solution.stopped_by == "time limit"


def test_an_error_in_a_thread_reaches_the_caller(monkeypatch):
    """A bug in one lane is not mistaken for a weak bound."""
    monkeypatch.setattr(steps.exact, "prove", lambda *_: 1 // 0)
    with pytest.raises(ZeroDivisionError):
        minsum.solve(crowded(40), time_limit=math.inf, workers=2, guarantee=False)


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"time_limit": -1}, "time limit must be"),
        ({"time_limit": math.nan}, "time limit must be"),
        ({"work_limit": "much"}, "work limit must be"),
        ({"workers": 0}, "workers must be"),
        ({"seed": Fraction(1, 2)}, "seed must be"),
        ({"start": ["nobody"]}, "'nobody', which is not among"),
    ],
)
def test_bad_arguments_are_named(options, message):
    """Each is refused with its cause."""
    with pytest.raises(InputError, match=message):
        minsum.solve(crowded(3), **options)


def test_a_small_example_never_imports_numba():
    """The first run after installing must not wait for the compiler, nor print."""
    script = "import sys, minsum; minsum.solve(sys.argv[1]); print('numba' in sys.modules)"
    command = [sys.executable, "-c", script, EXAMPLES / "jobs.csv"]
    run = subprocess.run(command, capture_output=True, text=True, check=True)
    assert (run.stdout, run.stderr) == ("False\n", "")

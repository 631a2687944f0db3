import math
from itertools import combinations_with_replacement, product

import pytest
from crosshair.tracers import is_tracing
from hypothesis import find, given

from minsum import InputError, Instance, Job
from minsum.claims import Run, assume, at_most, claim, fuzz, optimum, strategies
from minsum.claims.cases import Space
from minsum.claims.searches.enumeration import points_of_size
from minsum.core.errors import CheckFailed
from minsum.core.lemmas.relaxation import check_fractional
from minsum.core.objectives import OBJECTIVES


def search(subject, cases=200, **options):
    (finding,) = fuzz(subject, time_limit=math.inf, max_cases=cases, **options)
    return finding


@claim
def never_waits(jobs):
    return at_most(optimum(jobs), sum(job.weight * job.duration for job in jobs))


@pytest.mark.parametrize("backend", ["hypothesis", "exhaustive"])
def test_a_counterexample_is_a_smallest_one(backend):
    """Shrinking and enumeration both end on the two simplest jobs that collide."""
    finding = search(never_waits, backend=backend)
    assert [
        (job.release_date, job.duration, job.weight) for job in finding.counterexample.jobs
    ] == [
        (0, 1, 1),
        (0, 1, 1),
    ]
    assert (finding.value, finding.limit, finding.is_shrunk) == (3, 2, True)


def test_the_slack_steers_the_search():
    """A corner that one random case in 10^8 reaches is climbed to."""

    @claim(max_jobs=4)
    def no_staircase(jobs):
        return at_most(
            sum(20 - abs(job.duration - 11) - abs(job.release_date - 7) for job in jobs), 79
        )

    assert search(no_staircase, 3000).counterexample.jobs.duration == (11,) * 4


def test_crosshair_solves_for_a_needle():
    """The symbolic back end finds what one random case in a million would."""

    @claim(max_jobs=1, max_duration=10**6)
    def no_needle(jobs):
        assert 7 * jobs.jobs[0].duration != 513_947

    assert search(no_needle, 60, backend="crosshair").counterexample.jobs.duration == (73_421,)


def test_crosshair_reaches_the_stages_and_declines_a_solver():
    """It rounds a supplied fractional solution, and says so where a claim needs the LP."""

    @claim(parts=1, max_jobs=1, max_duration=1, max_weight=1)
    def never_slot_5(run):
        return run.best.pseudo[0].start != 5

    assert search(never_slot_5, 60, backend="crosshair").counterexample.delays == ((5,),)
    declined = search("theorem-1", backend="crosshair")
    assert (declined.stopped_by, declined.cases, declined.agrees) == ("unsuitable", 0, None)


def test_crosshair_admits_losing_track():
    """A claim that works on real numbers alone is not passed off as explored."""

    @claim(max_jobs=1, max_release=0, max_weight=1)
    def needs_real_numbers(jobs):
        if is_tracing():
            raise ValueError

    assert search(needs_real_numbers, 60, backend="crosshair").stopped_by == "unsuitable"


def test_enumeration_meets_every_case_once():
    """Up to the order of the jobs, nothing is missed and nothing repeats."""
    space = Space("flow", 3, 2, 2, 1, parameters={"beta": range(2, 4)})
    met = [point for size in range(20) for point in points_of_size(space, size)]
    rows = list(product(range(2), range(3), range(1)))
    tables = [table for n in (1, 2, 3) for table in combinations_with_replacement(rows, n)]
    assert sorted((p.settings, tuple(sorted(p.rows))) for p in met) == sorted(
        product([(0,), (1,)], tables)
    )


def test_only_distinct_cases_that_apply_are_counted():
    """Repeats and cases that an assumption left out do not swell the count."""

    @claim(max_jobs=1, max_duration=5, max_release=0, max_weight=1, standing="refuted")
    def odd_only(jobs):
        assume(jobs.duration[0] % 2)

    finding = search(odd_only)
    assert (finding.cases, finding.skipped, finding.agrees) == (3, 2, None)
    finished = search(odd_only, backend="exhaustive")
    assert (finished.cases, finished.stopped_by, finished.agrees) == (3, "exhaustion", False)


def test_maximizing_goes_past_the_limit():
    """The largest value is reported, and not the smallest counterexample."""

    @claim(max_jobs=3, max_duration=9)
    def little_work(jobs):
        return at_most(sum(jobs.duration), 4)

    assert search(little_work).value == 5
    assert search(little_work, 600, maximize=True).value == 27


def test_a_seeded_search_repeats():
    """With a case limit, the seed alone decides what is tried."""
    first, again, other = (search("lemma-9", 30, seed=seed) for seed in (1, 1, 2))
    assert first == again != other


@pytest.mark.parametrize(
    ("body", "stopped_by", "reason"),
    [
        (lambda jobs: False, "counterexample", "returned False"),
        (lambda jobs: [at_most(1, 2), at_most(0.3, "0.25")], "counterexample", "0.3, against"),
        (lambda jobs: [True, False], "counterexample", "returned False"),
        (lambda jobs: 1 / 0, "error", "ZeroDivisionError"),
        (lambda jobs: "yes", "error", "not a str"),
        (lambda jobs: math.nan, "error", "not a finite number"),
        (lambda jobs: [], "case limit", ""),
    ],
)
def test_what_a_claim_returns_is_read_strictly(body, stopped_by, reason):
    """A slip in the claim's own code is an error, never a counterexample or a pass."""
    finding = search(claim(body), 5)
    assert finding.stopped_by == stopped_by
    assert reason in finding.reason
    assert (finding.counterexample is not None) == (stopped_by == "counterexample")
    assert finding.agrees is not True


def test_a_failed_internal_check_is_not_blamed_on_the_user():
    """minsum's own bug does not refute anyone's claim."""

    @claim
    def innocent(jobs):
        raise CheckFailed("Lemma 8", "overlap")

    assert search(innocent, 5).stopped_by == "bug"


@pytest.mark.parametrize(
    ("options", "cause"),
    [
        ({"objective": "makespan"}, "unknown objective"),
        ({"standing": "true"}, "a standing is one of"),
        ({"max_jobs": 0}, "max_jobs must be"),
        ({"max_duration": 0}, "max_duration must be"),
        ({"parameters": {"k": (1, 2)}}, "needs a range"),
        ({}, "'k' is not `jobs`, `run` or one of"),
    ],
)
def test_a_badly_declared_claim_is_refused(options, cause):
    """Mistakes show when the file is loaded, not as an empty search."""
    with pytest.raises(InputError, match=cause):
        claim(**options)(lambda jobs, k: True)


@pytest.mark.parametrize("objective", OBJECTIVES)
def test_the_strategies_suit_their_objective(objective):
    """They shrink to one plain job that has the columns which the objective needs."""
    (job,) = find(strategies.instances(objective=objective), lambda jobs: True)
    assert (job.page is not None) == (objective == "broadcast")
    assert (job.due_date is not None) == (objective in ("tardiness", "throughput"))


@given(strategies.runs(parts=3, beta=3) | strategies.runs(objective="throughput", parts=2))
def test_poured_solutions_are_feasible(run):
    """Claims about any solution are given only solutions of program (1)."""
    assert check_fractional(run.rounded, run.fractional) == "Lemma 3"


@given(strategies.runs(max_jobs=4, max_release=60))
def test_a_run_is_what_augment_does(run):
    """The stages that a claim reads lead to the bound that users get."""
    assert run.lp_value <= run.guarantee.lower_bound <= run.optimum
    assert sum(rounding.chance for rounding in run.roundings) == 1


def test_a_run_without_a_laminar_order_is_matched():
    """Weighted tardiness has no canonical form, and still has a pseudo-schedule."""
    jobs = Instance(Job(duration=2, weight=weight, due_date=1) for weight in (1, 2))
    run = Run(jobs)
    assert run.canonical is None
    assert sorted(run.best.pseudo) == [(0, 2), (1, 0)]

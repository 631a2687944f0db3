"""Every row that shares Theorem 1's pipeline holds against enumeration."""

from collections import Counter
from dataclasses import replace
from fractions import Fraction

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import minsum
from minsum import InputError, Instance, Job
from minsum.core.objectives import OBJECTIVES
from minsum.core.problem import reduce
from minsum.paper import roundings
from minsum.paper.lp import OutOfTime
from minsum.paper.methods import strongest_guarantee
from minsum.paper.options import Options
from minsum.paper.theorems import trace
from minsum.toolkit.budget import Budget
from oracle import instances, optimum


@st.composite
def crowded(draw, objective, max_weight=4):
    """Draw large jobs among streams of small ones, which is where the LP splits jobs."""
    jobs = []
    for _ in range(draw(st.integers(5, 9))):
        duration, release = draw(st.sampled_from([1, 2, 4, 4, 8, 9, 16])), draw(st.integers(0, 8))
        due = release + duration + draw(st.integers(-1, 3)) if objective != "flow" else None
        weight = draw(st.integers(1, max_weight))
        jobs.append(Job(duration=duration, release_date=release, weight=weight, due_date=due))
    return Instance(jobs)


def any_jobs(objective, max_weight=4):
    return instances(objective, least=0, max_weight=max_weight) | crowded(objective, max_weight)


def assert_true(instance, guarantee):
    assert guarantee.lower_bound <= optimum(instance, guarantee.objective)
    assert guarantee.cost <= guarantee.ratio * guarantee.lower_bound
    assert guarantee.least_speed <= guarantee.speed
    assert minsum.verify(instance, guarantee.certificate).lower_bound == guarantee.lower_bound


@pytest.mark.parametrize("method", ["paper", "randomized"])
@pytest.mark.parametrize(("beta", "speed"), [(2, 12), (3, 15), (4, Fraction(56, 3))])
@settings(max_examples=40)
@given(any_jobs("flow"), st.sampled_from(["flow", "completion"]), st.sampled_from([0, "1/2", 1]))
def test_theorem_1(method, beta, speed, instance, objective, epsilon):
    """The bound is true and the cost within the ratio, with the full and the compressed LP."""
    guarantee = minsum.augment(instance, objective, method, beta=beta, epsilon=epsilon)
    assert (guarantee.machines, guarantee.speed) == (1, speed)
    assert guarantee.ratio == 2 * (1 + Fraction(epsilon))
    assert_true(instance, guarantee)


ROWS = [
    ("tardiness", 1, "paper", (1, 12, 2)),
    ("tardiness", 4, "paper", (2, 24, 4)),
    ("tardiness", 4, "randomized", (2, 24, 4)),
    ("throughput", 1, "paper", (1, 24, 1)),
    ("throughput", 4, "paper", (1, 12, 2)),
    ("flow", 4, "matching", (1, 12, 2)),
    ("tardiness", 4, "matching", (1, 12, 2)),
    ("throughput", 4, "matching", (1, 12, 2)),
    ("throughput", 1, "matching", (1, 12, 1)),
]


@pytest.mark.parametrize(("objective", "max_weight", "method", "promise"), ROWS)
@given(st.data())
def test_rows_of_the_table(objective, max_weight, method, promise, data):
    """Each row keeps its machines, speed and ratio, with ties and hopeless jobs too."""
    instance = data.draw(any_jobs(objective, max_weight))
    if max_weight > 1:
        unequal = [Job(duration=1, weight=weight, due_date=1) for weight in (1, 2)]
        instance = Instance([*(replace(job, name="") for job in instance.jobs[:7]), *unequal])
    guarantee = minsum.augment(instance, objective, method)
    assert (guarantee.machines, guarantee.speed, guarantee.ratio) == promise
    assert_true(instance, guarantee)


def test_the_strategies_reach_the_hard_cases():
    """The properties above meet fractional solutions, smeared cells, early jobs and late jobs."""
    seen = Counter()

    @settings(max_examples=80)
    @given(any_jobs("flow"), st.sampled_from([0, 1]))
    def record(instance, epsilon):
        run = trace(reduce(instance, OBJECTIVES["flow"]), Options(epsilon=Fraction(epsilon)))
        for period, (outcome,) in zip(run.periods, run.outcomes, strict=True):
            sizes, pieces = period.rounded.size, period.fractional.pieces
            seen["fractional"] += period.fractional.denominator > 1
            seen["smeared"] += any(piece.end - piece.start > sizes[piece.job] for piece in pieces)
            seen.update(fitted.role for fitted in outcome.fitted.runs)

    record()
    assert all(seen[case] >= 3 for case in ("fractional", "smeared", "early", "late")), seen


@pytest.mark.parametrize("objective", ["flow", "tardiness", "throughput"])
@settings(max_examples=30)
@given(st.data(), st.sampled_from(["paper", "matching"]))
def test_extreme_numbers(objective, data, method):
    """Epoch nanoseconds, sizes that span 10^12 and weights near 2^63 lose nothing to floats."""
    jobs = []
    for job in data.draw(crowded(objective)).jobs[:6]:
        duration = job.duration * data.draw(st.sampled_from([1, 10**12])) + 1
        release = 17 * 10**17 + job.release_date * 10**12
        weight = job.weight + data.draw(st.sampled_from([0, 2**63]))
        due = release + duration + data.draw(st.integers(0, 3))
        jobs.append(Job(duration=duration, release_date=release, weight=weight, due_date=due))
    assert_true(Instance(jobs), minsum.augment(Instance(jobs), objective, method))


def busy(count=30, unit=1):
    return Instance(
        Job(
            duration=(1 + index * index % 23) * unit + index % 2,
            release_date=index * 2 * unit,
            weight=1 + index % 3,
            due_date=index * 3 * unit,
        )
        for index in range(count)
    )


def test_all_lemmas_are_checked_in_order():
    """The result lists the checks that ran, in the order of the proof."""
    lemmas = [f"Lemma {number}" for number in range(2, 11)]
    expected = (*lemmas[:2], "canonical form", *lemmas[2:], "Theorem 1")
    assert minsum.augment(busy(), "flow").checks == expected


@pytest.mark.parametrize(
    "options",
    [{"method": "matching"}, {"method": "randomized"}, {"method": "many-machines"}, {"epsilon": 1}],
)
def test_lemma_9_is_not_listed_without_its_average(options):
    """These runs see one outcome, or a sample of them."""
    checks = minsum.augment(busy(), "flow", **options).checks
    assert "Lemma 9" not in checks
    assert "Lemma 9 for one rounding" in checks


def test_one_period_with_too_many_gaps_keeps_lemma_9_off_the_list(monkeypatch):
    """The lone job's period has its average checked, and the crowded one has not."""
    jobs = Instance([*busy(), Job(duration=1, release_date=10**4, due_date=0)])
    assert "Lemma 9" in minsum.augment(jobs, "flow").checks
    monkeypatch.setattr(roundings, "MOST_GAPS", 1)
    assert "Lemma 9" not in minsum.augment(jobs, "flow").checks


def test_checks_that_could_not_fail_are_not_listed():
    """A ratio that is read off the cost is no theorem, and a lemma about no jobs is no check."""
    checks = minsum.augment(busy(), "flow", "size-classes").checks
    assert checks[-2:] == ("Lemma 10", "a machine for each class")
    assert minsum.augment([Job(duration=0)], "flow").checks == ("Theorem 1",)


def test_the_lp_is_compressed_only_where_it_is_large():
    """The default ratio is 2 for a small LP and never above 4; an endless full LP is refused."""
    assert minsum.augment(busy(), "flow").ratio == 2
    mixed = Instance([*busy(unit=10**9), Job(duration=1)])
    assert minsum.augment(mixed, "flow").ratio == 4
    with pytest.raises(InputError, match="choose a larger epsilon"):
        minsum.augment(mixed, "flow", epsilon=0)


def test_a_seed_repeats_its_run():
    """The randomized method depends on its seed alone."""
    first, second = (minsum.augment(busy(), "flow", "randomized", seed=5) for _ in range(2))
    assert first.certificate == second.certificate


@pytest.mark.parametrize(
    ("objective", "weights", "method"),
    [
        ("flow", (1, 2), "paper"),
        ("tardiness", (1, 1), "paper"),
        ("tardiness", (1, 2), "matching"),
        ("throughput", (1, 1), "matching"),
    ],
)
def test_solve_is_offered_the_strongest_guarantee(objective, weights, method):
    """Matching is taken only where it promises more than the paper."""
    instance = Instance(Job(duration=2, weight=weight, due_date=3) for weight in weights)
    assert strongest_guarantee(reduce(instance, OBJECTIVES[objective]), Budget()).method == method


def test_weighted_throughput_says_that_it_used_matching():
    """The paper has no method there, and the result does not pretend otherwise."""
    guarantee = minsum.augment(busy(), "throughput")
    assert guarantee.method == "matching"
    assert "The paper has no method" in guarantee.notes[0]


@pytest.mark.parametrize(("budget", "limit"), [({"seconds": 0}, "time"), ({"work": 10}, "work")])
def test_a_spent_budget_stops_the_pipeline(budget, limit):
    """`solve` learns why there is no guarantee."""
    with pytest.raises(OutOfTime, match=f"{limit} limit"):
        strongest_guarantee(reduce(busy(), OBJECTIVES["flow"]), Budget(**budget))


@pytest.mark.parametrize(
    ("options", "reason"),
    [
        ({"method": "magic"}, "unknown method 'magic'"),
        ({"beta": 1}, "beta must be a whole number"),
        ({"beta": 2.5}, "beta must be a whole number"),
        ({"epsilon": -1}, "epsilon must be at least 0"),
        ({"epsilon": "nan"}, "epsilon: 'nan' is not a finite number"),
        ({"objective": "broadcast"}, "needs a page"),
    ],
)
def test_bad_options_are_named(options, reason):
    """A wrong argument is an input error, not a crash."""
    with pytest.raises(InputError, match=reason):
        minsum.augment(busy(3), **options)

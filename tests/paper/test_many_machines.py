"""Section 4, repaired, and the baseline of one machine a class hold against enumeration."""

from fractions import Fraction
from math import log2

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import minsum
from minsum import InputError, Instance, Job
from minsum.core.errors import CheckFailed
from minsum.core.lemmas.groups import check_counts, check_grid_solution, check_machines
from minsum.core.lemmas.values import FittedSchedule, FractionalSchedule, Piece, RoundedInstance
from minsum.paper.alpha import all_draws, alpha_gaps, round_at
from minsum.paper.canonical import by_weight, canonical_form
from minsum.paper.many_machines.classes import Precision
from minsum.paper.many_machines.fit import fit_on_two
from oracle import instances, optimum

COARSE = 6
"""At this margin there are two classes to a doubling and beta is 4, so small jobs share groups."""


@st.composite
def one_group(draw):
    """Draw jobs of up to three classes that share their machines at the coarse margin."""
    jobs = []
    for _ in range(draw(st.integers(4, 8))):
        duration, release = draw(st.sampled_from([1, 1, 6, 6, 24])), draw(st.integers(0, 20))
        weight = draw(st.sampled_from([1, 1, 3, 20]))
        jobs.append(Job(duration=duration, release_date=release, weight=weight))
    return Instance(jobs)


def assert_true(instance, guarantee):
    assert guarantee.lower_bound <= optimum(instance, guarantee.objective)
    assert guarantee.cost <= guarantee.ratio * guarantee.lower_bound
    assert minsum.verify(instance, guarantee.certificate).lower_bound == guarantee.lower_bound


@settings(max_examples=100)
@given(
    instances(least=0, max_time=40) | one_group(),
    st.sampled_from([COARSE, COARSE, 1, Fraction(1, 10)]),
    st.sampled_from(["flow", "completion"]),
)
def test_many_machines(instance, margin, objective):
    """The speed is 1 + epsilon and the ratio 2, on two machines a group at most."""
    guarantee = minsum.augment(instance, objective, "many-machines", epsilon=margin)
    assert (guarantee.speed, guarantee.ratio) == (1 + margin, 2)
    assert guarantee.machines <= 2 * Precision.within(Fraction(margin)).groups
    assert_true(instance, guarantee)


@given(st.integers(1, 200), st.integers(1, 300) | st.integers(1, 10**20))
def test_classes_fit_their_jobs_and_groups_are_few(inverse, duration):
    """A class loses at most 2 / steps, and the groups number O(log(1 / epsilon) / epsilon)."""
    precision = Precision.within(Fraction(1, inverse))
    rounded = precision.size_class(duration)
    assert rounded.size + rounded.grid - 1 <= 2 * duration
    assert 2 * duration * precision.shrink <= rounded.size * (1 + Fraction(1, inverse))
    assert precision.groups <= 8 * inverse * (log2(inverse) + 5)


def rounded_jobs(beta, rows):
    release, size = (tuple(column) for column in zip(*rows, strict=True))
    names = tuple(map(str, range(len(rows))))
    return RoundedInstance(beta, names, release, size, (1,) * len(rows), release)


@st.composite
def solutions(draw):
    """Pour eighths of jobs into the first slots with room: feasible, and far from best."""
    jobs = st.tuples(st.integers(0, 40), st.sampled_from([2, 2, 2, 8, 8, 32]))
    rounded = rounded_jobs(4, draw(st.lists(jobs, min_size=8, max_size=30)))
    room, pieces = [8] * 4000, []
    for job in draw(st.permutations([*range(len(rounded))] * 2)):
        size = rounded.size[job]
        start = -(-rounded.release[job] // (size // 2)) * (size // 2)
        for mass in draw(st.sampled_from([(4,), (1, 3), (1, 1, 2)])):
            while min(room[start : start + size]) < mass:
                start += size // 2
            room[start : start + size] = [free - mass for free in room[start : start + size]]
            pieces.append(Piece(job, start, start + size, mass))
            start += size // 2
    return rounded, FractionalSchedule(8, tuple(pieces))


@given(solutions())
def test_two_machines_take_every_rounding_of_any_solution(case):
    """Optimal solutions are seldom fractional, so FIT is tried on others, with every alpha."""
    rounded, fractional = case
    fractional = canonical_form(rounded, by_weight(rounded), fractional)
    check_grid_solution(rounded, {2: 1, 8: 4, 32: 16}, fractional)
    draws = all_draws(rounded, fractional)
    for alpha, _ in alpha_gaps(draws, 8):
        pseudo = round_at(rounded, draws, alpha)
        check_counts(rounded, fractional, pseudo)
        machines = fit_on_two(rounded, pseudo, Precision(2, 4).shrink)
        assert check_machines(rounded, pseudo, machines) == "Lemma 8"


def test_one_machine_a_group_is_too_slow():
    """A sliver of the large job rounds onto a slot that small jobs fill: a volume of nearly 2."""
    precision = Precision(2, 64)
    rounded = rounded_jobs(64, [(0, 64), *((time, 1) for time in range(64))])
    small = (Piece(j + 1, t, t + 1, m) for j in range(64) for t, m in ((j, 99), (j + 64, 1)))
    large = Piece(0, 0, 64, 1), Piece(0, 128, 192, 99)
    fractional = FractionalSchedule(100, (*large, *small))
    check_grid_solution(rounded, {1: 1, 64: 64}, fractional)
    fractional = canonical_form(rounded, by_weight(rounded), fractional)
    pseudo = round_at(rounded, all_draws(rounded, fractional), 0)
    assert sum(rounded.size[job] for job, start in pseudo if start < 64) == 128

    first, second = fit_on_two(rounded, pseudo, precision.shrink)
    check_machines(rounded, pseudo, [first, second])
    together = tuple(sorted(first.runs + second.runs, key=lambda run: run.start))
    with pytest.raises(CheckFailed, match="overlap"):
        check_machines(rounded, pseudo, [FittedSchedule(precision.shrink, together)])


def test_sizes_that_span_many_digits_get_more_machines_and_no_vast_lp():
    """The short jobs' grid cannot cover the long job, so their class is set apart."""
    jobs = [Job(duration=6 * 4**20), Job(duration=6, release_date=1), Job(duration=6, weight=2**63)]
    guarantee = minsum.augment(jobs, method="many-machines", epsilon=COARSE)
    assert "1 of the classes got a machine of their own" in guarantee.notes[-1]
    assert_true(Instance(jobs), guarantee)


@pytest.mark.parametrize(
    ("jobs", "options", "reason"),
    [
        ([Job(duration=1)], {"epsilon": 0}, "must be above 0"),
        ([Job(duration=1, due_date=1)], {}, "is for flow, completion"),
        ([Job(duration=10**9 + 1, release_date=t) for t in (0, 1)], {"epsilon": "1e-9"}, "entries"),
    ],
)
def test_what_many_machines_cannot_do_is_refused(jobs, options, reason):
    """The user gets the cause, not a traceback or an endless wait."""
    with pytest.raises(InputError, match=reason):
        minsum.augment(jobs, method="many-machines", **options)


@given(instances(least=0, max_jobs=7, max_time=20), st.sampled_from([2, 3]))
def test_size_classes(instance, beta):
    """Each machine has speed 1 and jobs within a factor beta, and the ratio is the one reached."""
    guarantee = minsum.augment(instance, method="size-classes", beta=beta)
    lanes = {}
    for run in guarantee.schedule:
        job = instance.jobs[instance.position[run.name]]
        if job.weight and job.duration:
            lanes.setdefault(run.machine, []).append(job.duration)
    assert (guarantee.speed, guarantee.machines) == (1, max(1, len(lanes)))
    assert all(max(lane) < beta * min(lane) for lane in lanes.values())
    assert guarantee.cost >= (guarantee.ratio - Fraction(1, 1000)) * guarantee.lower_bound
    assert_true(instance, guarantee)

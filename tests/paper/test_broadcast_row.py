"""Section 3.3, repaired, holds against an exact search."""

from dataclasses import replace
from fractions import Fraction

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import minsum
from minsum import Instance, Job
from minsum.core.lemmas.broadcast import check_broadcasts
from minsum.core.lemmas.values import FractionalSchedule, Piece, Slot
from minsum.core.objectives import OBJECTIVES
from minsum.core.problem import Problem, reduce
from minsum.paper.broadcast import broadcast_trace, fits
from minsum.paper.broadcast.relaxation import requests_by_page
from minsum.paper.broadcast.rounding import Batches, early_and_late, round_broadcasts
from minsum.paper.options import Options
from minsum.paper.recipes import Workload
from minsum.paper.roundings import Fitting
from minsum.paper.sizes import round_sizes
from oracle import instances, optimum


@st.composite
def crowded(draw):
    """Draw large pages among streams of requests for small ones, where the LP splits them."""
    jobs = []
    for _ in range(draw(st.integers(5, 9))):
        page, size = draw(st.sampled_from(list(enumerate([1, 1, 2, 2, 4, 8, 16]))))
        release, weight = draw(st.integers(0, 6)), draw(st.sampled_from([1, 1, 2, 9, 40]))
        jobs.append(Job(page=str(page), duration=size, release_date=release, weight=weight))
    return Instance(jobs)


requests = instances("broadcast", max_jobs=8, least=0) | crowded()


def problem_of(rows):
    page, size, release = zip(*rows, strict=True)
    return Problem(release, size, (1,) * len(rows), release, page=page)


@pytest.mark.parametrize(("beta", "speed"), [(2, 28), (3, 36)])
@given(requests, st.sampled_from([0, 0, "1/2", 1]))
def test_the_guarantee_is_true(beta, speed, instance, epsilon):
    """The bound is true and the cost within the ratio, with the full and the compressed LP."""
    guarantee = minsum.augment(instance, "broadcast", beta=beta, epsilon=epsilon)
    assert (guarantee.machines, guarantee.speed) == (1, speed)
    assert guarantee.ratio == 4 * (1 + Fraction(epsilon))
    assert guarantee.lower_bound <= optimum(instance, "broadcast")
    assert guarantee.cost <= guarantee.ratio * guarantee.lower_bound
    assert minsum.verify(instance, guarantee.certificate).lower_bound == guarantee.lower_bound


@given(requests)
def test_the_tolls_prove_at_least_what_the_lp_does(instance):
    """Restating the LP's dual for real broadcasts loses nothing, which the ratio rests on."""
    run = broadcast_trace(reduce(instance, OBJECTIVES["broadcast"]), Options(epsilon=Fraction(0)))
    assert all(period.value <= period.dual + Fraction(1, 4) for period in run.periods)


@settings(max_examples=20)
@given(crowded())
def test_the_time_unit_and_huge_weights_do_not_matter(instance):
    """The LP is compressed where the full one would be vast."""
    huge = Instance(
        replace(
            job,
            duration=job.duration**10 + 1,
            release_date=job.release_date * 10**11 + 17 * 10**17,
            weight=job.weight**12 + 1,
        )
        for job in instance
    )
    guarantee = minsum.augment(huge)
    assert guarantee.lower_bound <= optimum(huge, "broadcast")
    assert guarantee.cost <= 8 * guarantee.lower_bound


def test_the_guarantee_names_its_checks_and_judges_the_papers_speed():
    """The user is told whether 24 would have done."""
    guarantee = minsum.augment([Job(page="a", duration=3), Job(page="b", duration=1)])
    lemmas = {"Lemma 3", "Lemma 6", "Lemma 8", "Lemma 9 for one rounding", "Section 3.3"}
    assert lemmas <= set(guarantee.checks)
    assert guarantee.notes == ("The paper's speed of 24 sufficed for FIT on these requests.",)


def test_a_page_is_sent_both_early_and_late():
    """One request came before the maximal broadcast began and one after, in the same window."""
    problem = problem_of([(0, 8, 0), (1, 1, 3), (1, 1, 5)])
    pieces = Piece(0, 8, 16, 1), Piece(0, 24, 32, 1), Piece(1, 12, 13, 1), Piece(1, 16, 17, 1)
    rounded = round_sizes(problem, 2)
    outcome = round_broadcasts(problem, rounded, FractionalSchedule(2, pieces), set())
    sent = [(outcome.workload.jobs[run.job], run.role) for run in outcome.fitted.runs]
    assert sent == [(1, "early"), (0, "maximal"), (2, "late")]


def test_lemma_6_alone_does_not_give_the_papers_speed():
    """These slots meet the volume limit, but their copies fill 26 of the 24 units on offer."""
    slots = [(4, 4), (4, 4), (2, 4), (2, 6), (1, 4), (1, 5), (1, 6)]
    rows = [(page, size, time) for page, (size, _) in enumerate(slots) for time in (0, 2)]
    problem = problem_of(rows)
    rounded = round_sizes(problem, 2)
    windows = Batches.of(rounded, list(requests_by_page(problem).values()))
    pseudo = tuple(Slot(window, start) for window, (_, start) in enumerate(slots))
    by_leader = tuple(Slot(windows.leaders[window], start) for window, start in pseudo)
    check_broadcasts(rounded, problem.page, by_leader, [job | 1 for job in range(len(rows))])

    copies, pseudo = early_and_late(rounded, windows, pseudo)
    outcome = Fitting(Workload(copies.leaders, copies.rounded, ()), None, pseudo, None, 0)
    assert fits(outcome, Fraction(7))
    assert not fits(outcome, Fraction(6))

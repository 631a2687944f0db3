"""The search over sets proves jobs in any unit of time, and crowds prove loose due dates."""

from random import Random

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import minsum
from audited import Audited
from minsum import Instance, Job
from minsum.core.objectives import OBJECTIVES
from minsum.core.problem import Problem, reduce
from minsum.core.witnesses.base import Meter
from minsum.solver.blocks.worker import BlockTask, solve_block
from minsum.solver.bounds import exact
from minsum.solver.bounds.exact import crowds, sets
from minsum.solver.search.dispatch import best_rule
from minsum.solver.search.local import improve
from minsum.solver.search.orders import order_cost
from minsum.toolkit.budget import Budget
from oracle import instances, optimum

NAMES = ["flow", "completion", "tardiness", "throughput"]


def arrivals(count, unit=1000, load=1.2, slack=10):
    """Return the same jobs in any unit, but for a last digit that no common divisor removes."""
    draw, jobs = Random(count), []
    for _ in range(count):
        release = int(unit * draw.uniform(0, 1.3 * count / load))
        duration = 1 + int(unit * draw.lognormvariate(0, 0.7))
        due, weight = release + duration + int(unit * draw.uniform(0, slack)), draw.randint(1, 9)
        jobs.append(Job(release_date=release, duration=duration, weight=weight, due_date=due))
    return Instance(jobs)


def problem_of(instance, name="flow"):
    return reduce(instance, OBJECTIVES[name]).problem


@pytest.mark.parametrize("name", NAMES)
@settings(max_examples=25)
@given(data=st.data())
def test_it_finds_and_proves_what_enumeration_finds(name, data):
    """From a poor order it reaches the optimum, and every offer on the way passes the core."""
    instance = data.draw(instances(name, least=0))
    reduction = reduce(instance, OBJECTIVES[name])
    incumbent = Audited(reduction.problem)
    exact.prove_by_sets(incumbent, Budget(work=1e7))
    assert incumbent.is_closed
    assert reduction.in_user_units(incumbent.cost) == optimum(instance, name)


@pytest.mark.parametrize("name", NAMES)
def test_it_agrees_with_walks(name):
    """Two proofs that share no logic find the same optimum, past the reach of enumeration."""
    problem = problem_of(arrivals(30, unit=8, slack=4), name)
    by_sets, by_walks = Audited(problem), Audited(problem)
    exact.prove_by_sets(by_sets, Budget(work=1e7))
    exact.prove(by_walks, Budget(work=1e7))
    assert by_sets.bound.value == by_sets.cost == by_walks.cost == by_walks.bound.value


@pytest.mark.parametrize("name", NAMES)
def test_the_work_does_not_follow_the_unit(name):
    """Ticks a billion times finer take much the same work, to find and to check."""
    works = []
    for unit in 10**3, 10**12:
        incumbent, budget = best_rule(problem_of(arrivals(50, unit), name)), Budget(work=1e7)
        exact.prove_by_sets(incumbent, budget)
        value = incumbent.bound.witness.bound(incumbent.problem, meter := Meter())
        assert value == incumbent.cost
        works.append((budget.work_spent, meter.spent))
    assert all(fine < 2 * coarse for coarse, fine in zip(*works, strict=True))


def test_numbers_past_64_bits_are_left_alone():
    """No tariff fits them, and nothing wraps."""
    incumbent = Audited(problem_of(arrivals(15, unit=10**18)))
    exact.prove_by_sets(incumbent, Budget(work=1e6))
    assert incumbent.bound.value == 0


def test_with_too_little_room_the_ceiling_falls(monkeypatch):
    """Wider layers give higher bounds, each checked, and the same ones every time."""
    problem, bounds = problem_of(arrivals(60)), []
    monkeypatch.setattr(sets, "_ROUNDS", [(500, 1, 10**7)])
    for choices in 50, 1000, 1000:
        monkeypatch.setattr(sets, "_MOST_CHOICES", choices)
        exact.prove_by_sets(incumbent := Audited(problem), Budget(work=1e7))
        bounds.append(incumbent.bound.value)
    assert 0 < bounds[0] < bounds[1] == bounds[2] < incumbent.cost


def test_on_a_clock_it_leaves_the_time_for_its_check():
    """Of six seconds, two check what is done, and two each find and check what is still to do."""
    budget = Budget(seconds=6)
    assert sets.affordable_steps(budget, 9_000_000, 2.0) == pytest.approx(10**7, rel=0.2)
    assert sets.affordable_steps(budget, 9_000_000, 6.0) <= 0


def test_solve_and_a_block_use_it():
    """Jobs in seconds are proved optimal, whole or as a block."""
    assert minsum.solve(arrivals(40), "flow", work_limit=2, guarantee=False).is_optimal
    start = best_rule(problem_of(arrivals(40, unit=10**5)))
    task = BlockTask(0, start.problem, start.order, 0, 10**6, 5000, 600, True, 10**9, False)
    answer = solve_block(task)
    start.offer_order(answer.order, order_cost(start.problem, answer.order))
    assert answer.witness.bound(start.problem, Meter()) == start.cost


def test_overloads_follow_their_definition():
    """Each is the greatest excess of work over time, in an interval around the job's window."""
    problem = problem_of(arrivals(20, unit=5), "tardiness")
    horizon = max(problem.release) + sum(problem.duration)
    jobs = list(zip(problem.release, problem.duration, problem.due, strict=True))

    def excess(start, end):
        return sum(p for r, p, d in jobs if start <= r and d <= end) - (end - start)

    expected = [
        max(excess(a, b) for a in problem.release for b in problem.due if a <= r and d <= b)
        for r, _, d in jobs
    ]
    assert np.allclose(horizon * crowds.overloads(problem), expected)


def test_a_crowd_proves_the_whole():
    """Ten jobs compete for one interval, and sixty others are never in the way."""
    jobs = [(300, 10 + k, 1 + k % 3, 430) for k in range(10)]
    jobs += [(12 * k, 8, 5, 12 * k + 400) for k in range(60)]
    problem = Problem(*zip(*jobs, strict=True))
    incumbent = Audited(problem)
    improve(incumbent, Budget(work=1e5), 0)
    exact.prove_crowd(incumbent, Budget(work=1e6))
    (block,) = incumbent.bound.witness.blocks
    assert incumbent.bound.value == incumbent.cost > 0
    assert (block.jobs, block.origin) == (tuple(range(10)), 300)


def test_tight_due_dates_have_no_crowd():
    """Nearly every job is late, so no work is spent on subsets."""
    problem = problem_of(arrivals(30, unit=8))
    exact.prove_crowd(Audited(problem), budget := Budget(work=1e6))
    assert budget.work_spent == 0

"""`solve` and each of its parts agree with an independent enumeration, under any rules."""

from dataclasses import replace

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import minsum
from minsum.core.feasibility import check_schedule
from minsum.core.objectives import OBJECTIVES as GOALS
from minsum.core.witnesses.base import Meter
from minsum.core.workshop.problem import reduce_with_rules
from minsum.solver.incumbent import Incumbent
from minsum.solver.workshop import annealing, conflicts, routes, small
from minsum.solver.workshop.dispatch import offer_dispatched
from minsum.solver.workshop.orders import offer, schedule_of
from minsum.toolkit.budget import Budget
from workshop_oracle import OBJECTIVES, cost_of, optimum, plans, setup_between, workshops

objectives = st.sampled_from(OBJECTIVES)


def merit(instance, objective, order, times):
    changeover = sum(map(setup_between, [instance] * len(order), (None, *order), order))
    finish = max((times[job.name][1] for job in order), default=0)
    return cost_of(instance, objective, times), changeover, finish


@settings(max_examples=300)
@given(workshops(), objectives)
def test_solve_is_optimal_and_tidy_or_proves_a_conflict(instance, objective):
    """Among the cheapest schedules it has the least changeover, and then the earliest finish."""
    best = min((merit(instance, objective, *plan) for plan in plans(instance)), default=None)
    if best is None:
        with pytest.raises(minsum.Infeasible) as refusal:
            minsum.solve(instance, objective)
        assert minsum.verify(instance, refusal.value.certificate).is_infeasible
        assert all(repr(name) in str(refusal.value) for name in refusal.value.conflict)
        return
    solution = minsum.solve(instance, objective)
    jobs = {job.name: job for job in instance}
    order = [jobs[run.name] for run in solution.schedule if jobs[run.name].duration]
    times = {run.name: (run.start, run.end) for run in solution.schedule}
    assert merit(instance, objective, order, times) == best
    assert solution.cost == solution.lower_bound == best[0]
    assert not solution.warnings


@settings(max_examples=150)
@given(workshops(max_jobs=6, least=1), objectives, st.data())
def test_routes_prove_the_optimum_from_any_order(instance, objective, data):
    """The finder's network is the core's, so the core arrives at the bound that it expects."""
    if not (feasible := list(plans(instance))):
        return
    reduction = reduce_with_rules(instance, GOALS[objective])
    incumbent = Incumbent.without_order(reduction.problem)
    offer(incumbent, [instance.position[j.name] for j in data.draw(st.sampled_from(feasible))[0]])
    routes.prove(incumbent, Budget(work=3_000_000))
    assert reduction.in_user_units(incumbent.cost) == optimum(instance, objective)
    if incumbent.cost:
        assert incumbent.bound.witness.bound(reduction.problem, Meter()) == incumbent.cost


def test_routes_go_on_where_a_climb_ends_on_a_route_without_faults():
    """That route only omits a job. What to remember must come from the routes that tie with it."""
    rows = [
        (1, 4, 0, "1", 3),
        (2, 2, 27, "0", 1),
        (6, 4, 20, "1", 6),
        (2, 3, 22, "1", 5),
        (6, 4, 0, "2", 1),
        (9, 1, 9, "1", 4),
    ]
    instance = minsum.Instance(
        minsum.Job(name=str(k), duration=p, weight=w, due_date=d, family=family, setup=setup)
        for k, (p, w, d, family, setup) in enumerate(rows)
    )
    incumbent = Incumbent.without_order(reduce_with_rules(instance, GOALS["tardiness"]).problem)
    offer_dispatched(incumbent)
    routes.prove(incumbent, Budget(work=20_000_000))
    assert incumbent.bound.value == optimum(instance, "tardiness")


@settings(max_examples=150)
@given(workshops(max_jobs=6, least=1))
def test_routes_refute_exactly_the_impossible_plans(instance):
    """Without weights, a bound of 1 is a refutation, and a route can be the first order."""
    problem = reduce_with_rules(instance, GOALS["flow"]).problem
    incumbent = Incumbent.without_order(replace(problem, weight=(0,) * len(problem)))
    routes.prove(incumbent, Budget(work=3_000_000))
    is_refuted = incumbent.bound.value > 0
    assert is_refuted == (optimum(instance, "flow") is None)
    assert not is_refuted or incumbent.bound.witness.bound(incumbent.problem, Meter()) == 1


@settings(max_examples=100)
@given(workshops(max_jobs=6), objectives)
def test_what_the_search_offers_is_feasible_at_its_cost(instance, objective):
    """The compiled search counts in floats, so each order is priced again exactly."""
    reduction = reduce_with_rules(instance, GOALS[objective])
    incumbent = Incumbent.without_order(reduction.problem)
    offer_dispatched(incumbent)
    annealing.improve(incumbent, Budget(work=3000), 0)
    if incumbent.order:
        cost = check_schedule(instance, GOALS[objective], schedule_of(reduction, incumbent.order))
        assert cost == reduction.in_user_units(incumbent.cost) >= optimum(instance, objective)


@settings(max_examples=150)
@given(workshops(max_jobs=6))
def test_a_conflict_is_found_only_where_there_is_one(instance):
    """Whatever shrinking leaves of it is still refuted by the core."""
    problem = reduce_with_rules(instance, GOALS["flow"]).problem
    incumbent = Incumbent.without_order(problem)
    conflicts.seek_overbooking(incumbent)
    conflicts.seek(incumbent, Budget(work=3_000_000))
    if incumbent.is_closed and not incumbent.order:
        conflicts.shrink(incumbent, Budget())
        assert optimum(instance, "flow") is None
        assert incumbent.bound.witness.bound(replace(problem, weight=(0,) * len(problem)), Meter())
    elif all(problem.duration):
        small.prove(incumbent, Budget())
        assert incumbent.order

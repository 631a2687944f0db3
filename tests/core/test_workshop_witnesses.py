"""The witnesses for rules are sound for any values, and reject for the right reason."""

from contextlib import suppress
from dataclasses import replace

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import minsum
from minsum import Instance, Job, Rejected
from minsum.core.objectives import OBJECTIVES as GOALS
from minsum.core.problem import reduce
from minsum.core.witnesses.base import Meter
from minsum.core.witnesses.blocks import Blocks
from minsum.core.witnesses.only import Only
from minsum.core.witnesses.relaxed import Relaxed
from minsum.core.witnesses.routes import Memory, Routes, Sieve
from minsum.core.witnesses.runs_numpy import Runs
from minsum.core.witnesses.subsets import Subsets
from minsum.core.workshop.problem import reduce_with_rules
from minsum.toolkit.own_work import certificate_for
from workshop_oracle import OBJECTIVES, optimum, workshops

objectives = st.sampled_from(OBJECTIVES)
EXACT = Subsets(10**6)


def reduced(instance, objective="flow"):
    return reduce_with_rules(instance, GOALS[objective])


def best_in_ticks(reduction):
    best = optimum(reduction.instance, reduction.objective.name)
    return None if best is None else int(best / reduction.cost_unit)


def links_of(workshop):
    pairs = ((i, j) for j, before in enumerate(workshop.rules.after) for i in before)
    return [pair for pair in pairs if all(workshop.duration[job] for job in pair)]


def remembering_all(workshop):
    jobs = tuple(range(len(workshop)))
    free = (0,) * len(jobs), (0,) * len(links_of(workshop))
    return Sieve(*free, tuple(Memory(job, jobs) for job in jobs))


@settings(max_examples=200)
@given(workshops(), objectives)
def test_subsets_give_the_optimum(instance, objective):
    """Or the ceiling, where no order is feasible."""
    reduction = reduced(instance, objective)
    best = best_in_ticks(reduction)
    assert EXACT.bound(reduction.problem, Meter()) == (EXACT.ceiling if best is None else best)


@settings(max_examples=200)
@given(workshops(), objectives)
def test_even_the_optimum_without_rules_is_a_bound(instance, objective):
    """No inner witness can give more than that, and the hard one speaks only of the impossible."""
    reduction = reduced(instance, objective)
    if (best := best_in_ticks(reduction)) is not None:
        assert Relaxed(False, EXACT).bound(reduction.problem, Meter()) <= best
        assert Relaxed(True, EXACT).bound(reduction.problem, Meter()) == 0


@settings(max_examples=200)
@given(workshops(), objectives, st.data())
def test_a_part_with_the_longest_accepted_setups_is_a_bound(instance, objective, data):
    """Each setup is raised for as long as the core lets it pass."""
    reduction = reduced(instance, objective)
    workshop, best = reduction.problem, best_in_ticks(reduction)
    jobs = tuple(data.draw(st.lists(st.sampled_from(range(len(workshop))), unique=True)))
    setups = [[0] * len(jobs) for _ in range(workshop.rules.families)]

    def part(witness):
        return Only(jobs, tuple(map(tuple, setups)), witness).bound(workshop, Meter())

    for row in setups * 2:
        for at in range(len(jobs)):
            with suppress(Rejected):
                while True:
                    row[at] += 1
                    part(Subsets(0))
            row[at] -= 1
    assert best is None or part(EXACT) <= best


@settings(max_examples=300)
@given(workshops(), objectives, st.data())
def test_no_stages_refute_the_optimum(instance, objective, data):
    """Whatever the horizon, the prices and the memories, the first best order stays a route."""
    reduction = reduced(instance, objective)
    workshop, best = reduction.problem, best_in_ticks(reduction)
    if best is None:
        return
    jobs, links = range(len(workshop)), links_of(workshop)
    through = st.one_of(st.just(tuple(jobs)), st.sets(st.sampled_from(jobs)).map(tuple))
    stage = st.builds(
        Sieve,
        st.tuples(*[st.integers(-10, 2 * best + 30)] * len(jobs)),
        st.tuples(*[st.integers(0, 6)] * len(links)),
        st.lists(st.builds(Memory, st.sampled_from(jobs), through), unique_by=lambda m: m.job).map(
            tuple
        ),
    )
    stages = (*data.draw(st.lists(stage, max_size=2)), remembering_all(workshop), data.draw(stage))
    horizon = max(workshop.opens) + data.draw(st.integers(0, 50))
    with pytest.raises(Rejected, match="leave a route"):
        Routes(best + 1, data.draw(st.integers(1, 2)), horizon, stages).bound(workshop, Meter())


@settings(max_examples=150)
@given(workshops(least=1), objectives)
def test_with_every_job_remembered_routes_reach_the_optimum(instance, objective):
    """So the test above is as sharp as it can be."""
    reduction = reduced(instance, objective)
    workshop, best = reduction.problem, best_in_ticks(reduction)
    cost = 10**4 if best is None else best
    dear = tuple(10**5 if c is None else c for c in Runs(workshop, 150, Meter()).omitted)
    stage = replace(remembering_all(workshop), multipliers=dear)
    assert Routes(cost, 1, 150, (stage, stage)).bound(workshop, Meter()) == cost


DETOUR = Instance(
    [
        Job(name="a", duration=1, fixed_start=0),
        Job(name="b", duration=1, after="a"),
        Job(name="c", duration=1, latest_end=3),
    ],
    setups={"a": {"b": 0, "c": 9}, "b": {"a": 9, "c": 0}, "c": {"a": 9, "b": 9}},
)
FREE = Sieve((0, 0, 0), (0,), ())


def routes(stage=FREE, cost=1, denominator=1, horizon=20):
    return Routes(cost, denominator, horizon, (stage,))


@pytest.mark.parametrize(
    ("witness", "reason"),
    [
        (
            Only((0, 2), ((0, 9), (9, 0), (9, 0), (0, 0)), EXACT),
            "setup 1 after family 0 is negative or too long",
        ),
        (Only((0,), ((-1,), (0,), (0,), (0,)), EXACT), "negative or too long"),
        (Only((0, 2), ((0, 0),), EXACT), "not 4 rows of 2"),
        (Only((0, 0), (), EXACT), "unknown or repeated"),
        (Only((-1,), (), EXACT), "unknown or repeated"),
        (Blocks(()), "knows no workshop's rules"),
        (Relaxed(False, Relaxed(False, EXACT)), "says nothing about this objective"),
        (routes(cost=7), "leave a route that may cost less than 7"),
        (routes(denominator=0), "denominator 0"),
        (routes(horizon=-1), "before any job can start"),
        (routes(horizon=10**12), "would take over"),
        (routes(replace(FREE, multipliers=(0, 0))), "needs 3 multipliers and 1 link"),
        (routes(replace(FREE, link_prices=(-1,))), "link is negative"),
        (routes(replace(FREE, multipliers=(0, 0, 2**60))), "too large"),
        (routes(replace(FREE, memories=(Memory(3, ()),))), "unknown or repeated"),
        (routes(replace(FREE, memories=(Memory(0, ()), Memory(0, ())))), "unknown or repeated"),
        (routes(replace(FREE, memories=(Memory(0, (-1,)),))), "through an unknown one"),
    ],
)
def test_a_faulty_witness_is_rejected(witness, reason):
    """The first would refute a plan that only the detour by 'b' makes possible."""
    with pytest.raises(Rejected, match=reason):
        witness.bound(reduced(DETOUR).problem, Meter())


@pytest.mark.parametrize("witness", [EXACT, Relaxed(True, EXACT), Only((0, 2), (), EXACT)])
def test_a_feasible_plan_is_not_refuted(witness):
    """A refutation is checked without weights, so a bound on the cost is not mistaken for one."""
    with pytest.raises(Rejected, match="does not show that no schedule exists"):
        minsum.verify(DETOUR, certificate_for(reduced(DETOUR), (), witness))


def test_jobs_without_rules_are_not_refuted():
    """They always have a schedule."""
    jobs = Instance([Job(duration=1)])
    with pytest.raises(Rejected, match="always have a schedule"):
        minsum.verify(jobs, certificate_for(reduce(jobs, GOALS["flow"]), (), EXACT))

"""The kicks and the breeding, which serve workshops with many families."""

import math
from itertools import combinations_with_replacement, pairwise, permutations
from random import Random

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from minsum import Instance, Job
from minsum.core.objectives import OBJECTIVES as GOALS
from minsum.core.workshop.problem import reduce_with_rules
from minsum.solver.incumbent import Incumbent
from minsum.solver.workshop import annealing, arrays
from minsum.solver.workshop.annealing_kernels import anneal
from minsum.solver.workshop.breeding import Breeding
from minsum.solver.workshop.chain_kernels import COST, OVERSHOOT, exchange, replay
from minsum.solver.workshop.kick_kernels import kick_and_descend, least_rise
from minsum.solver.workshop.orders import completed, merit_of
from minsum.solver.workshop.windows import Flow, Windows
from minsum.toolkit.budget import Budget
from workshop_oracle import OBJECTIVES, workshops

PRICES = np.array([1, 50, 0.25, 0])


def kicked(workshop, kicks):
    """Return the windows, shop, chain and descent after so many kicks."""
    windows = Windows(workshop)
    shop = arrays.shop_of(windows)
    chain = arrays.chain_of(windows, completed(workshop, ()))
    descent = arrays.descent_of(windows, shop)
    anneal(shop, chain, PRICES, 0.0, np.empty(0))
    kick_and_descend(shop, chain, descent, PRICES, 5.0, np.random.default_rng(0).random(5 * kicks))
    return windows, shop, chain, descent


def assert_is_an_order(windows, order):
    assert sorted(order + windows.fixed) == list(range(len(windows.workshop)))
    for at, job in enumerate(order):
        assert not set(windows.workshop.rules.after[job]).intersection(order[at:])


@settings(max_examples=200)
@given(workshops(max_jobs=7, least=2), st.sampled_from(OBJECTIVES))
def test_kicks_keep_count_under_every_rule(instance, objective):
    """The order stays one, keeps its links, and costs what the chain believes."""
    workshop = reduce_with_rules(instance, GOALS[objective]).problem
    if len(workshop) < len(Windows(workshop).fixed) + 2:
        return
    windows, shop, chain, _ = kicked(workshop, 20)
    assert_is_an_order(windows, order := chain.order.tolist())
    anneal(shop, afresh := arrays.chain_of(windows, order), PRICES, 0.0, np.empty(0))
    assert chain.merits.tolist() == afresh.merits.tolist()
    if merit := merit_of(workshop, list(Flow(windows).run_all(order))):
        assert chain.merits[OVERSHOOT] == 0
        assert chain.merits[COST] == merit.cost or not all(workshop.duration)


@settings(max_examples=100)
@given(workshops(max_jobs=7, least=2), st.sampled_from(OBJECTIVES))
def test_bred_orders_keep_their_jobs_and_links(instance, objective):
    """A random order, or a cross of two good ones, may put a job before its predecessor."""
    workshop = reduce_with_rules(instance, GOALS[objective]).problem
    if len(workshop) < len(Windows(workshop).fixed) + 2:
        return
    windows, shop, _, descent = kicked(workshop, 0)
    breeding = Breeding(windows, shop, descent, PRICES, np.random.default_rng(0))
    budget = Budget(work=1e6)
    orders = [order for _ in range(50) if (order := breeding.step(budget)) is not None]
    assert orders
    for order in orders:
        assert_is_an_order(windows, order.tolist())


@pytest.mark.parametrize("last_release", [0, 40, 120])
@pytest.mark.parametrize("seed", range(4))
def test_no_move_rises_by_less_than_its_estimate(last_release, seed):
    """Or a descent would miss gains. Where the machine never waits, the estimate is exact."""
    dice = Random(seed)
    jobs = [
        Job(
            duration=dice.randint(1, 12),
            weight=dice.randint(0, 5),
            family=str(index % 7),
            release_date=dice.randint(0, last_release),
            due_date=dice.randint(0, 120),
        )
        for index in range(10)
    ]
    setups = {pair: dice.randint(0, 15) for pair in permutations("0123456", 2)}
    workshop = reduce_with_rules(Instance(jobs, setups=setups), GOALS["tardiness"]).problem
    _, shop, chain, descent = kicked(workshop, seed)
    arguments = shop.jobs, descent.setups, descent.line, descent.profile
    for move in combinations_with_replacement(range(len(jobs) + 1), 4):
        if move[0] < move[3]:
            chain.trial[:] = chain.order
            exchange(chain.order, chain.trial, move)
            rise = replay(shop, chain, move[0], move[3], PRICES, math.inf)[1]
            estimate = least_rise(*arguments, tuple(at + 1 for at in move), 0.25, math.inf)
            assert estimate <= rise if last_release else estimate == rise


def test_a_hidden_order_of_short_changeovers_is_found():
    """All is due when that order ends, so the due dates give nothing away."""
    dice, names = Random(0), [str(index) for index in range(50)]
    setups = {pair: dice.randint(1, 60) for pair in permutations(names, 2)}
    setups |= dict.fromkeys(pairwise(dice.sample(names, len(names))), 2)
    jobs = [Job(name=name, duration=20, due_date=50 * 20 + 49 * 2) for name in names]
    workshop = reduce_with_rules(Instance(jobs, setups=setups), GOALS["tardiness"]).problem
    annealing.improve(incumbent := Incumbent.without_order(workshop), Budget(work=1e6), 0)
    assert incumbent.cost == 0

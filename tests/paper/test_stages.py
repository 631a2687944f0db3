"""The roundings hold on any feasible solution, not only on those that an LP solver returns."""

from itertools import product
from random import Random

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from minsum.core.lemmas.relaxation import check_fractional, lp_value
from minsum.core.lemmas.values import FractionalSchedule, Piece, RoundedInstance
from minsum.paper import roundings
from minsum.paper.network import Arc, cheapest_flow
from minsum.paper.theorems import FLOW, MATCHING, TARDINESS, THROUGHPUT, WEIGHTED_TARDINESS


def scattered(random, recipe, is_step):
    """Return jobs, and a solution that drops each one, bit by bit, into random slots with room."""
    beta, whole, count = random.choice([2, 3]), random.choice([2, 3, 7, 12]), random.randint(1, 12)
    size = tuple(beta ** random.randint(0, 2) for _ in range(count))
    release = tuple(random.randint(0, 12) for _ in size)
    slack = [0 if recipe is FLOW else 2 * each + random.randint(0, 14) for each in size]
    due = tuple(map(sum, zip(release, slack, strict=True)))
    weight = tuple(1 if recipe in (TARDINESS, THROUGHPUT) else random.randint(1, 5) for _ in size)
    names = tuple(map(str, range(count)))
    rounded = RoundedInstance(beta, names, release, size, weight, due, is_step, recipe.exchanges)
    used, pieces = [0] * 1000, []
    for job in random.sample([*range(count)] * whole, count * whole):
        start = -(-release[job] // size[job]) * size[job]
        while max(used[start : start + size[job]]) == whole or random.random() < 0.5:
            start += size[job]
        if not is_step or start + size[job] <= due[job]:
            pieces.append(Piece(job, start, start + size[job], 1))
            used[start : start + size[job]] = [each + 1 for each in used[start : start + size[job]]]
    return rounded, FractionalSchedule(whole, tuple(pieces))


@pytest.mark.parametrize(
    ("recipe", "is_step", "rounding"),
    [
        (FLOW, False, roundings.by_best_alpha),
        (FLOW, False, roundings.by_random_alpha(Random(0))),
        (TARDINESS, False, roundings.by_best_alpha),
        (WEIGHTED_TARDINESS, False, roundings.by_best_alpha),
        (THROUGHPUT, True, roundings.by_best_alpha),
        (MATCHING, False, roundings.by_matching),
        (MATCHING, True, roundings.by_matching),
    ],
)
@pytest.mark.parametrize("most_gaps", [0, roundings.MOST_GAPS])
def test_roundings_cost_no_more_than_the_solution(
    recipe, is_step, rounding, most_gaps, monkeypatch
):
    """All checkers pass, whether FIT runs on every gap of alpha or on the least charged alone."""
    monkeypatch.setattr(roundings, "MOST_GAPS", most_gaps)
    for seed in range(40):
        rounded, fractional = scattered(Random(seed), recipe, is_step)
        passed = {check_fractional(rounded, fractional)}
        workloads = recipe.prepare(rounded, fractional, passed)
        cost = sum(rounding(workload, recipe.load, passed).cost for workload in workloads)
        assert cost <= recipe.loss * lp_value(rounded, fractional)
        assert {"Lemma 6", "Lemma 8", "Lemma 9 for one rounding"} <= passed


@settings(max_examples=40)
@given(st.lists(st.integers(0, 9), min_size=9, max_size=9), st.sampled_from([0, 10**30]))
def test_min_cost_flow_is_exact_past_64_bits(costs, offset):
    """Costs that differ only in digits that the solver cannot hold still decide the flow."""
    pairs = list(product(range(3), range(3, 6)))
    arcs = [Arc(*pair, 1, offset + cost) for pair, cost in zip(pairs, costs, strict=True)]
    flows = cheapest_flow(arcs, {node: 1 if node < 3 else -1 for node in range(6)})
    choices = [picks for picks in product(range(3), repeat=3) if len(set(picks)) == 3]
    best = min(sum(costs[3 * row + pick] for row, pick in enumerate(each)) for each in choices)
    assert sum(flow * cost for flow, cost in zip(flows, costs, strict=True)) == best

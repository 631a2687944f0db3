"""Simulated annealing for broadcast, one stretch of the schedule at a time.

The state is a sequence of all the requests. A request joins the broadcast before it if that has its
page and starts late enough, and otherwise opens one. So a single move, which carries some of a
broadcast's requests elsewhere, can shift, split or merge broadcasts.

The kernels compute in floats, which cannot wrap. What is offered is costed exactly.
"""

import math
from itertools import groupby
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from minsum.solver.compiled import jit
from minsum.solver.incumbent import Incumbent
from minsum.solver.search.broadcast_orders import broadcasts, priced
from minsum.toolkit.budget import Budget

Floats = NDArray[np.float64]
Integers = NDArray[np.int64]

_SLICE_STEPS = 3_000_000
_STEPS_PER_WORK = 150
_STRETCHES = 24, 800
_MOVES_PER_REQUEST = 20, 2000
_HEATS = 0.5, 30.0
_COLDEST = 0.05
_STAGES = 16


class _State(NamedTuple):
    """`sequence` holds requests, and `start` says when each request is served."""

    release: Floats
    duration: Floats
    weight: Floats
    page: Integers
    sequence: Integers
    start: Floats


def anneal(incumbent: Incumbent, budget: Budget, seed: int) -> None:
    """Sweep the schedule again and again, each time with other stretches and temperatures."""
    problem, count = incumbent.problem, len(incumbent.problem)
    random = np.random.default_rng(seed % 2**64)
    columns = np.array([problem.release, problem.duration, problem.weight], dtype=np.float64)
    release, duration, weight = columns
    unit = float(duration.mean() * weight.mean())

    def draw(least: float, most: float) -> float:
        return float(least * (most / least) ** random.random())

    def is_done() -> bool:
        return incumbent.is_closed or budget.is_spent

    patience = 2.0 * _MOVES_PER_REQUEST[0]
    while not is_done():
        cost = incumbent.cost
        state = _State(release, duration, weight, np.array(problem.page), *_unpack(incumbent))
        low = -int(random.integers(_STRETCHES[0]))
        # A better order from elsewhere ends the sweep.
        while low < count - 1 and incumbent.cost == cost and not is_done():
            size = int(draw(*_STRETCHES))
            stretch = max(low, 0), min(max(low + size, 2), count)
            moves = int((stretch[1] - stretch[0]) * draw(_MOVES_PER_REQUEST[0], patience))
            cooling = (draw(*_HEATS) / _COLDEST) ** (1 / _STAGES)
            heats = [unit * _COLDEST * cooling**stage for stage in range(_STAGES, 0, -1)] + [0.0]
            _cool(state, stretch, heats, moves // _STAGES + 1, random, budget)
            low += size // 2
        incumbent.offer_order(*priced(problem, _leaders(state, problem.release)))
        budget.spend(5 * count)
        patience = min(1.5 * patience, _MOVES_PER_REQUEST[1])


def _unpack(incumbent: Incumbent) -> tuple[Integers, Floats]:
    sequence: list[int] = []
    starts = np.empty(len(incumbent.problem))
    for start, served in broadcasts(incumbent.problem, incumbent.order):
        sequence += reversed(served)
        starts[served] = float(start)
    return np.array(sequence), starts


def _leaders(state: _State, release: tuple[int, ...]) -> list[int]:
    """Name each broadcast by its latest request, so that rounding can leave none unserved."""
    keys = list(zip(state.page.tolist(), state.start.tolist(), strict=True))
    groups = groupby(state.sequence.tolist(), key=keys.__getitem__)
    return [max(served, key=release.__getitem__) for _, served in groups]


def _cool(
    state: _State,
    stretch: tuple[int, int],
    heats: list[float],
    moves: int,
    random: np.random.Generator,
    budget: Budget,
) -> None:
    """Make so many moves at each heat, and take them all back unless the cost has fallen."""
    sequence, start = state.sequence.copy(), state.start.copy()
    budget.spend(50 + len(start) / 500)
    change = 0.0
    for heat in heats:
        left = moves
        while left and not budget.is_spent:
            made, steps, more = _wander(state, *stretch, heat, left, int(random.integers(2**31)))
            left, change = left - made, change + more
            budget.spend(20 + steps / _STEPS_PER_WORK)
    if change > 0:
        state.sequence[:], state.start[:] = sequence, start


@jit
def _wander(
    state: _State, low: int, high: int, heat: float, moves: int, seed: int
) -> tuple[int, int, float]:
    """Try moves in places `low` to `high`; return how many, their steps and the cost's change."""
    np.random.seed(seed)
    steps, total = 0, 0.0
    for move in range(moves):
        if steps > _SLICE_STEPS:
            return move, steps, total
        first, middle, last = _propose(state, low, high)
        steps += 25
        if first < middle < last:
            change, visited = _exchange(state, first, middle, last, False)
            steps += visited
            if change <= 0 or change < -heat * math.log(1 - np.random.random()):
                steps += 2 * _exchange(state, first, middle, last, True)[1]
                total += change
    return moves, steps, total


@jit
def _propose(state: _State, low: int, high: int) -> tuple[int, int, int]:
    """Return the limits of two adjacent runs of places, one of them within a single broadcast."""
    _, _, _, page, sequence, start = state
    first = low + int(np.random.random() * (high - low))
    job, last, shape = sequence[first], first + 1, np.random.random()
    while 0.05 < shape < 0.9 and first > low and start[sequence[first - 1]] == start[job]:
        first -= 1
    while shape > 0.15 and last < high and start[sequence[last]] == start[job]:
        last += 1

    way = 1 if np.random.random() < 0.5 else -1
    goal, edge = (last, high - 1) if way > 0 else (first - 1, low)
    if goal == edge + way:
        return first, first, first
    kind = np.random.random()
    if kind < 0.7:
        goal += way * (int((abs(edge - goal) + 2.0) ** (np.random.random() ** 2)) - 1)
    else:
        while goal != edge and page[sequence[goal]] != page[job]:
            goal += way
    if kind > 0.85:
        goal -= way
    while kind <= 0.85 and goal != edge and start[sequence[goal + way]] == start[sequence[goal]]:
        goal += way
    return (first, last, goal + 1) if way > 0 else (goal, first, last)


@jit
def _exchange(
    state: _State, first: int, middle: int, last: int, is_final: bool
) -> tuple[float, int]:
    """Return the change in cost if the two runs trade places, and how many places it reaches."""
    release, duration, weight, page, sequence, start = state
    if is_final:
        for left, right in ((first, middle), (middle, last), (first, last)):
            for offset in range((right - left) // 2):
                one, other = left + offset, right - 1 - offset
                sequence[one], sequence[other] = sequence[other], sequence[one]
        middle = first
    on_air, began, free = -1, 0.0, 0.0
    if first > 0:
        job = sequence[first - 1]
        on_air, began, free = page[job], start[job], start[job] + duration[job]
    change, source = 0.0, middle
    for place in range(first, len(sequence)):
        job = sequence[source if place < last else place]
        source = source + 1 if source + 1 < last else first
        if page[job] != on_air or release[job] > began:
            on_air, began = page[job], max(free, release[job])
            free = began + duration[job]
        if place >= last and began == start[job]:
            return change, place - first
        change += weight[job] * (began - start[job])
        if is_final:
            start[job] = began
    return change, len(sequence) - first

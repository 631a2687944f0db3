"""An LP back end that fails or returns nonsense leads to another, never to a wrong statement."""

from fractions import Fraction

import numpy as np
import pytest

import minsum
from minsum import Instance, Job
from minsum.core.errors import CheckFailed
from minsum.paper import backends
from minsum.paper.lp import LinearProgram
from minsum.toolkit.budget import Budget

JOBS = Instance(
    Job(duration=1 + index * index % 13, release_date=index, weight=1 + index % 3)
    for index in range(14)
)


def gives_up(equations, costs, seconds):
    return None


def crashes(equations, costs, seconds):
    raise RuntimeError("numerical trouble")


def distorted(primal=lambda x: x, dual=lambda y: y):
    def backend(equations, costs, seconds):
        values, duals = backends.glop(equations, costs, seconds)
        return primal(values), dual(duals)

    return backend


BROKEN = [
    gives_up,
    crashes,
    distorted(primal=lambda x: x * np.nan),
    distorted(primal=lambda x: x * 0),
    distorted(primal=lambda x: x[:-1]),
    distorted(dual=lambda y: y * 0),
    distorted(dual=lambda y: y * 50),
    lambda equations, costs, seconds: backends.glop(equations, costs[::-1].copy(), seconds),
]


@pytest.mark.parametrize("backend", backends.BACKENDS)
def test_each_back_end_gives_true_duals(backend, monkeypatch):
    """Minimising 3x with x = 2 has the dual 3. One route to HiGHS returns 2."""
    monkeypatch.setattr(backends, "BACKENDS", (backend,))
    program = LinearProgram()
    row = program.equal_to(2)
    program.column(3, [(row, 1)])
    answer = next(program.answers(Budget()))
    assert (answer.values, answer.dual(row)) == ([2], 3)


@pytest.mark.parametrize("broken", BROKEN)
def test_a_broken_back_end_is_passed_over(broken, monkeypatch):
    """The bound is the same as with a sound one, and without a sound one nothing is stated."""
    expected = minsum.augment(JOBS).lower_bound
    monkeypatch.setattr(backends, "BACKENDS", (broken, backends.highs))
    assert minsum.augment(JOBS).lower_bound == expected
    monkeypatch.setattr(backends, "BACKENDS", (broken,))
    with pytest.raises(CheckFailed, match="no LP back end solved"):
        minsum.augment(JOBS)


def test_rounding_errors_are_repaired(monkeypatch):
    """Masses that are no simple fractions, and overfill the machine a little, become feasible."""
    expected = minsum.augment(JOBS).lower_bound
    noise = np.random.default_rng(0)
    noisy = distorted(primal=lambda x: x * noise.uniform(1 - 1e-6, 1 + 1e-6, len(x)))
    monkeypatch.setattr(backends, "BACKENDS", (noisy,))
    assert minsum.augment(JOBS).lower_bound == expected


def test_refinement_recovers_lost_digits():
    """Two costs that are equal as floats are told apart, and the dual ends up exact."""
    program = LinearProgram()
    row = program.equal_to(1)
    for cost in (2**80 + 2, 2**80 + 1, 2**80 + 3):
        program.column(cost, [(row, 1)])
    sharp = (a for a in program.answers(Budget()) if abs(a.dual(row) - 2**80 - 1) < Fraction(1, 99))
    assert next(sharp).values == [0, 1, 0]

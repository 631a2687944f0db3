"""The pace of a round, on a clock that the test moves."""

import time

import pytest

from minsum.solver.blocks.slowdown import Slowdown


@pytest.fixture
def clock(monkeypatch):
    now = [0.0]
    monkeypatch.setattr(time, "monotonic", lambda: now[0])
    return now


def test_the_checks_are_part_of_the_plan(clock):
    """Each of two workers needs 6 s and waits 1 s for checks."""
    assert Slowdown(2).fitting_share(6e6, 1e6, 7) == pytest.approx(1)


def test_a_round_that_runs_late_shrinks_the_later_tasks_evenly(clock):
    """Otherwise the first tasks would leave nothing for the last."""
    slowdown = Slowdown(1)
    assert slowdown.allot(1e6, 0) == 1
    clock[0] = 2.0
    assert slowdown.fitting_share(8e6, 0, 8) == pytest.approx(0.5)


def test_slow_workers_get_less_work_and_more_time_for_it(clock):
    """A task that is cut short looks punctual, so only its own report shows the slowness."""
    slowdown = Slowdown(1)
    for _ in range(20):
        slowdown.note_work(1e6, 2.0)
    assert slowdown.fitting_share(8e6, 0, 8) == pytest.approx(0.5, rel=0.01)
    assert slowdown.allot(1e6, 0) == pytest.approx(2, rel=0.01)

"""Blocks checked on several cores are worth what they are worth on one."""

import pytest

from minsum import Rejected
from minsum.core.problem import Problem
from minsum.core.witnesses.base import Meter
from minsum.core.witnesses.blocks import Block, Blocks
from minsum.core.witnesses.busy_time import BusyTime
from minsum.core.witnesses.prices import Prices
from minsum.core.witnesses.tariff import Tariff
from minsum.solver.running import sharing

JOBS = tuple(range(40))
PROBLEM = Problem(JOBS, tuple(job + 1 for job in JOBS), (2,) * 40, JOBS)
BLOCKS = tuple(Block(JOBS[first : first + 2], BusyTime()) for first in JOBS[::2])


@pytest.fixture
def meter(monkeypatch):
    """Return a meter that leaves every block to its helper, however slowly that starts."""
    monkeypatch.setattr(sharing, "SECONDS_ALONE", 0)
    monkeypatch.setattr(sharing, "available_cores", lambda: 2)
    monkeypatch.setattr(sharing.Future, "cancel", lambda _: False)
    return sharing.SharingMeter(2)


def test_helpers_find_the_same_bound_and_the_same_steps(meter, monkeypatch):
    """This process could not have found them, as its core is broken by then."""
    value = Blocks(BLOCKS).bound(PROBLEM, alone := Meter())
    monkeypatch.setattr(BusyTime, "derive", None)
    assert Blocks(BLOCKS).bound(PROBLEM, meter) == value
    assert meter.spent == alone.spent


def test_a_block_that_a_helper_rejects_is_rejected(meter):
    """It must not count as nothing, nor lose its reason."""
    bad = Block(JOBS[-2:], Prices(Tariff(1, (5,), (-1,))))
    with pytest.raises(Rejected, match="negative"):
        Blocks((*BLOCKS[:-1], bad)).bound(PROBLEM, meter)

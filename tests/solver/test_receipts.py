"""The core checks each block once, and its answer stands only for the very same question."""

from dataclasses import replace

import pytest

import minsum
from minsum.claims import generate
from minsum.core.errors import CheckFailed, Rejected
from minsum.core.objectives import OBJECTIVES
from minsum.core.problem import Problem, reduce
from minsum.core.verify import verify
from minsum.core.witnesses.base import MAX_STEPS, Meter
from minsum.core.witnesses.blocks import Block, Blocks
from minsum.core.witnesses.busy_time import BusyTime
from minsum.core.witnesses.coarse import Coarse
from minsum.core.witnesses.prices import Prices
from minsum.core.witnesses.tariff import Tariff
from minsum.solver.bounds.checking import checked_bound
from minsum.solver.conclusion import _FinalMeter, conclude
from minsum.toolkit.budget import Budget

JOBS = generate("random", jobs=12, load=3, seed=1)
REDUCTION = reduce(JOBS, OBJECTIVES["flow"])
WITNESS = Blocks((Block((0, 1, 2, 3, 4), BusyTime()), Block((5, 6, 7, 8), BusyTime())))
BOUND = checked_bound(REDUCTION.problem, WITNESS)


def concluded(bound):
    return conclude(REDUCTION, range(12), "none", "time limit", bound, Budget())


def test_a_block_with_a_receipt_is_not_checked_again(monkeypatch):
    """It could not be, as the core is broken by then. A fresh check agrees."""
    with monkeypatch.context() as patch:
        patch.setattr(BusyTime, "derive", None)
        solution = concluded(BOUND)
    assert minsum.verify(JOBS, solution.certificate).lower_bound == solution.lower_bound > 0


def test_a_receipt_for_other_jobs_is_not_taken():
    """The blocks have the same witnesses as before, and one has lost a job."""
    fewer = Blocks((Block((0, 1, 2, 3), BusyTime()), WITNESS.blocks[1]))
    with pytest.raises(CheckFailed, match="its witness gives"):
        concluded(replace(BOUND, witness=fewer))


def test_what_joins_the_blocks_is_still_checked():
    """Each half has a receipt, but it is the same half twice."""
    twice = replace(BOUND, witness=Blocks(WITNESS.blocks[:1] * 2))
    with pytest.raises(CheckFailed, match="unknown or repeated"):
        concluded(twice)


def test_the_steps_on_receipts_count_towards_the_limit():
    """Otherwise `solve` could write a certificate that `verify` refuses."""
    first = BOUND.receipts[0]
    first.witness.bound(first.problem, meter := Meter())
    assert first.steps == meter.spent > 0
    long = tuple(each._replace(steps=MAX_STEPS // 2) for each in BOUND.receipts)
    with pytest.raises(CheckFailed, match="would take over"):
        concluded(replace(BOUND, receipts=long))


def test_a_receipt_keeps_the_room_that_its_check_asked_for():
    """Prices ask for more steps than they then take, and `verify` refuses if those are not left."""
    prices = Prices(Tariff(1, tuple(range(1, 300)), (1,) * 299))
    first, second = (tuple(range(start, start + 6)) for start in (0, 6))
    bound = checked_bound(
        REDUCTION.problem, Blocks((Block(first, BusyTime()), Block(second, prices)))
    )
    certificate = concluded(bound).certificate
    verify(JOBS, certificate, fresh := Meter())
    (final := _FinalMeter(Budget(), bound.receipts)).limit = fresh.spent
    for meter in Meter(fresh.spent), final:
        with pytest.raises(Rejected, match="would take over"):
            verify(JOBS, certificate, meter)


def test_a_receipt_is_not_taken_among_long_numbers():
    """A block's own numbers are short, but some of its steps are charged by those around it."""
    prices, origin = Prices(Tariff(1, (1, 2, 3), (3, 2, 1))), 10**90
    receipts = checked_bound(Problem((0,), (2,), (1,), (0,)), prices).receipts
    whole = Problem((origin,), (2,), (1,), (origin,))
    meters = Meter(), _FinalMeter(Budget(), receipts)
    for meter in meters:
        meter.value_of(Blocks((Block((0,), prices, origin),)), whole)
    assert meters[0].spent == meters[1].spent


def test_true_does_not_pass_for_one():
    """They are equal, but a file that says `true` where a number belongs cannot be read."""
    assert checked_bound(REDUCTION.problem, Coarse(1, BusyTime())).value
    with pytest.raises(Rejected, match="cannot hold a bool"):
        checked_bound(REDUCTION.problem, Coarse(True, BusyTime()))

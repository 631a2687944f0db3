"""What each witness is charged. More could reject a stored certificate, and less could hang."""

import pytest

from minsum.core.problem import Problem
from minsum.core.witnesses import walks
from minsum.core.witnesses.aligned import AlignedPrices, SizeClass
from minsum.core.witnesses.base import Meter
from minsum.core.witnesses.busy_time import BusyTime
from minsum.core.witnesses.coarse import Coarse
from minsum.core.witnesses.prices import Prices
from minsum.core.witnesses.subsets import Subsets
from minsum.core.witnesses.tariff import Tariff
from minsum.core.witnesses.tolls import Tolls
from minsum.core.witnesses.walks import Stage, Walks

COLUMNS = (0, 1, 4, 4, 9), (7, 2, 3, 2, 7), (1, 4, 2, 3, 5), (0, 1, 4, 4, 9)
JOBS, REQUESTS = Problem(*COLUMNS), Problem(*COLUMNS, page=(0, 1, 2, 1, 0))
TARIFF = Tariff(1, (3, 6, 14, 20), (2, 9, 8, 1))
CLASSES = SizeClass(2, 1), SizeClass(3, 3), SizeClass(9, 2)
TOLLS = tuple(Tariff(1, (release + 1, 19), (0, 1)) for release in JOBS.release)
WALKS = Walks(82, 1, (Stage(True, (0,), (30,) * 5), Stage(False, (1, 2, 3, 4), (0,) * 5)))


def steps(witness, problem):
    witness.bound(problem, meter := Meter())
    return meter.spent


@pytest.mark.parametrize(
    ("witness", "problem", "charge"),
    [
        (BusyTime(), JOBS, 100),
        (Coarse(3, BusyTime()), JOBS, 110),
        (Prices(TARIFF), JOBS, 56),
        (Subsets(100), JOBS, 2300),
        (AlignedPrices(CLASSES, TARIFF, False), JOBS, 3400),
        (Tolls(TARIFF, TOLLS), REQUESTS, 1295),
        (WALKS, JOBS, 162170),
    ],
    ids=lambda value: getattr(value, "kind", ""),
)
def test_the_charge_for_a_witness_stays_as_it_is(witness, problem, charge):
    """A charge may be lowered on purpose, where the check has become quicker."""
    assert steps(witness, problem) == charge


def test_the_charge_for_the_array_network_stays_as_it_is(monkeypatch):
    """It has rates of its own."""
    monkeypatch.setattr(walks, "_PLAIN_ARCS", -1)
    assert steps(WALKS, JOBS) == 10030

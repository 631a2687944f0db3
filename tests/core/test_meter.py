"""The work that a check does is in proportion to what the meter charged for it.

Work is counted, never timed: the lines of Python that run, and the bytes that they fill.
"""

import re
import sys
import tracemalloc
from contextlib import suppress
from dataclasses import replace
from random import Random

import pytest

from forgery import KINDS
from minsum import Instance, Job
from minsum.core.errors import Rejected
from minsum.core.objectives import OBJECTIVES
from minsum.core.problem import Problem
from minsum.core.witnesses.aligned import AlignedPrices, SizeClass
from minsum.core.witnesses.base import Meter
from minsum.core.witnesses.blocks import Block, Blocks
from minsum.core.witnesses.branch import Branch
from minsum.core.witnesses.busy_time import BusyTime
from minsum.core.witnesses.coarse import Coarse
from minsum.core.witnesses.neighbours import Neighbours, Stretch
from minsum.core.witnesses.only import Only
from minsum.core.witnesses.prices import Prices
from minsum.core.witnesses.relaxed import Relaxed
from minsum.core.witnesses.routes import Memory, Routes, Sieve
from minsum.core.witnesses.subsets import Subsets
from minsum.core.witnesses.tariff import Tariff
from minsum.core.witnesses.tolls import Tolls
from minsum.core.witnesses.walks import Stage, Walks
from minsum.core.workshop.problem import reduce_with_rules

LIMIT = 40_000
BYTES_PER_LINE = 256
LINES_PER_STEP, FREE_LINES_PER_NUMBER = 10, 30
BYTES_PER_NUMBER, SPARE_BYTES = 600, 3_000_000


class Recorder(Meter):
    """Notes the most memory that was declared."""

    held = 0

    def hold(self, size):
        super().hold(size)
        self.held = max(self.held, size * self.words)


def measured(witness, problem, meter):
    """Return the work of a check, in lines, and the most bytes that it held at once."""
    lines = filled = last = most = 0

    def trace(frame, event, argument):
        nonlocal lines, filled, last, most
        now, peak = tracemalloc.get_traced_memory()
        tracemalloc.reset_peak()
        lines, filled, last, most = lines + 1, filled + peak - last, now, max(most, peak)
        return trace if "minsum" in frame.f_code.co_filename else None

    before = sys.gettrace()
    tracemalloc.start()
    sys.settrace(trace)
    try:
        with suppress(Rejected):
            witness.bound(problem, meter)
    finally:
        sys.settrace(before)
        tracemalloc.stop()
    return lines + filled // BYTES_PER_LINE, most


def shares(witness, problem, limit):
    """Return the work and the memory, each as a share of what the charge allows."""
    numbers = repr((witness, problem)).count(",")
    with suppress(Rejected):  # Imports and caches are no check's work.
        witness.bound(problem, Meter(limit))
    work, memory = measured(witness, problem, meter := Recorder(limit))
    steps = LINES_PER_STEP * min(limit, meter.spent) + FREE_LINES_PER_NUMBER * numbers
    room = meter.held + BYTES_PER_NUMBER * numbers + SPARE_BYTES
    return work / steps, memory / room


def any_jobs(draw, most=60):
    count, spread = draw.choice([3, most // 4, most]), draw.choice([0, 30, 300])
    release = [draw.randint(0, spread) for _ in range(count)]
    duration = [draw.randint(1, draw.choice([3, 40])) for _ in range(count)]
    due = [r + p + draw.choice([0, 20, 1000]) for r, p in zip(release, duration, strict=True)]
    weight = [draw.randint(1, 9) for _ in range(count)]
    return Problem(*map(tuple, (release, duration, weight, due)), draw.random() < 0.3)


def any_tariff(draw, scale, first=1):
    ends = range(first, first + draw.choice([2, 30, 400]), draw.choice([1, 3]))
    return Tariff(scale, tuple(ends), tuple(draw.randint(1, 90) * scale for _ in ends))


def any_tolls(draw, problem, scale):
    def toll(release):
        ends = range(release + 1, release + draw.choice([2, 12]))
        return Tariff(scale, tuple(ends), tuple((end - release + 1) % 2 * scale for end in ends))

    return Tolls(any_tariff(draw, scale), tuple(map(toll, problem.release)))


def aligned(draw, scale):
    classes = SizeClass(1, 1), SizeClass(draw.randint(2, 9), 1), SizeClass(30, draw.randint(1, 9))
    return AlignedPrices(classes, any_tariff(draw, scale), False), any_jobs(draw)


def blocks(draw, scale):
    problem, witness = any_jobs(draw), Prices(any_tariff(draw, scale))
    for _ in range(draw.randint(0, 9)):
        witness = Blocks((Block(tuple(range(len(problem))), witness),))
    empty = (Block((), Subsets(0)),) * 50
    return Blocks((*empty, Block(tuple(range(len(problem))), witness))), problem


def branch(draw, scale):
    problem = any_jobs(draw, 20)
    witness = leaf = any_tolls(draw, problem, scale)
    for job in range(3):
        witness = Branch(job, problem.release[job] + 9, witness, leaf)
    return witness, problem


def broadcast(draw, scale):
    jobs = any_jobs(draw)
    page = tuple(draw.randrange(4) for _ in jobs.release)
    sizes = tuple(1 + 9 * each for each in page)
    problem = Problem(jobs.release, sizes, jobs.weight, jobs.release, page=page)
    return draw.choice([any_tolls(draw, problem, scale), Subsets(10**9 * scale)]), problem


def coarse(draw, scale):
    problem = replace(any_jobs(draw, 400), is_step=False)
    heavy = replace(problem, weight=tuple(weight * scale for weight in problem.weight))
    return Coarse(draw.randint(1, 3), BusyTime()), heavy


def prices(draw, scale):
    return Prices(any_tariff(draw, scale)), any_jobs(draw, 200)


def subsets(draw, scale):
    return Subsets(10**9 * scale), any_jobs(draw, 24)


def priced_subsets(draw, scale):
    return Subsets(10**9, any_tariff(draw, scale)), any_jobs(draw)


def tolls(draw, scale):
    problem = any_jobs(draw)
    return any_tolls(draw, problem, scale), problem


def walks(draw, scale):
    problem = any_jobs(draw, 16)
    stages = [
        Stage(draw.random() < 0.5, (job,) * draw.randint(0, 1), (scale,) * len(problem))
        for job in range(len(problem))
    ]
    return Walks(10**9, scale, tuple(stages)), problem


def neighbours(draw, scale):
    problem = replace(any_jobs(draw), is_step=False)
    jobs, horizon = range(len(problem)), draw.choice([50, 400])
    watched = tuple(Stretch(job, 0, horizon) for job in jobs[: draw.choice([1, 60])])
    registers = tuple((each,) for each in watched[: draw.choice([0, 6])])
    return Neighbours(1, horizon, (scale,) * len(jobs), watched, registers), problem


def any_workshop(draw, most):
    jobs, count = any_jobs(draw, most), draw.randint(1, 5)
    rows = zip(jobs.release, jobs.duration, jobs.due, strict=True)
    listed = [
        Job(release_date=r, duration=p, due_date=d, family=f"f{draw.randrange(count)}", setup=2)
        for r, p, d in rows
    ]
    breaks = [(time, time + 2) for time in range(5, draw.choice([6, 2000]), 11)]
    return reduce_with_rules(Instance(listed, breaks=breaks), OBJECTIVES["tardiness"]).problem


def only(draw, scale):
    workshop = any_workshop(draw, 60)
    jobs = tuple(range(min(len(workshop), draw.randint(1, 9))))
    setups = ((0,) * len(jobs),) * workshop.rules.families
    return Only(jobs, setups, Subsets(10**9 * scale)), workshop


def relaxed(draw, scale):
    return Relaxed(False, Prices(any_tariff(draw, scale))), any_workshop(draw, 60)


def routes(draw, scale):
    workshop = any_workshop(draw, 12)
    jobs = tuple(range(len(workshop)))
    memories = tuple(Memory(job, jobs) for job in jobs)
    stages = (Sieve((0,) * len(jobs), (), memories[:count]) for count in (0, 2, 12))
    horizon = max(workshop.release) + sum(workshop.duration) + 2 * len(jobs)
    return Routes(10**9, scale, horizon, tuple(stages)), workshop


IN_ARRAYS = neighbours, priced_subsets, routes, walks
IN_PYTHON = aligned, blocks, branch, broadcast, coarse, only, prices, relaxed, subsets, tolls


@pytest.mark.parametrize("family", IN_ARRAYS + IN_PYTHON, ids=lambda family: family.__name__)
def test_work_and_memory_stay_within_the_charge(family):
    """That holds for short and long numbers, and whether the check ends or is cut off."""
    draw = Random(family.__name__)
    for scale in 1, 1, 1, 1, 10**30, 10**70, 10**790:
        limit = 50 * LIMIT if family in IN_ARRAYS and scale == 1 else LIMIT
        work, memory = shares(*family(draw, scale), limit)
        assert work <= 1
        assert memory <= 1


def test_many_neighbours_at_one_tick_are_charged_for_their_registers():
    """All their pairs are tried at once, each with a value for every set of registers."""
    problem = Problem((0,) * 400, (1,) * 400, (1,) * 400, (0,) * 400)
    watched = tuple(Stretch(job, 0, 3) for job in range(400))
    assert max(shares(Neighbours(1, 3, (1,) * 400, watched, ((),) * 6), problem, 10**9)) <= 1


def test_every_kind_of_witness_is_measured():
    """A new kind needs a family here."""
    made = (repr(family(Random(0), 1)[0]) for family in IN_ARRAYS + IN_PYTHON)
    assert set(re.findall(r"(\w+)\(", "".join(made))) >= {kind.__name__ for kind in KINDS.values()}


@pytest.mark.parametrize(("method", "share"), [("spend", 0), ("hold", 1)])
def test_a_charge_that_is_left_out_shows(method, share, monkeypatch):
    """The measure can fail, for work and for memory."""
    monkeypatch.setattr(Recorder, method, lambda *_: None)
    problem = Problem((0,) * 30, (1, 9) * 15, (1,) * 30, (0,) * 30)
    witness = Walks(10**9, 1, (Stage(True, (0, 1, 2), (0,) * 30),))
    assert shares(witness, problem, 10**9)[share] > 1


def test_long_numbers_are_charged_wherever_they_stand():
    """They may be in the jobs or in a nested witness, and weigh only on that witness."""
    small, long = Problem((0,), (1,), (1,), (0,)), Problem((0,), (1,), (2**256,), (0,))
    free, dear = (Prices(Tariff(1, (1,), (rate,))) for rate in (1, 2**600))

    def steps(witness, problem):
        witness.bound(problem, meter := Meter())
        return meter.spent

    assert steps(BusyTime(), long) == 3 * steps(BusyTime(), small)
    first, second = (Blocks((Block((0,), w), Block((), free))) for w in (dear, free))
    assert steps(dear, small) > 4 * steps(free, small)
    assert steps(first, small) - steps(second, small) == steps(dear, small) - steps(free, small)


@pytest.mark.parametrize(("denominator", "reason"), [(10**790, "steps"), (10**30, "bytes")])
def test_a_network_of_long_numbers_is_refused_before_it_is_built(denominator, reason):
    """Two jobs far apart make millions of arcs, for which only short numbers leave room."""
    problem = Problem((0, 2_000_000), (1, 1), (2, 3), (0, 2_000_000))
    with pytest.raises(Rejected, match=f"would take over .* {reason}"):
        Walks(10**14, denominator, (Stage(False, (), (0, 0)),)).bound(problem, Meter())

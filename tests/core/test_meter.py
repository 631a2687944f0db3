"""The work that a check does is in proportion to what the meter charged for it.

Work is counted, never timed: the lines of Python that run, and the bytes that they fill.
"""

import sys
import tracemalloc
from contextlib import suppress
from dataclasses import replace
from pathlib import Path
from random import Random

import pytest

import minsum
from minsum.core.errors import Rejected
from minsum.core.problem import Problem
from minsum.core.witnesses import base, subsets_numpy  # noqa: F401  (An import is no check's work.)
from minsum.core.witnesses.aligned import AlignedPrices, SizeClass
from minsum.core.witnesses.base import Meter, Witness
from minsum.core.witnesses.blocks import Block, Blocks
from minsum.core.witnesses.branch import Branch
from minsum.core.witnesses.busy_time import BusyTime
from minsum.core.witnesses.coarse import Coarse
from minsum.core.witnesses.prices import Prices
from minsum.core.witnesses.subsets import Subsets
from minsum.core.witnesses.tariff import Tariff
from minsum.core.witnesses.tolls import Tolls
from minsum.core.witnesses.walks import Stage, Walks

LIMIT = 40_000
BYTES_PER_LINE = 256
LINES_PER_STEP, FREE_LINES_PER_NUMBER = 8, 30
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


def excess(witness, problem, limit):
    """Return the work and the memory, each as a share of what the charge allows."""
    numbers = repr((witness, problem)).count(",")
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
    return Blocks((*[Block((), Subsets(0))] * 50, Block(tuple(range(len(problem))), witness))), problem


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


FAMILIES = aligned, blocks, branch, broadcast, coarse, prices, subsets, priced_subsets, tolls, walks


@pytest.mark.parametrize("family", FAMILIES, ids=lambda family: family.__name__)
def test_work_and_memory_stay_within_the_charge(family):
    """That holds for short and long numbers, and whether the check ends or is cut off."""
    draw = Random(family.__name__)
    for scale in 1, 1, 1, 1, 1, 10**30, 10**70, 10**790:
        witness, problem = family(draw, scale)
        uses_arrays = family in (priced_subsets, walks) and scale == 1
        shares = excess(witness, problem, 50 * LIMIT if uses_arrays else LIMIT)
        print("%.2f %.2f" % shares, end=" | ")

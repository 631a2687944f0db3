"""A workshop and an order of its jobs, as the arrays that the compiled searches work on."""

import math
from collections.abc import Iterable
from itertools import accumulate

import numpy as np

from minsum.solver.workshop import chain_kernels as kernels
from minsum.solver.workshop.chain_kernels import Chain, Reals, Shop
from minsum.solver.workshop.kick_kernels import ROWS, Descent
from minsum.solver.workshop.windows import Windows

_NEAREST, _MOST_MOVES = 20, 2000
_TOLERANCE = 0.4
"""How much setup a move of a descent may add, as a share of the mean between any two jobs."""


def shop_of(windows: Windows) -> Shop:
    workshop, rules = windows.workshop, windows.workshop.rules
    closes = [math.inf if end is None else end for end in windows.closes]
    times = windows.opens, closes, workshop.duration, workshop.weight, workshop.due, workshop.ready
    columns = np.array([*times, rules.family, rules.setup, rules.unbroken], np.float64)
    links = [
        (*before, *later) for before, later in zip(rules.after, windows.successors, strict=True)
    ]
    return Shop(
        jobs=columns.T.copy(),
        changeover=np.array(rules.changeover, np.float64, ndmin=2),
        marks=np.array([*rules.calendar.marks, math.inf], np.float64),
        idle=np.array(rules.calendar.idle, np.float64),
        fixed=np.array(windows.fixed, np.int64),
        first_link=np.array([0, *accumulate(map(len, links))], np.int64),
        links=np.array([other for each in links for other in each], np.int64),
        is_step=workshop.is_step,
    )


def chain_of(windows: Windows, jobs: Iterable[int]) -> Chain:
    """Return a chain at this order, less the fixed jobs. Nothing is logged yet."""
    fixed = set(windows.fixed)
    order = np.array([job for job in jobs if job not in fixed], np.int64)
    log = np.zeros((len(order) + 1, kernels.LOG_COLUMNS))
    log[0, kernels.FREE] = windows.now
    log[0, kernels.LAST_FAMILY] = windows.workshop.rules.first_family
    place = np.full(len(windows.workshop), -1, np.int64)
    merits = np.zeros(kernels.MERITS), order.copy(), np.full(kernels.MERITS, math.inf)
    return Chain(order, order.copy(), place, log, log.copy(), *merits)


def _setups_between(windows: Windows, shop: Shop) -> Reals:
    """Return each job's setup after each other. The last row is the start's, the last column 0."""
    rules = windows.workshop.rules
    before, own = np.array([*rules.family, rules.first_family])[:, None], np.array(rules.family)
    times = shop.jobs[:, kernels.SETUP] + (shop.changeover[before, own] if rules.changeover else 0)
    is_needed = (before != own) & (shop.jobs[:, kernels.DURATION] > 0)
    return np.pad(times * is_needed, ((0, 0), (0, 1)))


def can_estimate(windows: Windows) -> bool:
    """Say whether a job's cost is convex in its end, and the order lists just what takes time."""
    workshop = windows.workshop
    has_jumps = workshop.is_step or workshop.rules.breaks or windows.fixed
    return all(workshop.duration) and not has_jumps


def descent_of(windows: Windows, shop: Shop) -> Descent:
    """Return a descent that has yet to look at any job."""
    workshop, jobs, setups = windows.workshop, len(windows.workshop), _setups_between(windows, shop)
    count, due = jobs - len(windows.fixed), np.array([*workshop.due, 0], np.float64)
    distance = setups[:, :jobs].copy()
    distance[:, windows.fixed] = math.inf
    np.fill_diagonal(distance, math.inf)
    nearest = np.lexsort((np.abs(due[:, None] - due[:jobs]), distance))
    return Descent(
        setups=setups,
        nearest=nearest[:, : min(_NEAREST, count - 1)].copy(),
        tolerance=_TOLERANCE * float(setups.mean()),
        can_estimate=can_estimate(windows),
        line=np.full(count + 2, jobs, np.uint32),
        profile=np.zeros((ROWS, count + 2)),
        is_unsettled=~np.isin(np.arange(jobs + 1), windows.fixed),
        moves=np.empty((_MOST_MOVES, 4), np.int64),
        saved=np.empty(count, np.int64),
    )

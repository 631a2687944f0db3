"""A first tariff, read off the best known order: a tick costs what it would delay."""

from fractions import Fraction

import numpy as np

from minsum.core.problem import Problem
from minsum.solver.bounds.prices.tables import DUE, DURATION, RELEASE, WEIGHT, Reals
from minsum.toolkit.placing import earliest_starts

_LEAST_KNOTS = 5


def first_guess(
    problem: Problem, order: list[int], jobs: Reals, trials: float
) -> tuple[Reals, Reals]:
    """Return knots at which the core would make about `trials`, and a rate from each knot on."""
    origin = min(problem.release)
    placements = earliest_starts(problem, [order], Fraction(1))
    starts = np.array([float(start - origin) for _, _, start in placements])
    line = jobs[order]
    ends = starts + line[:, DURATION]
    if problem.is_step:
        horizon, latest = line[:, DUE].max(), line[:, DUE]
    else:
        horizon, latest = ends[-1] + line[:, DURATION].max(), starts
    # A job meets each knot that it waits past twice, and looks about half as far again.
    passed = np.searchsorted(starts, latest) - np.searchsorted(starts, line[:, RELEASE])
    count = max(_LEAST_KNOTS, int(trials / (3 * (1 + passed.mean()))))
    events = np.r_[line[:, RELEASE], ends, horizon]
    if count > len(line):  # Only a fine grid has knots to spare for the earliest ends.
        events = np.r_[events, line[:, RELEASE] + line[:, DURATION]]
    events = np.unique(events.clip(0, horizon))
    count = min(count, len(events))
    knots = events[np.linspace(0, len(events) - 1, count).round().astype(np.intp)]
    if problem.is_step:
        return knots, np.zeros(count)
    densities = np.where(ends > line[:, DUE], line[:, WEIGHT] / line[:, DURATION], 0.0)
    rates = _mean_rates(starts.tolist(), ends.tolist(), densities.tolist())
    totals = np.cumsum(rates * line[:, DURATION])
    times = np.column_stack([starts, ends]).ravel()
    paid = np.column_stack([totals - rates * line[:, DURATION], totals]).ravel()
    return knots, np.append(np.diff(np.interp(knots, times, paid)) / np.diff(knots), 0.0).clip(0)


def _mean_rates(starts: list[float], ends: list[float], densities: list[float]) -> Reals:
    """Return the mean price during each run, given its weight per tick if it is late, else 0.

    A tick taken from a late job is made up at the expense of the next one with less weight per
    tick, and so on until the machine idles. Time is counted backwards, over late jobs only.
    """
    rates = np.zeros(len(starts))
    cheaper = [(0.0, 0.0, 0.0)]
    clock = 0.0
    for run in reversed(range(len(starts))):
        if run + 1 < len(starts) and ends[run] < starts[run + 1]:
            cheaper = [(0.0, clock, 0.0)]
        if density := densities[run]:
            while cheaper[-1][0] >= density:
                cheaper.pop()
            _, then, rate = cheaper[-1]
            length = ends[run] - starts[run]
            clock += length
            cheaper.append((density, clock, rate + density * (clock - then)))
            rates[run] = -density * length / 2
        rates[run] += cheaper[-1][2]
    return rates

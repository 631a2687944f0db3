"""What the spread of each job over time suggests: which jobs to name in registers, and when."""

import numpy as np

from minsum.core.witnesses.neighbours import Stretch
from minsum.solver.bounds.neighbours.kernels import DURATION, Numbers, Reals, RunGraph

Registers = tuple[tuple[Stretch, ...], ...]

_LEVELS = np.r_[0.01, np.linspace(0.025, 0.975, 20), 0.99]


def choose(jobs: Numbers, credits: Reals, graph: RunGraph, flow: Reals, bits: int) -> Registers:
    """Name first the jobs that seem to gain most by running twice, for each tick of naming them."""
    quantiles = _end_quantiles(graph, flow, len(jobs))
    usual, margin = quantiles[1:-1], int(jobs[:, DURATION].mean() / 8)
    chance = (usual[:, None] - usual > jobs[:, DURATION]).mean(axis=(0, 1))
    firsts, lasts = np.maximum(0, quantiles[0] - margin), quantiles[-1] + margin
    worth = chance * np.sqrt(credits) / np.maximum(1, lasts - firsts)
    is_taken = np.zeros((bits, len(graph.ending)), np.bool)
    registers: list[list[Stretch]] = [[] for _ in range(bits)]
    for job in np.argsort(-worth, kind="stable")[: np.count_nonzero(worth)].tolist():
        times = slice(firsts[job], lasts[job] + 1)
        for bit in np.flatnonzero(~is_taken[:, times].any(axis=1))[:1]:
            is_taken[bit, times] = True
            registers[bit].append(Stretch(job, int(firsts[job]), int(lasts[job])))
    return tuple(tuple(register) for register in registers if register)


def names(registers: Registers, ticks: int) -> Numbers:
    """Return the job that each register names at each time, or -1."""
    named = np.full((ticks, len(registers)), -1)
    for bit, register in enumerate(registers):
        for stretch in register:
            named[stretch.first : stretch.last + 1, bit] = stretch.job
    return named


def _end_quantiles(graph: RunGraph, flow: Reals, count: int) -> Numbers:
    """Return rows of times by which each job has ended on ever more of the walks that run it."""
    end, job = (
        np.arange(len(graph.ending) - 1).repeat(np.diff(graph.ending)),
        graph.job[: len(flow)],
    )
    order, runs = job.argsort(kind="stable"), np.bincount(job, flow, count)
    places = flow[order].cumsum().searchsorted(runs.cumsum() - (1 - _LEVELS[:, None]) * runs)
    ends: Numbers = np.append(end[order], 0)[places]
    return ends

"""Bounds on disjoint sets of jobs add up: a schedule, cut down to each set, is still feasible."""

from dataclasses import dataclass, replace

from minsum.core.errors import Rejected
from minsum.core.problem import Problem
from minsum.core.witnesses.base import Meter, Witness


@dataclass(frozen=True)
class Block:
    """The witness counts time from `origin`, which changes no cost."""

    jobs: tuple[int, ...]
    witness: Witness
    origin: int = 0


def block_problem(problem: Problem, jobs: tuple[int, ...], origin: int) -> Problem:
    part = problem.part(jobs)
    if origin < 0:
        raise Rejected(f"a block counts time from {origin}, which is negative")
    if origin > min(part.release, default=origin):
        raise Rejected(f"a block counts time from {origin}, which is after a job's release")
    release, due = (tuple(time - origin for time in times) for times in (part.release, part.due))
    return replace(part, release=release, due=due)


@dataclass(frozen=True)
class Blocks(Witness):
    """A job in no block counts as costing nothing."""

    kind = "blocks"
    suits_broadcast = True

    blocks: tuple[Block, ...]

    def derive(self, problem: Problem, meter: Meter) -> int:
        meter.spend(3 * len(problem) + 100 * len(self.blocks))
        unused = set(range(len(problem)))
        for block in self.blocks:
            for job in block.jobs:
                if job not in unused:
                    raise Rejected(f"a block holds job number {job}, which is unknown or repeated")
                unused.remove(job)
        parts = ((b.witness, block_problem(problem, b.jobs, b.origin)) for b in self.blocks)
        return sum(meter.value_of(witness, part) for witness, part in parts)

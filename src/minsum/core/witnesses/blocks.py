"""Bounds on disjoint sets of jobs add up: a schedule, cut down to each set, is still feasible."""

from dataclasses import dataclass

from minsum.core.errors import Rejected
from minsum.core.problem import Problem
from minsum.core.witnesses.base import Meter, Witness


@dataclass(frozen=True)
class Block:
    jobs: tuple[int, ...]
    witness: Witness


@dataclass(frozen=True)
class Blocks(Witness):
    """A job in no block counts as costing nothing."""

    kind = "blocks"
    suits_broadcast = True

    blocks: tuple[Block, ...]

    def derive(self, problem: Problem, meter: Meter) -> int:
        meter.spend(len(problem))
        unused = set(range(len(problem)))
        for block in self.blocks:
            for job in block.jobs:
                if job not in unused:
                    raise Rejected(f"a block holds job number {job}, which is unknown or repeated")
                unused.remove(job)
        return sum(block.witness.bound(problem.part(block.jobs), meter) for block in self.blocks)

"""The blocks as the coordinator knows them. Nothing enters one without the core's check."""

from collections.abc import Iterable, Sequence
from fractions import Fraction

from minsum.core.problem import Problem
from minsum.core.witnesses.blocks import Block, Blocks, block_problem
from minsum.solver.blocks.worker import work_for_sets
from minsum.solver.incumbent import Bound, Incumbent
from minsum.solver.search.orders import offer, order_cost, queue_length, split_on_time
from minsum.toolkit.placing import earliest_starts


class Part:
    """Some jobs, with the best order and bound for them alone, on a clock of their own.

    `load` is its claim on the budget: a longer queue needs more work for each job.
    `effort` is the greatest of any round that it took part in.
    """

    def __init__(self, whole: Problem, order: Iterable[int]) -> None:
        self.jobs = tuple(order)
        self.origin = min(whole.release[job] for job in self.jobs)
        problem, own = block_problem(whole, self.jobs, self.origin), range(len(self.jobs))
        self.best = Incumbent(problem, own, order_cost(problem, own))
        if problem.is_step:
            offer(self.best, list(own))
        self.load: float = len(self.jobs) * queue_length(problem, own)
        self.effort = 0.0
        self.is_searched = False

    @property
    def order(self) -> list[int]:
        return [self.jobs[job] for job in self.best.order]

    @property
    def end(self) -> int:
        """Return when the machine is free again, on the whole problem's clock."""
        problem, order = self.best.problem, list(self.best.order)
        order = split_on_time(problem, order)[0] if problem.is_step else order
        return self.origin + max(self._ends(order), default=0)

    @property
    def promise(self) -> Fraction:
        """Return the gap for each unit of the work that a proof by sets would begin with."""
        return Fraction(self.best.cost - self.best.bound.value, work_for_sets(len(self.jobs)))

    def would_gain(self, effort: float) -> bool:
        """Say whether a new bound, found with this effort, is likely to be better."""
        return effort >= 2 * self.effort

    def accept_order(self, order: object) -> None:
        """Take what a worker calls an order, if it is one, at the cost that it really has."""
        jobs = list(order) if type(order) is tuple else []
        if all(type(job) is int for job in jobs) and sorted(jobs) == list(range(len(self.jobs))):
            offer(self.best, jobs)

    def _ends(self, order: Sequence[int]) -> list[int]:
        problem = self.best.problem
        runs = earliest_starts(problem, [order], Fraction(1))
        return [start + problem.duration[job] for job, _, start in runs]


def total_bound(parts: Sequence[Part], numbers: Iterable[Sequence[int]], origin: int) -> Bound:
    """Add up the bounds, for a problem that starts at `origin` and numbers the parts' jobs so."""
    blocks = []
    for part, number in zip(parts, numbers, strict=True):
        witness, shift = part.best.bound.witness, part.origin - origin
        if isinstance(witness, Blocks):  # Kept flat, since a certificate's nesting is limited.
            for block in witness.blocks:
                jobs = tuple(number[job] for job in block.jobs)
                blocks.append(Block(jobs, block.witness, shift + block.origin))
        else:
            blocks.append(Block(tuple(number), witness, shift))
    value = sum(part.best.bound.value for part in parts)
    receipts = tuple(receipt for part in parts for receipt in part.best.bound.receipts)
    return Bound(value, Blocks(tuple(blocks)), seconds_to_check(parts), receipts)


def seconds_to_check(parts: Sequence[Part]) -> float:
    return sum(part.best.bound.seconds_to_check + 2e-6 * len(part.jobs) for part in parts)


def mend(whole: Problem, parts: Sequence[Part]) -> list[Part]:
    """Join neighbours, two at a time, where one's best order runs into the other's time."""
    mended: list[Part] = []
    may_join = False
    for part in parts:
        if may_join and mended[-1].end > part.origin:
            mended[-1], may_join = _joined(whole, mended[-1], part), False
        else:
            mended.append(part)
            may_join = True
    return mended


def _joined(whole: Problem, *parts: Part) -> Part:
    joined = Part(whole, [job for part in parts for job in part.order])
    place = {job: index for index, job in enumerate(joined.jobs)}
    numbers = ([place[job] for job in part.jobs] for part in parts)
    joined.best.offer_bound(total_bound(parts, numbers, joined.origin))
    joined.effort = max((part.effort for part in parts if not part.best.is_closed), default=0.0)
    return joined

"""Lower bounds for broadcast."""

from collections import Counter
from collections.abc import Iterator, Sequence
from itertools import accumulate
from math import prod

from minsum.core.problem import Problem
from minsum.core.witnesses.blocks import Block, Blocks
from minsum.core.witnesses.tariff import Tariff
from minsum.core.witnesses.tolls import Tolls
from minsum.solver.bounds.small import MAX_JOBS, prove_small
from minsum.solver.incumbent import Bound, Incumbent
from minsum.solver.search.broadcast_orders import broadcasts, priced
from minsum.toolkit.budget import Budget

_MOST_SETS_IN_A_BLOCK = 2**13
_MOST_SETS_ALONE = 2**16
_MOST_REQUESTS = 60
_SECONDS_PER_REQUEST = 1e-5


def quick_bound(incumbent: Incumbent) -> None:
    """Offer the bound that needs no search: each request waits at least for its own page."""
    problem, free = incumbent.problem, Tariff(1, (1,), (0,))
    value = sum(
        weight * size for weight, size in zip(problem.weight, problem.duration, strict=True)
    )
    witness = Tolls(free, (free,) * len(problem))
    incumbent.offer_bound(Bound(value, witness, _SECONDS_PER_REQUEST * len(problem)))


def raise_bound(incumbent: Incumbent, budget: Budget) -> None:
    """Offer better bounds until they stop rising, the incumbent is closed or the budget is spent.

    A handful of requests is solved outright, without the compiler.
    """
    problem = incumbent.problem
    if len(problem) <= MAX_JOBS:
        prove_small(incumbent, budget)
        return
    quick_bound(incumbent)
    _climb(incumbent, budget)
    if _is_small(problem, range(len(problem)), _MOST_SETS_ALONE):
        prove_small(incumbent, budget)
    elif not (incumbent.is_closed or budget.is_spent):
        _prove_in_blocks(incumbent, budget)


def _climb(incumbent: Incumbent, budget: Budget) -> None:
    if not (incumbent.is_closed or budget.is_spent):
        from minsum.solver.bounds.tolls import climb

        climb(incumbent, budget)


def _is_small(problem: Problem, requests: Sequence[int], most_sets: int) -> bool:
    """A page's requests are served in order, so the sets that a search meets are few."""
    counts = Counter((problem.page or ())[job] for job in requests).values()
    return len(requests) <= _MOST_REQUESTS and prod(count + 1 for count in counts) <= most_sets


def _prove_in_blocks(incumbent: Incumbent, budget: Budget) -> None:
    """Solve the short busy periods outright, and price the long ones together."""
    problem = incumbent.problem
    leaders, _ = priced(problem, incumbent.order)
    place = {job: at for at, job in enumerate(leaders)}

    def part(requests: list[int]) -> Incumbent:
        own = sorted((place[job], at) for at, job in enumerate(requests) if job in place)
        return Incumbent(piece := problem.part(requests), *priced(piece, (at for _, at in own)))

    solved: list[tuple[list[int], Bound]] = []
    rest: list[int] = []
    order: list[int] = []
    for requests in _busy_periods(problem, leaders):
        if budget.is_spent:
            return
        alone = part(requests)
        if _is_small(problem, requests, _MOST_SETS_IN_A_BLOCK):
            prove_small(alone, budget)
            solved.append((requests, alone.bound))
        else:
            rest += requests
        order += (requests[job] for job in alone.order)
    if not solved:
        return
    incumbent.offer_order(*priced(problem, order))
    _climb(together := part(rest), budget)
    solved.append((rest, together.bound))
    blocks = Blocks(tuple(Block(tuple(jobs), bound.witness) for jobs, bound in solved))
    value = sum(bound.value for _, bound in solved)
    incumbent.offer_bound(Bound(value, blocks, sum(bound.seconds_to_check for _, bound in solved)))


def _busy_periods(problem: Problem, order: Sequence[int]) -> Iterator[list[int]]:
    """Yield the requests of each stretch that ends with nothing left waiting."""
    schedule = list(broadcasts(problem, order))
    firsts = [problem.release[served[0]] for _, served in schedule]
    later = [*accumulate(reversed(firsts), min)][::-1]
    period: list[int] = []
    for at, (start, served) in enumerate(schedule, 1):
        period += served
        if at == len(schedule) or later[at] >= start + problem.duration[served[0]]:
            yield period
            period = []

"""The LP for broadcast: pages use the machine, and each request draws on its page's mass.

A page's mass is booked to its earliest request.
"""

from collections.abc import Sequence
from fractions import Fraction
from itertools import pairwise

from minsum.core.lemmas.broadcast import broadcast_value
from minsum.core.lemmas.values import FractionalSchedule, RoundedInstance
from minsum.core.numbers import Exact
from minsum.core.problem import Problem
from minsum.core.witnesses.base import Meter
from minsum.core.witnesses.tariff import Bill, Tariff
from minsum.core.witnesses.tolls import Tolls
from minsum.paper.masses import in_lowest_terms, share_out, snap
from minsum.paper.program import Program
from minsum.paper.relaxation import OVERCOUNT, Rates, Relaxation, tariff
from minsum.paper.tree import Node, job_nodes
from minsum.toolkit.budget import Budget


def requests_by_page(problem: Problem) -> dict[int, list[int]]:
    """Return each page's requests in order of release, under the first of them."""
    pages: dict[int, list[int]] = {}
    for job in sorted(range(len(problem)), key=problem.release.__getitem__):
        pages.setdefault((problem.page or ())[job], []).append(job)
    return {requests[0]: requests for requests in pages.values()}


class BroadcastProgram(Program):
    """A request may take from a node as much as its page sends there and to the nodes inside."""

    def __init__(
        self,
        problem: Problem,
        rounded: RoundedInstance,
        horizon: int,
        epsilon: Fraction,
        reluctance: Fraction,
        budget: Budget,
    ) -> None:
        self._requests = requests_by_page(problem)
        super().__init__(rounded, horizon, epsilon, reluctance, budget)

    def add_job(
        self, job: int, epsilon: Fraction, reluctance: Fraction, hubs: dict[Node, int]
    ) -> None:
        if len(requests := self._requests.get(job, [])) == 1:
            return super().add_job(job, epsilon, reluctance, hubs)
        rounded, lp, size = self.rounded, self.lp, self.rounded.size[job]
        drawn: dict[Node, list[tuple[int, Exact]]] = {}
        for request in requests:
            served_once = lp.equal_to(1)
            for node in job_nodes(rounded, request, self.horizon, epsilon):
                limit = lp.at_most(0)
                lp.column(rounded.cost(request, node.start + size), [(served_once, 1), (limit, 1)])
                drawn.setdefault(node, []).append((limit, -1))
            lp.column(rounded.cost(request, self.horizon + size), [(served_once, 1)])

        around: list[tuple[Node, int]] = []
        for node in sorted(drawn, key=lambda node: (node.start, -node.length)):
            while around and around[-1][0].end <= node.start:
                around.pop()
            if node not in hubs:
                hubs[node] = lp.equal_to(0)
            subtotal = lp.equal_to(0)
            lp.column(0, [(subtotal, -1), *drawn[node], *((row, 1) for _, row in around[-1:])])
            self.shares.append((job, node, lp.column(0, [(subtotal, 1), (hubs[node], 1)])))
            around.append((node, subtotal))
        return None


class BroadcastRelaxation(Relaxation):
    def program(
        self, problem: Problem, rounded: RoundedInstance, horizon: int, reluctance: Fraction
    ) -> Program:
        return BroadcastProgram(problem, rounded, horizon, self.epsilon, reluctance, self.budget)

    def primal(
        self, problem: Problem, program: Program, values: Sequence[float]
    ) -> tuple[Fraction, FractionalSchedule]:
        """What a page's last request still lacks overflows to the horizon, and serves them all."""
        rounded, horizon = program.rounded, program.horizon
        whole, masses = snap(values)
        placed = share_out(program, whole, masses, [sum(masses.values())] * len(rounded))
        pages = requests_by_page(problem)
        missing = dict.fromkeys(pages, whole)
        for (job, start, _), mass in placed.items():
            if start >= rounded.release[pages[job][-1]]:
                missing[job] -= mass
        for job, mass in missing.items():
            if mass > 0:
                placed[job, horizon, horizon + rounded.size[job]] = mass
        fractional = in_lowest_terms(whole, placed)
        return broadcast_value(rounded, problem.page or (), fractional), fractional

    def dual(self, problem: Problem, rounded: RoundedInstance, rates: Rates) -> Fraction:
        """Return at least the LP's dual value, and more where the real sizes prove more."""
        return Fraction(OVERCOUNT * self.tolls(problem, rates).bound(problem, Meter()))

    def tolls(self, problem: Problem, rates: Rates) -> Tolls:
        """Restate the LP's prices and blocking costs for real broadcasts, at a quarter of each.

        A real broadcast contains its aligned slot, so it pays at least the slot's price. It pays
        half of each wait that it causes: the first tick as a price, and the rest as a toll.
        """
        doubled = tariff(self.denominator, rates)
        bill, scale = Bill(doubled), OVERCOUNT * doubled.denominator
        halves = [weight * scale // 2 for weight in problem.weight]
        first_ticks = dict.fromkeys(problem.release, 0)
        for release, half in zip(problem.release, halves, strict=True):
            first_ticks[release] += half
        turns = {(end + odd) // 2 for end in bill.ends for odd in (0, 1)}
        times = sorted(turns.union((0,), first_ticks, (release + 1 for release in first_ticks)))
        prices = tuple(
            (bill.until(2 * end) - bill.until(2 * start)) // (end - start)
            + first_ticks.get(start, 0)
            for start, end in pairwise(times)
        )
        last = max(problem.release) + max(problem.duration) + 1
        tolls = tuple(
            Tariff(scale, (release + 1, last), (0, half))
            for release, half in zip(problem.release, halves, strict=True)
        )
        return Tolls(Tariff(scale, tuple(times[1:]), prices), tolls)

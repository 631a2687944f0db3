"""A refutation under the rules: no schedule costs less than a stated value, as no route is left.

A route is a walk (see `walks`) in working time that keeps setups, breaks and hard times, but may
repeat jobs, omit them and ignore predecessors. Suppose that the first best order costs less than
the stated value. Its jobs up to the horizon are a route, and each stage keeps that route.

To prune, a run is credited with its job's multiplier, and each job is charged its multiplier, or
what it would pay beyond the horizon if that is less. A link joins a job to a predecessor. Its price
is paid on the predecessor's end and refunded on the job's start, which never makes an order dearer.
"""

from dataclasses import dataclass

from minsum.core.errors import Rejected
from minsum.core.witnesses.base import Meter, WorkshopWitness
from minsum.core.workshop.problem import Workshop

MOST_MEMORIES = 32


@dataclass(frozen=True)
class Memory:
    """Once it has run the job, a route remembers that for as long as it runs only `through`."""

    job: int
    through: tuple[int, ...]


@dataclass(frozen=True)
class Sieve:
    """A stage: keep the routes that are cheap enough, and that go against none of the memories."""

    multipliers: tuple[int, ...]
    link_prices: tuple[int, ...]
    memories: tuple[Memory, ...]


@dataclass(frozen=True)
class Routes(WorkshopWitness):
    """`horizon` is a working time. Multipliers and prices count in units of 1 / `denominator`."""

    kind = "routes"

    cost: int
    denominator: int
    horizon: int
    stages: tuple[Sieve, ...]

    def derive_under_rules(self, workshop: Workshop, meter: Meter) -> int:
        from minsum.core.witnesses.routes_numpy import RouteNetwork
        from minsum.core.witnesses.runs_numpy import Runs

        if self.denominator < 1:
            raise Rejected(f"the multipliers have denominator {self.denominator}")
        runs = Runs(workshop, self.horizon, meter)
        jobs, links = set(range(len(workshop))), len(runs.links)
        for stage in self.stages:
            meter.spend(5 * len(jobs) * (1 + len(stage.memories)))
            if len(stage.multipliers) != len(jobs) or len(stage.link_prices) != links:
                raise Rejected(f"a stage needs {len(jobs)} multipliers and {links} link prices")
            if min(stage.link_prices, default=0) < 0:
                raise Rejected("the price of a link is negative")
            if len(jobs & {memory.job for memory in stage.memories}) < len(stage.memories):
                raise Rejected("a remembered job is unknown or repeated")
            if not all(jobs.issuperset(memory.through) for memory in stage.memories):
                raise Rejected("a job is remembered through an unknown one")
            if len(stage.memories) > MOST_MEMORIES:
                raise Rejected(f"a stage has more than {MOST_MEMORIES} memories")
        network: RouteNetwork | None = RouteNetwork.of(runs, meter)
        for stage in self.stages:
            if network is not None:
                terms = runs.terms(self.denominator, stage.multipliers, stage.link_prices)
                memories = {memory.job: memory.through for memory in stage.memories}
                network = network.sifted(terms, self.denominator * (self.cost - 1), memories, meter)
        if network is not None:
            raise Rejected(f"the stages leave a route that may cost less than {self.cost}")
        return self.cost

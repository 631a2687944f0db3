"""No witness gives more than the optimum, whatever numbers it holds."""

from collections.abc import Callable, Iterator
from dataclasses import replace
from functools import partial

from minsum.claims import adversary
from minsum.claims.adversary import Pick, strongest
from minsum.claims.exact import optimum
from minsum.claims.outcomes import Comparison, at_most
from minsum.claims.statement import claim
from minsum.core.errors import Rejected
from minsum.core.model import Instance
from minsum.core.objectives import OBJECTIVES, ObjectiveName
from minsum.core.problem import Problem, Reduction
from minsum.core.witnesses.base import Meter, Witness
from minsum.core.witnesses.relaxed import Relaxed
from minsum.core.witnesses.subsets import Subsets
from minsum.core.workshop.problem import Workshop, reduce_with_rules

_OBJECTIVES: tuple[ObjectiveName, ...] = ("flow", "tardiness", "throughput")

_about_jobs = partial(
    claim,
    source="docs/certificates.md",
    standing="holds",
    objective="tardiness",
    max_jobs=5,
    max_duration=8,
    max_release=8,
    max_weight=4,
    calls_solver=True,
)
_about_rules = partial(_about_jobs, source="docs/routes.md", rules=True)


def _problems(jobs: Instance) -> Iterator[tuple[Problem, Reduction]]:
    """Yield the jobs under each objective that leaves any of them a cost to bound."""
    for name in _OBJECTIVES:
        reduction = reduce_with_rules(jobs, OBJECTIVES[name])
        if len(reduction.problem):
            yield reduction.problem, reduction


def _workshops(jobs: Instance) -> Iterator[tuple[Workshop, Reduction]]:
    return ((each, reduction) for each, reduction in _problems(jobs) if isinstance(each, Workshop))


def _best(reduction: Reduction) -> int:
    """Return the optimum in the units of the reduced problem."""
    best = optimum(reduction.instance, objective=reduction.objective.name)
    return (best - reduction.fixed_cost) // reduction.cost_unit


def _below_optimum(bound: int, reduction: Reduction) -> Comparison:
    value, limit = map(reduction.in_user_units, (bound, _best(reduction)))
    return at_most(value, limit, what=f"the bound on {reduction.objective.title}")


def _is_sound(make: Callable[[Problem, Pick], Witness], jobs: Instance) -> Iterator[Comparison]:
    for problem, reduction in _problems(jobs):
        yield _below_optimum(strongest(make, problem, tries=30)[0], reduction)


@_about_jobs()
def witness_tolls(jobs: Instance) -> Iterator[Comparison]:
    """No prices and tolls for jobs give more than the optimum."""
    return _is_sound(adversary.tolls, jobs)


@_about_jobs()
def witness_branch(jobs: Instance) -> Iterator[Comparison]:
    """The lesser of two bounds by tolls, for a job's starts before some time and from then on, is
    at most the optimum."""
    return _is_sound(adversary.branch, jobs)


@_about_jobs(source="docs/neighbours.md")
def witness_neighbours(jobs: Instance) -> Iterator[Comparison]:
    """With any multipliers, watched runs and registers, the cheapest walk gives no more than the
    optimum of flow time or tardiness."""
    for problem, reduction in _problems(jobs):
        if not problem.is_step:
            yield _below_optimum(strongest(adversary.neighbours, problem, tries=8)[0], reduction)


@_about_jobs(source="docs/walks.md")
def witness_subsets_with_tariff(jobs: Instance) -> Iterator[Comparison]:
    """With any tariff, the search over sets prunes no best order: it gives no more than the
    optimum."""
    for problem, reduction in _problems(jobs):
        tariff = strongest(adversary.prices, problem, tries=20)[1].tariff
        # The search prunes most where its ceiling is barely too high.
        witness = Subsets(_best(reduction) + 1, tariff)
        yield _below_optimum(witness.bound(problem, Meter()), reduction)


@_about_rules()
def witness_subsets_under_rules(jobs: Instance) -> Iterator[Comparison]:
    """Under a workshop's rules, the search over sets gives no more than the optimum."""
    for workshop, reduction in _workshops(jobs):
        yield _below_optimum(Subsets(_best(reduction) + 1).bound(workshop, Meter()), reduction)


@_about_rules()
def witness_relaxed(jobs: Instance) -> Iterator[Comparison]:
    """Plain jobs in working time, lengthened by their least setups, cost no more than the
    workshop's optimum. If the workshop has a schedule, they keep their hard times."""
    for workshop, reduction in _workshops(jobs):
        exact = Subsets(workshop.ceiling)
        yield _below_optimum(Relaxed(False, exact).bound(workshop, Meter()), reduction)
        if Relaxed(True, exact).bound(replace(workshop, weight=(0,) * len(workshop)), Meter()):
            raise Rejected("the jobs have a schedule, but the witness refutes them")


@_about_rules()
def witness_only(jobs: Instance) -> Iterator[Comparison]:
    """Some of the jobs alone, with any setups that the core accepts, cost no more than the
    optimum of all."""
    for workshop, reduction in _workshops(jobs):
        yield _below_optimum(strongest(adversary.only, workshop, tries=8)[0], reduction)


@_about_rules(max_jobs=4)
def witness_routes(jobs: Instance) -> Iterator[Comparison]:
    """No stages leave a workshop without routes at a cost above its optimum."""
    for workshop, reduction in _workshops(jobs):
        best = _best(reduction)
        for cost in best + 1, best:
            bound, _ = strongest(partial(adversary.routes, cost=cost), workshop, tries=1)
            yield _below_optimum(bound, reduction)

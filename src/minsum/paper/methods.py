"""The paper's algorithms by name."""

from collections.abc import Callable
from fractions import Fraction

from minsum.core.errors import InputError
from minsum.core.model import Instance
from minsum.core.numbers import Number, exact
from minsum.core.objectives import objective_for
from minsum.core.problem import Reduction, reduce
from minsum.paper.broadcast import broadcast_guarantee
from minsum.paper.many_machines import many_machines_guarantee
from minsum.paper.options import Options
from minsum.paper.size_classes import size_class_guarantee
from minsum.paper.theorems import aligned_guarantee, has_equal_weights
from minsum.results import Guarantee, MethodName
from minsum.toolkit.arguments import argument
from minsum.toolkit.budget import Budget

LARGEST_BETA = 64
_FLOW = ("flow", "completion")
_JOBS = (*_FLOW, "tardiness", "throughput")

Row = Callable[[Reduction, Options], Guarantee]
ROWS: dict[str, dict[str, Row]] = {
    "paper": {**dict.fromkeys(_JOBS, aligned_guarantee), "broadcast": broadcast_guarantee},
    "randomized": dict.fromkeys(_JOBS, aligned_guarantee),
    "matching": dict.fromkeys(_JOBS, aligned_guarantee),
    "many-machines": dict.fromkeys(_FLOW, many_machines_guarantee),
    "size-classes": dict.fromkeys(_FLOW, size_class_guarantee),
}
"""For each method, the objectives that it serves."""


def augment_instance(
    instance: Instance,
    objective: str | None = None,
    method: MethodName = "paper",
    *,
    beta: int = 2,
    epsilon: Number | None = None,
    seed: int = 0,
) -> Guarantee:
    """Do what `minsum.augment` documents."""
    if method not in ROWS:
        raise InputError(f"unknown method {method!r}; choose from {', '.join(ROWS)}")
    if type(beta) is not int or not 2 <= beta <= LARGEST_BETA:
        demand = f"must be a whole number from 2 to {LARGEST_BETA}, not {beta!r}"
        raise InputError(f"{argument('beta')} {demand}")
    reduction = reduce(instance, objective_for(instance, objective))
    return _run(reduction, Options(method, beta, _epsilon(epsilon), seed))


def strongest_guarantee(reduction: Reduction, budget: Budget) -> Guarantee:
    """Use the paper's own method unless matching promises more. May raise `OutOfTime`."""
    name = reduction.objective.name
    matching_wins = name == "throughput" or (
        name == "tardiness" and not has_equal_weights(reduction)
    )
    return _run(reduction, Options("matching" if matching_wins else "paper", budget=budget))


def _run(reduction: Reduction, options: Options) -> Guarantee:
    name, served = reduction.objective.name, ROWS[options.method]
    if name not in served:
        others = " or ".join(method for method, rows in ROWS.items() if name in rows)
        raise InputError(
            f"the method {options.method} is for {', '.join(served)}; for {name}, use {others}"
        )
    return served[name](reduction, options)


def _epsilon(value: Number | None) -> Fraction | None:
    if value is None:
        return None
    try:
        epsilon = Fraction(exact(value))
    except InputError as error:
        raise InputError(f"{argument('epsilon')}: {error}") from None
    if epsilon < 0:
        raise InputError(f"{argument('epsilon')} must be at least 0, not {value}")
    return epsilon

"""`augment`: the paper's algorithms, with their checks."""

from minsum.core.numbers import Number
from minsum.core.objectives import ObjectiveName
from minsum.io.accepted import JobsSource
from minsum.io.clock import objective_of
from minsum.io.reading import as_instance_without_rules
from minsum.paper.methods import augment_instance
from minsum.results import Guarantee, MethodName


def augment(
    jobs: JobsSource,
    objective: ObjectiveName | None = None,
    method: MethodName = "paper",
    *,
    beta: int = 2,
    epsilon: Number | None = None,
    seed: int = 0,
) -> Guarantee:
    """Schedule the jobs on faster machines, within a certified ratio of the optimum at speed 1.

    Sizes are rounded to powers of `beta`. `epsilon` compresses the LP, and 0 is the full LP; by
    default it is 0 where that is small, and 1 elsewhere. For "many-machines" it is the speed
    margin, by default 1/2, which also decides beta. Only "randomized" uses `seed`.
    """
    instance = as_instance_without_rules(jobs)
    objective = objective_of(instance, objective)
    return augment_instance(instance, objective, method, beta=beta, epsilon=epsilon, seed=seed)

"""The helpers of a claim take its objective, and any jobs that the library takes."""

from pathlib import Path

import pytest

from minsum import InputError, Instance, Job
from minsum.claims import Run, claim, optimum

LATE_RELEASE = Instance([Job(duration=1, release_date=5)])
OVERDUE = Instance([Job(duration=4, due_date=1)])


@pytest.mark.parametrize(
    ("objective", "jobs", "inside", "outside"),
    [("completion", LATE_RELEASE, 6, 1), ("throughput", OVERDUE, 1, 3), ("flow", OVERDUE, 3, 3)],
)
def test_the_optimum_is_for_the_objective_of_the_claim(objective, jobs, inside, outside):
    """Else a true claim is refuted. Jobs of another kind keep the objective that they suggest."""

    @claim(objective=objective)
    def measure(jobs):
        yield from (optimum(jobs), Run(jobs).optimum)

    assert list(measure(jobs)) == [inside, inside]
    assert optimum(jobs) == outside


def test_a_run_reads_its_jobs():
    """A path works as it does for `solve`."""
    path = Path(__file__).parents[2] / "examples" / "jobs.csv"
    assert 0 < Run(str(path)).lp_value <= 2 * optimum(path) == 224


def test_rules_are_not_silently_dropped():
    """The optimum honours them, and the paper's algorithm refuses them."""
    assert optimum([Job(duration=1, setup=2)]) == 3
    with pytest.raises(InputError, match="no setups"):
        Run([Job(duration=1, setup=2)])

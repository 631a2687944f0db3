"""Section 2.1's rounding of the jobs as they are given: none set aside, no unit divided out."""

from minsum.claims.as_written.programs import require_short
from minsum.core.lemmas.values import RoundedInstance
from minsum.core.model import Instance
from minsum.core.numbers import round_up
from minsum.core.problem import Problem
from minsum.paper.sizes import round_sizes, rounded_size


def rounded_as_given(jobs: Instance) -> RoundedInstance:
    """Round to powers of 2, with flow time as the cost."""
    problem = Problem(jobs.release, jobs.duration, jobs.weight, jobs.release)
    return round_sizes(problem, 2, names=jobs.names)


def horizon_of(jobs: Instance) -> int:
    """Return section 2.6's bound on when the last job ends, doubled and aligned."""
    end = 2 * (max(jobs.release) + len(jobs) * max(jobs.duration))
    require_short(end)
    return round_up(end, rounded_size(max(jobs.duration), 2))

"""Try these with: minsum fuzz examples/my_claims.py"""

from fractions import Fraction

from minsum import Instance
from minsum.claims import Run, at_most, claim, optimum


def shortest_first(jobs: Instance) -> int | Fraction:
    """Return the flow time when the machine always takes the shortest job that has arrived."""
    waiting = list(jobs)
    now: int | Fraction = 0
    flow: int | Fraction = 0
    while waiting:
        now = max(now, min(job.release_date for job in waiting))
        job = min((job for job in waiting if job.release_date <= now), key=lambda job: job.duration)
        waiting.remove(job)
        now += job.duration
        flow += now - job.release_date
    return flow


@claim(max_weight=1)
def shortest_first_is_close(jobs: Instance) -> object:
    """Shortest first is within twice the optimal flow time."""
    return at_most(shortest_first(jobs), 2 * optimum(jobs), what="the flow time")


@claim
def speed_3_is_enough(run: Run) -> object:
    """The paper's order meets its guarantee at speed 3 already."""
    return at_most(run.guarantee.least_speed, 3, what="the least speed")


@claim(parts=4, max_jobs=8, max_release=4, max_weight=1)
def fullest_interval(run: Run) -> Fraction:
    """How full can rounding make an interval? Ask with --maximize."""
    return run.fullest

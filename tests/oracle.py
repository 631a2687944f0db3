"""Optima by enumeration, sharing no logic with minsum, and strategies for tiny instances."""

from functools import cache

from hypothesis import strategies as st

from minsum import Instance, Job


def price(job, objective, end):
    if objective in ("flow", "broadcast"):
        return job.weight * (end - job.release_date)
    if objective == "completion":
        return job.weight * end
    if job.due_date is None or end <= job.due_date:
        return 0
    return job.weight * (1 if objective == "throughput" else end - job.due_date)


def optimum(instance, objective):
    """Return the least cost on one machine of speed 1, in the user's units."""
    jobs = [job for job in instance if job.duration > 0]
    instant = sum(price(job, objective, job.release_date) for job in instance if not job.duration)

    @cache
    def rest(waiting, now):
        costs = []
        for job in waiting:
            start = max(now, job.release_date)
            served = {job}
            if objective == "broadcast":
                served = {o for o in waiting if o.page == job.page and o.release_date <= start}
            end = start + job.duration
            paid = sum(price(other, objective, end) for other in served)
            costs.append(paid + rest(waiting - served, end))
        return min(costs, default=0)

    return instant + rest(frozenset(jobs), 0)


@st.composite
def instances(draw, objective="flow", *, max_jobs=6, max_time=12, max_weight=4, least=1):
    """Draw small whole numbers, so that ties are common. `least=0` allows zeros and no jobs."""
    sizes = draw(st.lists(st.integers(least, max_time), min_size=3, max_size=3))
    jobs = []
    for index in range(draw(st.integers(least, max_jobs))):
        release = draw(st.integers(0, max_time))
        fields = {"duration": draw(st.integers(least, max_time))}
        if objective == "broadcast":
            page = draw(st.integers(0, 2))
            fields = {"duration": sizes[page], "page": f"p{page}"}
        elif objective in ("tardiness", "throughput"):
            fields["due_date"] = max(0, release + draw(st.integers(-2, 2 * max_time)))
        weight = draw(st.integers(least, max_weight))
        jobs.append(Job(name=f"j{index}", release_date=release, weight=weight, **fields))
    return Instance(jobs)

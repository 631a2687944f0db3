"""A workshop's rules by enumeration, sharing no logic with minsum, and tiny workshops to try.

All times are whole, and the calendar is walked one unit at a time.
"""

from itertools import permutations

from hypothesis import strategies as st

from minsum import Instance, Job
from oracle import price

OBJECTIVES = ("flow", "completion", "tardiness", "throughput")
RULES = ("setups", "setup", "after", "latest_end", "fixed_start", "breaks", "now")


def working_time(instance, start, end):
    return sum(not any(a <= t < b for a, b in instance.breaks) for t in range(start, end))


def setup_between(instance, before, job):
    """Return the job's setup after another, or after None at the start."""
    family = job.family or job.name
    previous = instance.current_family if before is None else before.family or before.name
    if previous == family:
        return 0
    return job.setup + (instance.setups or {}).get((previous, family), 0)


def earliest_times(instance, order):
    """Return {name: (start, end)} with the timed jobs in this order, or None if a rule breaks."""
    by_name, times = {job.name: job for job in instance}, {}

    def settle(job):
        """Return when the job may start, having timed its predecessors of zero duration."""
        for other in map(by_name.get, job.after):
            if other.name not in times and (other.duration or not place(other, None)):
                return None
        return max(job.release_date, job.fixed_start or 0, *(times[n][1] for n in job.after))

    def place(job, before):
        if (start := settle(job)) is None:
            return False
        if job.duration:
            free = times[before.name][1] if before else instance.now
            start, setup = max(start, free), setup_between(instance, before, job)
            while working_time(instance, free, start) < setup or (
                job.unbroken and working_time(instance, start, start + job.duration) < job.duration
            ):
                start += 1
        end = start + job.duration
        while working_time(instance, start, end) < job.duration:
            end += 1
        times[job.name] = start, end
        return job.fixed_start in (None, start) and (
            job.latest_end is None or end <= job.latest_end
        )

    is_feasible = all(
        place(job, before) for before, job in zip((None, *order), order, strict=False)
    )
    instant = (job for job in instance if job.name not in times)
    return times if is_feasible and all(place(job, None) for job in instant) else None


def plans(instance):
    """Yield each feasible order of the timed jobs, with its times."""
    for order in permutations(job for job in instance if job.duration):
        if (times := earliest_times(instance, order)) is not None:
            yield order, times


def cost_of(instance, objective, times):
    return sum(price(job, objective, times[job.name][1]) for job in instance)


def optimum(instance, objective):
    """Return the least cost, or None if no schedule keeps the rules."""
    return min((cost_of(instance, objective, times) for _, times in plans(instance)), default=None)


@st.composite
def workshops(draw, *, max_jobs=5, least=0):
    """Draw any combination of rules, with at least one. `least=1` allows no zero duration.

    Changeovers ignore the triangle inequality, and about a third have no feasible schedule.
    """
    rules = draw(st.sets(st.sampled_from(RULES), min_size=1))
    times, count = st.integers(0, 24), draw(st.integers(1, max_jobs))
    ranks = draw(st.permutations(range(count)))

    def sometimes(rule, values, usual=None):
        return draw(values) if rule in rules and draw(st.integers(0, 2)) == 2 else usual

    jobs = []
    for index in range(count):
        release, earlier = draw(st.integers(0, 10)), ranks[: ranks.index(index)]
        names = st.lists(st.sampled_from([f"j{i}" for i in earlier] or [""]), max_size=2)
        jobs.append(
            Job(
                name=f"j{index}",
                duration=draw(st.sampled_from([3, 1, 2, 4, 6, least])),
                release_date=release,
                weight=draw(st.sampled_from([1, 2, 3, 5, 0])),
                due_date=draw(st.one_of(times, times, st.none())),
                family=draw(st.sampled_from(["red", "blue", "green", None])),
                setup=sometimes("setup", st.integers(1, 5), 0),
                after=sometimes("after", names, ()) if earlier else (),
                latest_end=sometimes("latest_end", st.integers(release, release + 24)),
                fixed_start=sometimes("fixed_start", st.integers(max(0, release - 1), 24)),
                unbroken=sometimes("breaks", st.just(True), False),
            )
        )
    current = draw(st.sampled_from([None, "red", "white"]))
    families = list(dict.fromkeys(job.family or job.name for job in jobs))
    lengths = st.sampled_from([1, 0, 2, 3, 9])
    setups = None
    if "setups" in rules:
        sources = families + ([current] if current else draw(st.sampled_from([[], ["start"]])))
        setups = {(a, b): draw(lengths) for a in sources for b in families if a != b}
    spans = st.lists(st.tuples(times, st.integers(1, 6)), min_size=1, max_size=4)
    breaks = [(a, a + length) for a, length in draw(spans)] if "breaks" in rules else []
    rest = {"setups": setups, "breaks": breaks, "current_family": current}
    instance = Instance(jobs, now=draw(st.integers(1, 6)) if "now" in rules else 0, **rest)
    return instance if instance.rules else Instance(jobs, now=1, **rest)

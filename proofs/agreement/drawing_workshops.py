"""Workshops, and witnesses under their rules, drawn at random."""

from dataclasses import replace
from fractions import Fraction

from agreement.drawing import DRAW, derived
from minsum import Instance, Job
from minsum.core.witnesses.only import Only, part_of
from minsum.core.witnesses.relaxed import Relaxed, without_rules
from minsum.core.witnesses.routes import Memory, Routes, Sieve
from workshop_oracle import RULES


def crowded_workshop(random, *, is_tight=False):
    """Return any mix of rules, in any unit. If it `is_tight`, many jobs have hard times."""
    rules = {rule for rule in RULES if random.random() < 0.5}
    rules |= {"latest_end"} if is_tight else set()
    count, unit = random.randint(1, 6), random.choice((1, 1, 4, Fraction(2, 3)))
    heaviest, families = random.choice((1, 4)), random.choice(([None], ["red", "blue", None]))

    def time(low, high):
        return random.randint(low, high) * unit

    def sometimes(rule, value, usual=None, chance=0.35):
        return value if rule in rules and random.random() < chance else usual

    jobs = []
    for index in range(count):
        release, earlier = time(0, 2 * count), [job.name for job in jobs]
        slack = time(3, 3 * count + 3) if is_tight else time(5, 40)
        jobs.append(
            Job(
                name=f"j{index}",
                duration=time(1, 6) if random.random() < 0.88 else 0,
                release_date=release,
                weight=time(1, heaviest) if random.random() < 0.9 else 0,
                due_date=release + time(0, 10) if random.random() < 0.9 else None,
                family=random.choice(families),
                setup=sometimes("setup", time(1, 4), 0, 0.6),
                after=sometimes("after", random.sample(earlier, min(index, 2))[index % 2 :], ()),
                latest_end=sometimes("latest_end", release + slack, None, 0.3 + 0.5 * is_tight),
                fixed_start=sometimes("fixed_start", release + time(0, 15), None, 0.15),
                unbroken=sometimes("breaks", True, False),
            )
        )
    random.shuffle(jobs)
    current = random.choice((None, "red", "white"))
    names = list(dict.fromkeys(job.family or job.name for job in jobs))
    sources = [*names, *([current] if current else random.choice(([], ["start"])))]
    setups = {(a, b): random.choice((0, 1, 2, 3, 9)) * unit for a in sources for b in names}
    starts = [time(0, 30) for _ in range(random.randint(1, 5))]
    machine = {
        "setups": setups if "setups" in rules else None,
        "breaks": [(at, at + time(0, 5)) for at in starts] if "breaks" in rules else [],
        "current_family": current,
    }
    instance = Instance(jobs, now=time(1, 6) if "now" in rules else 0, **machine)
    return instance if instance.rules else Instance(jobs, now=unit, **machine)


def _some(random, jobs):
    return tuple(random.sample(jobs, random.randint(0, len(jobs))))


def _relaxed(random, workshop):
    is_hard = random.random() < (0.2 if any(workshop.weight) else 0.9)
    kind = random.choice(("subsets", "subsets", "prices", "walks"))
    return Relaxed(is_hard, DRAW[kind](random, without_rules(workshop, hard=is_hard).problem))


def _only(random, workshop):
    """The setups are the longest that are allowed, or none."""
    rules, every = workshop.rules, range(len(workshop))
    jobs = max(_some(random, every), _some(random, every), key=len)
    dropped = [job for job in every if job not in jobs and workshop.duration[job]]
    rows = [[rules.setup_time(family, job) for job in jobs] for family in range(rules.families)]
    for other in dropped * len(dropped):
        for family, row in enumerate(rows):
            detour = rules.setup_time(family, other) + workshop.duration[other]
            row[:] = map(min, row, [detour + time for time in rows[rules.family[other]]])
    setups = tuple(map(tuple, rows)) if random.random() < 0.8 else ()
    draw = random.choice(list(DRAW_UNDER_RULES.values()))
    return Only(jobs, setups, draw(random, part_of(workshop, jobs, setups)))


def _sieve(random, workshop):
    jobs, duration = range(len(workshop)), workshop.duration
    links = [i for j in jobs for i in workshop.rules.after[j] if duration[i] and duration[j]]
    highest = random.choice((3, 15, 60))
    memories = (
        Memory(job, tuple(jobs) if random.random() < 0.7 else _some(random, jobs))
        for job in max(_some(random, jobs), _some(random, jobs), key=len)
    )
    return Sieve(
        tuple(random.randint(-1, highest * max(1, weight)) for weight in workshop.weight),
        tuple(random.choice((0, 1, 3)) for _ in links),
        tuple(memories),
    )


def _routes(random, workshop):
    """Claim the highest cost that arbitrary stages refute, or just one more."""
    horizon = min(workshop.opens, default=0) + random.randint(0, 12 * len(workshop))
    stages = tuple(_sieve(random, workshop) for _ in range(random.randint(1, 4)))
    witness, low, high = Routes(0, random.randint(1, 3), horizon, stages), 0, 1024
    while high - low > 1:
        cost = (low + high) // 2
        is_refuted = derived(replace(witness, cost=cost), workshop) is not None
        low, high = (cost, high) if is_refuted else (low, cost)
    return replace(witness, cost=random.choice((low, high)))


DRAW_UNDER_RULES = {
    "only": _only,
    "relaxed": _relaxed,
    "routes": _routes,
    "subsets": DRAW["subsets"],
}
"""For each kind of witness that knows the rules, a function of a generator and a workshop."""

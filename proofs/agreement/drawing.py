"""Jobs and witnesses drawn at random, which are well formed but which no solver would make."""

from dataclasses import replace
from fractions import Fraction
from itertools import accumulate

from minsum import Instance, Job, Rejected
from minsum.claims import adversary
from minsum.core.certificate import Certificate, Result, Section
from minsum.core.feasibility import check_schedule
from minsum.core.witnesses.aligned import AlignedPrices, SizeClass
from minsum.core.witnesses.base import Meter
from minsum.core.witnesses.blocks import Block, Blocks, block_problem
from minsum.core.witnesses.branch import Branch
from minsum.core.witnesses.busy_time import BusyTime
from minsum.core.witnesses.coarse import Coarse, Coarsening
from minsum.core.witnesses.prices import Prices
from minsum.core.witnesses.subsets import NO_PRICES, Subsets
from minsum.core.witnesses.tariff import Tariff
from minsum.core.witnesses.tolls import Tolls
from minsum.core.witnesses.walks import Stage, Walks
from minsum.toolkit.placing import replay

STEPS = 30_000_000


def crowded_jobs(random, objective):
    """Return jobs that compete for the machine, with ties, and some zeros and fractions."""
    count, heaviest = random.randint(3, 7), random.choice((1, 4))
    unit, longest = random.choice((1, 1, 3, Fraction(2, 3))), random.choice((3, 9))
    sizes, jobs = [random.randint(1, longest) for _ in "pqr"], []
    for name in random.sample(["a", "b", "c", "é", '"\\', "\n\x7f", "😀"], count):
        page, release = random.randrange(3), random.randint(0, 2 * count)
        duration = sizes[page] if objective == "broadcast" else random.randint(1, longest)
        is_odd = random.random() < 0.1
        if is_odd and objective != "broadcast":
            duration *= random.randint(0, 1)
        due = max(0, release + duration + random.randint(-1, count))
        jobs.append(
            Job(
                name=name,
                duration=duration * unit,
                release_date=release * unit,
                weight=random.randint(not is_odd, heaviest) * unit,
                due_date=None if is_odd and random.random() < 0.3 else due * unit,
                page="pqr"[page] if objective == "broadcast" else None,
            )
        )
    return Instance(jobs)


def derived(witness, problem):
    """Return the bound that Python derives, or None."""
    try:
        return witness.bound(problem, Meter(STEPS))
    except Rejected:
        return None


def stating(reduction, witness, results=()):
    """Return a certificate that states what Python derives, or 0 if it derives nothing."""
    bound = reduction.in_user_units(derived(witness, reduction.problem) or 0)
    section = Section(Fraction(bound), witness, results)
    return Certificate(reduction.instance.digest, reduction.objective.name, (section,))


def any_result(random, reduction):
    """Return a schedule on one machine of speed 1, or on two faster ones."""
    order = random.sample(range(len(reduction.problem)), len(reduction.problem))
    lanes, speed = random.choice((([order], 1), ([order[::2], order[1::2]], Fraction(3, 2))))
    schedule = replay(reduction, lanes, Fraction(speed))
    cost = check_schedule(reduction.instance, reduction.objective, schedule)
    return Result(schedule, Fraction(cost), random.choice((None, Fraction(100))))


def _tariff(random, scale, highest, after=0, periods=5):
    lengths = [random.randint(1, 5) for _ in range(random.randint(0, periods))]
    rates = tuple(random.randint(0, highest) for _ in lengths)
    return Tariff(scale, tuple(after + end for end in accumulate(lengths)), rates)


def _prices(random, problem):
    """Under a step a job pays its weight just once, so time must be cheap."""
    scale = random.randint(1, 4) + 6 * problem.is_step
    return _tariff(random, scale, 3 if problem.is_step else 2 * scale, periods=7)


def _tolls(random, problem):
    tariff, tolls = _prices(random, problem), []
    for job, weight in enumerate(problem.weight):
        moment = random.randint(1, problem.release[job] + problem.duration[job])
        highest = 3 if problem.is_step else weight * tariff.denominator
        rest = _tariff(random, tariff.denominator, highest, moment, periods=3)
        first = random.randint(0, highest) if problem.page else 0
        toll = Tariff(tariff.denominator, (moment, *rest.ends), (first, *rest.rates))
        is_free = not problem.page and random.random() < 0.2
        tolls.append(Tariff(tariff.denominator, (), ()) if is_free else toll)
    return Tolls(tariff, tuple(tolls))


def _branch(random, problem):
    job = random.randrange(len(problem) or 1)
    time = max(problem.release[job : job + 1], default=0) + random.randint(1, 9)
    sides = ((_branch if random.random() < 0.2 else _tolls)(random, problem) for _ in "ab")
    return Branch(job, time, *sides)


def _aligned_prices(random, problem):
    classes = [SizeClass(random.randint(1, 2), 1)]
    for _ in range(random.randint(0, 4)):
        size = classes[-1].size + classes[-1].grid + random.randint(-1, 3)
        classes.append(SizeClass(size, random.choice((1, 2, size))))
    may_exchange = problem.is_step and len(set(problem.weight)) < 2
    tariff = _prices(random, problem)
    tariff = Tariff(tariff.denominator, tuple(2 * end - 1 for end in tariff.ends), tariff.rates)
    return AlignedPrices(tuple(classes), tariff, may_exchange and random.random() < 0.7)


def _walks(random, problem):
    """Claim about the highest cost that arbitrary stages refute."""
    jobs, stages = random.sample(range(len(problem)), len(problem)), []
    for _ in range(random.randint(1, 3)):
        tracked = tuple(jobs.pop() for _ in range(min(len(jobs), random.randint(0, 4))))
        multipliers = tuple(random.randint(-1, 4 * weight) for weight in problem.weight)
        stages.append(Stage(random.random() < 0.3, tracked, multipliers))
    low, high = 0, Subsets(problem.ceiling).bound(problem, Meter()) + 2
    while high - low > 1:
        cost = (low + high) // 2
        is_refuted = derived(Walks(cost, 2, tuple(stages)), problem) is not None
        low, high = (cost, high) if is_refuted else (low, cost)
    return Walks(random.choice((low, low, high)), 2, tuple(stages))


def _neighbours(random, problem):
    """Some have values beyond 32 bits, and some have stretches that overlap."""
    witness, factor = adversary.neighbours(problem, random.randrange), random.choice((1, 1, 2**36))
    return replace(
        witness,
        denominator=factor * witness.denominator,
        multipliers=tuple(factor * each - random.randint(0, 3) for each in witness.multipliers),
        watched=sum(witness.registers[:1], witness.watched),
    )


def _subsets(random, problem):
    ceiling = random.choice((problem.ceiling, random.randint(-1, 60)))
    return Subsets(ceiling, random.choice((NO_PRICES, _prices(random, problem))))


def _inner(random, problem):
    kinds = ["subsets", "tolls"] if problem.page else ["subsets", "subsets", "prices", "walks"]
    return DRAW[random.choice(kinds)](random, problem)


def _blocks(random, problem):
    jobs, blocks = random.sample(range(len(problem)), len(problem)), []
    while jobs and random.random() < 0.9:
        part = tuple(jobs.pop() for _ in range(min(len(jobs), random.randint(1, 6))))
        origin = random.randint(0, min(problem.release[job] for job in part))
        blocks.append(Block(part, _inner(random, block_problem(problem, part, origin)), origin))
    return Blocks(tuple(blocks))


def _coarse(random, problem):
    tick = random.randint(1, 4)
    return Coarse(tick, _inner(random, Coarsening(problem, tick).problem))


DRAW = {
    "aligned-prices": _aligned_prices,
    "blocks": _blocks,
    "branch": _branch,
    "busy-time": lambda random, problem: BusyTime(),
    "coarse": _coarse,
    "neighbours": _neighbours,
    "prices": lambda random, problem: Prices(_prices(random, problem)),
    "subsets": _subsets,
    "tolls": _tolls,
    "walks": _walks,
}
"""For each kind of witness that needs no rules, a function of a generator and a problem."""

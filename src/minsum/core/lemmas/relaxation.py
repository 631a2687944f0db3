"""Lemma 3: the LP's solution is feasible, and its dual bounds every schedule from below."""

from collections import Counter
from fractions import Fraction

from minsum.core.errors import CheckFailed
from minsum.core.lemmas.values import FractionalSchedule, RoundedInstance, is_power, job_masses
from minsum.core.numbers import Exact, quotient, show

NAME = "Lemma 3"


def check_fractional(
    rounded: RoundedInstance, fractional: FractionalSchedule, load: int = 1
) -> str:
    """Check the constraints of program (1), on a machine that runs `load` jobs at once."""
    whole = fractional.denominator
    for job, start, end, mass in fractional.pieces:
        label, length = rounded.label(job), end - start
        if mass <= 0:
            raise CheckFailed(NAME, f"{label} has mass {mass}/{whole} at {start}")
        if length < rounded.size[job] or not is_power(length, rounded.beta) or start % length:
            raise CheckFailed(NAME, f"{label} has mass on [{start}, {end}), which is not aligned")
        if start < rounded.release[job]:
            release = rounded.release[job]
            raise CheckFailed(NAME, f"{label} has mass at {start}, before its release {release}")
    for job, mass in enumerate(job_masses(rounded, fractional)):
        if mass > whole or (mass < whole and not rounded.is_step):
            raise CheckFailed(NAME, f"{rounded.label(job)} has mass {mass}/{whole} in all")
    _check_capacity(rounded, fractional, load)
    return NAME


def _check_capacity(rounded: RoundedInstance, fractional: FractionalSchedule, load: int) -> None:
    longest = max((piece.end - piece.start for piece in fractional.pieces), default=1)
    changes: Counter[int] = Counter()
    for job, start, end, mass in fractional.pieces:
        height = mass * rounded.size[job] * (longest // (end - start))
        changes[start] += height
        changes[end] -= height
    height, full = 0, fractional.denominator * longest
    for time in sorted(changes):
        height += changes[time]
        if height > load * full:
            jobs = [rounded.label(p.job) for p in fractional.pieces if p.start <= time < p.end]
            used = show(Fraction(height, full))
            raise CheckFailed(NAME, f"{', '.join(jobs)} use {used} machines at {time}")


def job_charges(rounded: RoundedInstance, fractional: FractionalSchedule) -> list[Exact]:
    """Return the sum of each job's two lower bounds, times the denominator: 2 w F in the paper."""
    whole = fractional.denominator
    charges: list[Exact] = [
        whole * rounded.least_cost(job) + (whole - mass) * rounded.weight[job]
        for job, mass in enumerate(job_masses(rounded, fractional))
    ]
    cells: dict[int, dict[int, Counter[int]]] = {}
    for job, start, end, mass in fractional.pieces:
        charges[job] += mass * rounded.cost(job, end)
        cells.setdefault(end - start, {}).setdefault(start, Counter())[rounded.size[job]] += mass
    for job, release in enumerate(rounded.release):
        for length, masses_at in cells.items():
            if length > rounded.size[job] and (masses := masses_at.get(release - release % length)):
                for size, mass in masses.items():
                    if size > rounded.size[job]:
                        rise = rounded.blocking_cost(job, release - release % size + size)
                        charges[job] += quotient(rise * mass * size, length)
    return charges


def lp_value(rounded: RoundedInstance, fractional: FractionalSchedule) -> Fraction:
    return Fraction(sum(job_charges(rounded, fractional)), fractional.denominator)


def check_lower_bound(bound: Exact, cost: Exact) -> str:
    """Compare a dual bound with what something feasible costs."""
    if bound > cost:
        raise CheckFailed(NAME, f"the bound {show(bound)} exceeds the feasible cost {show(cost)}")
    return NAME

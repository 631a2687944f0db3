"""How far a pseudo-schedule overfills the machine, as work over time."""

from collections import Counter
from fractions import Fraction

from minsum.core.lemmas.values import PseudoSchedule, RoundedInstance
from minsum.paper.fit import maximal_groups


def fullest_interval(rounded: RoundedInstance, pseudo: PseudoSchedule) -> Fraction:
    """Return the highest load of an aligned interval, from the jobs that are no longer than it."""
    volumes: Counter[tuple[int, int]] = Counter()
    for length in set(rounded.size):
        for job, start in pseudo:
            if rounded.size[job] <= length:
                volumes[start // length, length] += rounded.size[job]
    loads = (Fraction(volume, length) for (_, length), volume in volumes.items())
    return max(loads, default=Fraction(0))


def fullest_maximal_job(rounded: RoundedInstance, pseudo: PseudoSchedule) -> Fraction:
    """Return the highest load of a maximal job's slot, which is what FIT must make room for."""
    sizes = ([rounded.size[job] for job, _ in group] for group in maximal_groups(rounded, pseudo))
    return max((Fraction(sum(group), group[0]) for group in sizes), default=Fraction(0))

"""A bound for a workshop from any witness that knows no rules.

Count in working time, and lengthen each job by the least setup that it can have. Any feasible
schedule is then one for those plain jobs, and no dearer, since a job is late by at least as much
on the clock as in working time.
"""

from collections import Counter
from dataclasses import dataclass

from minsum.core.problem import Essence
from minsum.core.witnesses.base import Meter, Witness, WorkshopWitness
from minsum.core.workshop.problem import Workshop


@dataclass(frozen=True)
class Relaxed(WorkshopWitness):
    """With `hard`, the witness counts the jobs that miss their hard times, and the bound is 0 or 1.

    If one must, then no schedule is feasible, and any bound is true.
    """

    kind = "relaxed"

    hard: bool
    witness: Witness

    def derive_under_rules(self, workshop: Workshop, meter: Meter) -> int:
        meter.spend(60 * len(workshop) + len(workshop.rules.changeover) ** 2)
        plain = without_rules(workshop, hard=self.hard)
        bound = plain.fixed_cost + plain.cost_unit * meter.value_of(self.witness, plain.problem)
        return min(1, bound) if self.hard else bound


def without_rules(workshop: Workshop, *, hard: bool) -> Essence:
    rules, worked = workshop.rules, workshop.rules.calendar.worked
    releases, durations = [], []
    for job, setup in enumerate(_least_setups(workshop)):
        ready, duration = worked(workshop.ready[job]), workshop.duration[job]
        releases.append(max(ready - setup, worked(rules.now)) if duration else ready)
        durations.append(setup + duration)
    if hard:
        deadlines = [time and worked(time) for time in workshop.deadline]
        return Essence(releases, durations, [1] * len(workshop), deadlines, True)
    dues = list(map(worked, workshop.due))
    return Essence(releases, durations, workshop.weight, dues, workshop.is_step)


def _least_setups(workshop: Workshop) -> list[int]:
    """Only a job that is alone in its family, which is not the first, must have a setup."""
    rules = workshop.rules
    runs = Counter(rules.family[job] for job in range(len(workshop)) if workshop.duration[job])
    runs[rules.first_family] += 1
    setups = []
    for job, own in enumerate(rules.family):
        is_alone = workshop.duration[job] > 0 and runs[own] == 1
        others = (row[own] for other, row in enumerate(rules.changeover) if other != own)
        setups.append(rules.setup[job] + min(others, default=0) if is_alone else 0)
    return setups

"""A bound from some of a workshop's jobs alone. It names the jobs of a conflict.

Taking a job out of a schedule can lengthen a changeover. So the witness states setups that are
short enough: no longer than the real one, nor than a way round by any job that is left out.
"""

from dataclasses import dataclass, replace

from minsum.core.errors import Rejected
from minsum.core.witnesses.base import Meter, Witness, WorkshopWitness
from minsum.core.workshop.problem import Workshop


@dataclass(frozen=True)
class Only(WorkshopWitness):
    """`setups[f][i]` is the setup of `jobs[i]` after family f. Without rows, there are none."""

    kind = "only"

    jobs: tuple[int, ...]
    setups: tuple[tuple[int, ...], ...]
    witness: Witness

    def derive_under_rules(self, workshop: Workshop, meter: Meter) -> int:
        rules, count = workshop.rules, len(self.jobs)
        meter.spend(20 * len(workshop) * (1 + len(self.setups) * (1 + count)))
        meter.spend(10 * (len(rules.breaks) + sum(map(len, rules.after))))
        dropped = set(range(len(workshop))).difference(self.jobs)
        if len(dropped) + count != len(workshop):
            raise Rejected("a job of the part is unknown or repeated")
        if self.setups and [len(row) for row in self.setups] != [count] * rules.families:
            raise Rejected(f"the setups are not {rules.families} rows of {count}")
        for family, row in enumerate(self.setups):
            for at, job in enumerate(self.jobs):
                detours = (
                    rules.setup_time(family, k) + length + self.setups[rules.family[k]][at]
                    for k in dropped
                    if (length := workshop.duration[k])
                )
                if not 0 <= row[at] <= min([rules.setup_time(family, job), *detours]):
                    raise Rejected(f"setup {at} after family {family} is negative or too long")
        return self.witness.bound(part_of(workshop, self.jobs, self.setups), meter)


def part_of(
    whole: Workshop, jobs: tuple[int, ...], setups: tuple[tuple[int, ...], ...]
) -> Workshop:
    """Return the workshop of these jobs, numbered in this order, each a family of its own."""
    rules, plain = whole.rules, whole.part(jobs)
    number = {job: at for at, job in enumerate(jobs)}
    rows = [*(rules.family[job] for job in jobs), rules.first_family]
    kept = replace(
        rules,
        family=tuple(range(len(jobs))),
        setup=(0,) * len(jobs),
        after=tuple(tuple(number[i] for i in rules.after[job] if i in number) for job in jobs),
        latest_end=tuple(rules.latest_end[job] for job in jobs),
        fixed_start=tuple(rules.fixed_start[job] for job in jobs),
        unbroken=tuple(rules.unbroken[job] for job in jobs),
        changeover=tuple(setups[family] for family in rows) if setups else (),
        first_family=len(jobs),
    )
    return Workshop(
        plain.release, plain.duration, plain.weight, plain.due, plain.is_step, rules=kept
    )

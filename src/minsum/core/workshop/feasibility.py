"""The schedule check's part for the rules."""

from minsum.core.errors import Rejected
from minsum.core.model import Instance
from minsum.core.rules.columns import Rules


def check_rules(instance: Instance, rules: Rules, starts: list[int], ends: list[int]) -> None:
    """Reject runs that break a rule. They are listed by job, and on the rules' scale.

    The caller has checked their lengths in working time, and that none overlap.
    """
    names, worked = instance.names, rules.calendar.worked
    free, family = rules.now, rules.first_family
    for job in sorted(range(len(instance)), key=starts.__getitem__):
        name, start, end = repr(names[job]), starts[job], ends[job]
        if rules.fixed_start[job] not in (None, start):
            raise Rejected(f"job {name} does not start at its fixed start")
        if (latest := rules.latest_end[job]) is not None and end > latest:
            raise Rejected(f"job {name} ends after its latest end")
        for other in rules.after[job]:
            if start < ends[other]:
                raise Rejected(f"job {name} starts before its predecessor {names[other]!r} ends")
        is_broken = end - start != worked(end) - worked(start)
        if is_broken and (rules.unbroken[job] or not instance.duration[job]):
            raise Rejected(f"job {name} runs across a break, but must not")
        if instance.duration[job]:
            if start < free:
                raise Rejected(f"job {name} starts before the machine is free")
            if worked(start) - worked(free) < rules.setup_time(family, job):
                raise Rejected(f"job {name} starts before its setup can be over")
            free, family = end, rules.family[job]

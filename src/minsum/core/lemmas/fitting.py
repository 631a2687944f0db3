"""Lemma 8: FIT removes all overlap, delays no early job, and keeps late jobs in their interval."""

from itertools import pairwise

from minsum.core.errors import CheckFailed
from minsum.core.lemmas.values import FittedSchedule, PseudoSchedule, RoundedInstance

NAME = "Lemma 8"


def check_fit(rounded: RoundedInstance, pseudo: PseudoSchedule, fitted: FittedSchedule) -> str:
    """Which jobs are early or late is worked out here, and not taken from FIT."""
    scale, per = fitted.shrink.numerator, fitted.shrink.denominator
    if sorted(run.job for run in fitted.runs) != sorted(slot.job for slot in pseudo):
        raise CheckFailed(NAME, "FIT does not run exactly the jobs of the pseudo-schedule")
    for before, after in pairwise(fitted.runs):
        if after.start < before.end:
            both = f"{rounded.label(after.job)} starts at {after.start}/{scale}"
            both += f" and {rounded.label(before.job)} ends at {before.end}/{scale}"
            raise CheckFailed(NAME, f"part 1: {both}")

    slot_of = dict(pseudo)
    taken = {(rounded.size[job], start) for job, start in pseudo}
    sizes = sorted({size for size, _ in taken}, reverse=True)
    for job, start, end, _ in fitted.runs:
        slot, size = slot_of[job], rounded.size[job]
        length = next(each for each in sizes if (each, slot - slot % each) in taken)
        first = slot - slot % length
        flaw = ""
        if end - start != size * per:
            flaw = f"part 1: its size is {size} and the shrink factor {scale}/{per}"
        elif start < first * scale or end > (first + length) * scale:
            flaw = f"part 1: its maximal interval is [{first}, {first + length})"
        elif rounded.release[job] < first and end > (slot + size) * scale:
            flaw = f"part 2: it is early, and its slot ended at {slot + size}"
        elif rounded.release[job] >= first and start < slot * scale:
            flaw = f"part 3: it is late, and its slot started at {slot}"
        if flaw:
            run = f"{rounded.label(job)} runs from {start}/{scale} to {end}/{scale}"
            raise CheckFailed(NAME, f"{run}, against {flaw}")
    return NAME

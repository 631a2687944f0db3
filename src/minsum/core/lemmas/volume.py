"""Lemma 6: a pseudo-schedule runs each job once, and overfills no aligned interval by much."""

from collections import Counter

from minsum.core.errors import CheckFailed
from minsum.core.lemmas.values import PseudoSchedule, RoundedInstance

NAME = "Lemma 6"


def volume_limit(beta: int, length: int) -> int:
    """Return the interval's own length plus one job of each size up to it."""
    return length + (length * beta - 1) // (beta - 1)


def check_pseudo_schedule(rounded: RoundedInstance, pseudo: PseudoSchedule, load: int = 1) -> str:
    """Check all three parts. A `load` of 2 allows two pseudo-schedules laid over each other."""
    runs = Counter(slot.job for slot in pseudo)
    for job in range(len(rounded)):
        if runs[job] > 1 or (runs[job] == 0 and not rounded.is_step):
            raise CheckFailed(NAME, f"part 1: {rounded.label(job)} runs {runs[job]} times")
    sharing: dict[int, dict[int, list[int]]] = {}
    for job, start in pseudo:
        size, release = rounded.size[job], rounded.release[job]
        if start % size or start < release:
            found = f"{rounded.label(job)} of size {size}, released at {release}"
            raise CheckFailed(NAME, f"part 1: {found}, starts at {start}")
        together = sharing.setdefault(size, {}).setdefault(start, [])
        together.append(job)
        if len(together) > load:
            jobs = " and ".join(map(rounded.label, together))
            raise CheckFailed(NAME, f"part 2: {jobs} share the slot [{start}, {start + size})")
    _check_volumes(rounded, sharing, load)
    return NAME


def _check_volumes(
    rounded: RoundedInstance, sharing: dict[int, dict[int, list[int]]], load: int
) -> None:
    volumes: dict[int, int] = {}
    length, largest = min(sharing, default=1), max(sharing, default=0)
    while length <= largest:
        inner, volumes = volumes, {}
        for start, volume in inner.items():
            volumes[start - start % length] = volumes.get(start - start % length, 0) + volume
        for start, jobs in sharing.get(length, {}).items():
            volumes[start] = volumes.get(start, 0) + length * len(jobs)
        limit = load * volume_limit(rounded.beta, length)
        for start, volume in volumes.items():
            if volume > limit:
                inside = _labels_inside(rounded, sharing, start, length)
                held = f"[{start}, {start + length}) holds {inside}"
                raise CheckFailed(NAME, f"part 3: {held}, a volume of {volume}, above {limit}")
        length *= rounded.beta


def _labels_inside(
    rounded: RoundedInstance, sharing: dict[int, dict[int, list[int]]], start: int, length: int
) -> str:
    return ", ".join(
        rounded.label(job)
        for size, slots in sharing.items()
        for time, jobs in slots.items()
        if size <= length and start <= time < start + length
        for job in jobs
    )

"""Section 2.4: FIT shrinks the jobs under each maximal job and packs them into its interval."""

from fractions import Fraction

from minsum.core.lemmas.values import (
    Fitted,
    FittedSchedule,
    PseudoSchedule,
    Role,
    RoundedInstance,
    Slot,
)


def shrink_factor(beta: int) -> Fraction:
    return 2 + Fraction(1, beta - 1)


def final_speed(beta: int, shrink: Fraction) -> Fraction:
    """Return the speed at which each real job fits the time that FIT gives its rounded size."""
    return 2 * beta * shrink


def maximal_groups(rounded: RoundedInstance, pseudo: PseudoSchedule) -> list[list[Slot]]:
    """Return each maximal job followed by the jobs under it, all in preorder."""
    groups: list[list[Slot]] = []
    end = 0
    for slot in sorted(pseudo, key=lambda slot: (slot.start, -rounded.size[slot.job])):
        if slot.start >= end:
            groups.append([])
            end = slot.start + rounded.size[slot.job]
        groups[-1].append(slot)
    return groups


def fit(rounded: RoundedInstance, pseudo: PseudoSchedule, shrink: Fraction) -> FittedSchedule:
    scale, per, size = shrink.numerator, shrink.denominator, rounded.size
    runs: list[Fitted] = []

    def pack(slots: list[Slot], time: int, role: Role) -> int:
        for slot in slots:
            runs.append(Fitted(slot.job, time, time + size[slot.job] * per, role))
            time += size[slot.job] * per
        return time

    for maximal, *others in maximal_groups(rounded, pseudo):
        early = [slot for slot in others if rounded.release[slot.job] < maximal.start]
        late = [slot for slot in others if rounded.release[slot.job] >= maximal.start]
        early.sort(key=lambda slot: (slot.start + size[slot.job], size[slot.job]))  # postorder
        pack([maximal], pack(early, maximal.start * scale, "early"), "maximal")
        end = (maximal.start + size[maximal.job]) * scale
        pack(late, end - per * sum(size[slot.job] for slot in late), "late")
    return FittedSchedule(shrink, tuple(runs))

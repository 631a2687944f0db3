"""The loops under the schedule check, on plain lists so that provers can read them."""

from minsum.core.objectives import job_cost


def first_overlap(starts: list[int], ends: list[int]) -> int:
    """Return -1 if the runs follow one another, else the first that starts before the last ends.

    Given starts[i] <= ends[i], -1 means that no two runs overlap.
    """
    index = 1
    while index < len(starts):
        if starts[index] < ends[index - 1]:
            return index
        index += 1
    return -1


def first_early(starts: list[int], releases: list[int]) -> int:
    """Return the first run that starts before its release, or -1."""
    index = 0
    while index < len(starts):
        if starts[index] < releases[index]:
            return index
        index += 1
    return -1


def total_cost(is_step: bool, weights: list[int], dues: list[int], ends: list[int]) -> int:
    total = 0
    index = 0
    while index < len(ends):
        total += job_cost(is_step, weights[index], dues[index], ends[index])
        index += 1
    return total

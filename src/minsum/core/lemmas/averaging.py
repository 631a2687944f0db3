"""Lemma 7: averaged over alpha, a job is where the LP put it, and so costs what the LP paid."""

from collections import Counter
from collections.abc import Sequence
from fractions import Fraction
from itertools import pairwise

from minsum.core.errors import CheckFailed
from minsum.core.lemmas.values import Draw, FractionalSchedule, RoundedInstance
from minsum.core.numbers import show

NAME = "Lemma 7"


def check_average(
    rounded: RoundedInstance, fractional: FractionalSchedule, draws: Sequence[Draw]
) -> str:
    """Check the draws for all alpha at once. Alpha is a numerator over the denominator."""
    whole = fractional.denominator
    chance: Counter[tuple[int, int, int]] = Counter()
    for draw in draws:
        if not 0 <= draw.low < draw.high <= whole:
            alphas = f"[{draw.low}, {draw.high}) of {whole}"
            raise CheckFailed(NAME, f"{rounded.label(draw.job)} is drawn for alpha in {alphas}")
        chance[draw.job, draw.start, draw.end] += draw.high - draw.low
    for first, second in pairwise(sorted(draws, key=lambda draw: (draw.job, draw.low))):
        if first.job == second.job and second.low < first.high:
            label = rounded.label(first.job)
            raise CheckFailed(NAME, f"{label} is drawn twice at alpha {second.low}/{whole}")
    _check_expected_costs(rounded, fractional, draws)
    mass: Counter[tuple[int, int, int]] = Counter()
    for piece in fractional.pieces:
        mass[piece.job, piece.start, piece.end] += piece.mass
    for place in [*mass, *chance]:
        if chance[place] != mass[place]:
            job, start, end = place
            raise CheckFailed(
                NAME,
                f"{rounded.label(job)} runs in [{start}, {end}) for {chance[place]}/{whole} "
                f"of all alpha, but its mass there is {mass[place]}/{whole}",
            )
    return NAME


def _check_expected_costs(
    rounded: RoundedInstance, fractional: FractionalSchedule, draws: Sequence[Draw]
) -> None:
    """Check that no job's slot costs more on average than the LP paid for its slots.

    A cell of the compressed LP holds many slots. There a draw counts as the latest that it reaches.
    """
    expected, paid = [0] * len(rounded), [0] * len(rounded)
    for job, start, end, low, high, offset, cell_mass in draws:
        size = rounded.size[job]
        slots_before = (offset + high - 1) * ((end - start) // size) // cell_mass
        expected[job] += (high - low) * rounded.cost(job, start + (slots_before + 1) * size)
    for job, _, end, mass in fractional.pieces:
        paid[job] += mass * rounded.cost(job, end)
    for job, costs in enumerate(zip(expected, paid, strict=True)):
        if costs[0] > costs[1]:
            found, allowed = (show(Fraction(cost, fractional.denominator)) for cost in costs)
            label = rounded.label(job)
            raise CheckFailed(NAME, f"{label} costs {found} on average, but {allowed} in the LP")

"""From a solver's floats to a fractional schedule that is feasible in exact arithmetic."""

from bisect import bisect_left
from collections import Counter
from collections.abc import Sequence
from fractions import Fraction
from math import gcd, lcm

from minsum.core.lemmas.values import FractionalSchedule, Piece
from minsum.paper.program import Program

FINE_GRID = 1 << 40
LARGEST_DENOMINATOR = 10_000
NOISE = 1e-9


def snap(values: Sequence[float]) -> tuple[int, dict[int, int]]:
    """Return a denominator and the numerators of the positive values, by their positions.

    A value near a simple fraction becomes that fraction, and any other goes to a fine grid.
    """
    simple: dict[float, Fraction] = {}
    common = 1
    for value in sorted({value for value in values if value > NOISE}):
        fraction = Fraction(value).limit_denominator(LARGEST_DENOMINATOR)
        if abs(fraction - value) < NOISE and lcm(common, fraction.denominator) < FINE_GRID:
            common = lcm(common, fraction.denominator)
        else:
            fraction = Fraction(value)
        simple[value] = fraction
    whole = common * FINE_GRID
    masses = {value: int(fraction * whole) for value, fraction in simple.items()}
    return whole, {at: masses[value] for at, value in enumerate(values) if value > NOISE}


def exact_schedule(program: Program, values: Sequence[float]) -> FractionalSchedule:
    """Share out the cells among the jobs. What finds no room overflows to the horizon."""
    rounded = program.rounded
    whole, masses = snap(values)
    missing = [whole] * len(rounded)
    placed = share_out(program, whole, masses, missing)
    for job, mass in enumerate(missing):
        end = program.horizon + rounded.size[job]
        if mass and not (rounded.is_step and end > rounded.due[job]):
            placed[job, program.horizon, end] = mass
    return in_lowest_terms(whole, placed)


def in_lowest_terms(whole: int, placed: Counter[tuple[int, int, int]]) -> FractionalSchedule:
    common = gcd(whole, *placed.values())
    pieces = (Piece(*place, mass // common) for place, mass in placed.items())
    return FractionalSchedule(whole // common, tuple(pieces))


def share_out(
    program: Program, whole: int, masses: dict[int, int], missing: list[int]
) -> Counter[tuple[int, int, int]]:
    """Return the mass of each job in each cell, and take it from what the job is `missing`."""
    room = _room_in_cells(program, whole, masses)
    cells = {
        size: [(cell, column) for cell, column in cells if room.get(column)]
        for size, cells in program.cells.items()
    }
    placed: Counter[tuple[int, int, int]] = Counter()
    # Nodes nest, so serving the shortest first leaves no job without the room meant for it.
    shares = [share for share in program.shares if share[2] in masses]
    for job, node, column in sorted(shares, key=lambda share: share[1].length):
        wanted, free = min(masses[column], missing[job]), cells[program.rounded.size[job]]
        at = bisect_left(free, node.start, key=lambda entry: entry[0].start)
        while wanted and at < len(free) and free[at][0].end <= node.end:
            cell, source = free[at]
            taken = min(wanted, room[source])
            placed[job, cell.start, cell.end] += taken
            wanted -= taken
            missing[job] -= taken
            room[source] -= taken
            if not room[source]:
                del free[at]
    return placed


def _room_in_cells(program: Program, whole: int, masses: dict[int, int]) -> dict[int, int]:
    """Return the mass of each cell, by its column, scaled down under any leaf that is overfull."""
    tree = program.tree
    used = [(size, *cell) for size, cells in program.cells.items() for cell in cells]
    used = [(size, cell, column) for size, cell, column in used if column in masses]
    longest = max((cell.length for _, cell, _ in used), default=1)
    heights: Counter[int] = Counter()
    for size, cell, column in used:
        for leaf in tree.leaves_under(cell):
            heights[leaf] += masses[column] * size * (longest // cell.length)
    full = whole * longest
    return {
        column: masses[column] * full // max(full, *(heights[k] for k in tree.leaves_under(cell)))
        for _, cell, column in used
    }

"""Each checker of broadcast, many machines and size classes passes one case and rejects others."""

from fractions import Fraction

import pytest

from minsum.core.errors import CheckFailed
from minsum.core.lemmas.broadcast import broadcast_value, check_broadcasts
from minsum.core.lemmas.groups import (
    check_class_machine,
    check_counts,
    check_grid_solution,
    check_machines,
)
from minsum.core.lemmas.values import (
    Fitted,
    FittedSchedule,
    FractionalSchedule,
    Piece,
    RoundedInstance,
    Slot,
)
from minsum.core.lemmas.waiting import charges, check_waits

JOBS = RoundedInstance(2, ("big", "a", "b"), (0, 2, 4), (4, 1, 1), (1, 1, 1), (0, 2, 4))
PAGES = (0, 1, 1)
GRIDS = {4: 2, 1: 1}
PIECES = [(0, 0, 4, 2), (1, 4, 5, 2), (2, 5, 6, 2)]
STARTS = [0, 4, 5]


def halves(pieces):
    return FractionalSchedule(2, tuple(Piece(*piece) for piece in pieces))


def slots(pairs):
    return tuple(Slot(*pair) for pair in pairs)


def rejects(lemma, reason):
    return pytest.raises(CheckFailed, match=f"{lemma}: .*{reason}")


def test_the_value_of_a_broadcast_solution():
    """Own waits 4 + 3 + 1, least costs 4 + 1 + 1, and 2 for the request that is blocked."""
    assert broadcast_value(JOBS, PAGES, halves([(0, 0, 4, 2), (1, 4, 5, 2)])) == 16
    with rejects("Lemma 3", "'b' has mass 1/2 after its release"):
        broadcast_value(JOBS, PAGES, halves([(0, 4, 8, 2), (1, 3, 4, 2), (1, 8, 9, 1)]))


@pytest.mark.parametrize(
    ("pseudo", "served_by", "reason"),
    [
        ([(0, 4), (2, 4)], [0, 0, 2], "'a' is not served by the broadcast for job 'big'"),
        ([(0, 4), (1, 3)], [0, 1, 1], "'b' is not served"),
        ([(0, 4)], [0, 2, 2], "'a' is not served"),
        ([(2, 4)], [0, 2, 2], "'big' is not served"),
        ([(0, 4), (0, 4), (0, 4), (0, 4), (2, 8)], [0, 2, 2], "volume of 16, above 15"),
        ([(0, 4)] * 3 + [(2, 5), (2, 7)] * 2, [0, 2, 2], r"\[4, 8\) holds a volume of 16"),
    ],
)
def test_broadcasts(pseudo, served_by, reason):
    """A broadcast of the wrong page, too early, missing, or in an overfull interval."""
    assert check_broadcasts(JOBS, PAGES, slots([(0, 4), (2, 4)]), [0, 2, 2]) == "Lemma 6"
    with rejects("Lemma 6", reason):
        check_broadcasts(JOBS, PAGES, slots(pseudo), served_by)


def test_pieces_in_one_slot_block_together():
    """`a` pays 1 for its size and 2 for its wait, over a denominator of 2."""
    assert charges(JOBS, halves([]), halves([(0, 0, 4, 1)] * 2).pieces)[1] == 2 * (1 + 2)


def test_waits():
    """A job may use up both its charges but no more, and the charges must be within the LP's."""
    assert check_waits(JOBS, STARTS, [8, 8, 7], 17) == "Lemma 9 for one rounding"
    with rejects("Lemma 9", "'a' costs 6.5 after FIT, above its charge of 6"):
        check_waits(JOBS, STARTS, [8, Fraction(17, 2), 7], 17)
    with rejects("Lemma 9", "charged 17, above 16"):
        check_waits(JOBS, STARTS, [4, 5, 6], 16)


@pytest.mark.parametrize(
    ("at", "piece", "reason"),
    [
        (0, (0, 7, 11, 2), r"'big' has mass 2/2 on \[7, 11\), which is not one of its slots"),
        (0, (0, 0, 4, 0), "not one of its slots"),
        (0, (0, 0, 3, 2), "not one of its slots"),
        (2, (2, 3, 4, 2), "not one of its slots"),
        (2, (2, 5, 6, 1), "'b' has mass 1/2 in all"),
        (0, (0, 2, 6, 2), "use 4/2 machines at 4"),
    ],
)
def test_grid_solution(at, piece, reason):
    """Off the grid, too short, before the release, incomplete, or over capacity."""
    assert check_grid_solution(JOBS, GRIDS, halves(PIECES)) == "Lemma 3"
    with rejects("Lemma 3", reason):
        check_grid_solution(JOBS, GRIDS, halves([*PIECES[:at], piece, *PIECES[at + 1 :]]))


@pytest.mark.parametrize(
    ("pseudo", "reason"),
    [
        ([(0, 0), (1, 4), (1, 5)], "exactly once"),
        ([(0, 0), (1, 4), (2, 3)], "released at 4, starts at 3"),
        ([(0, 0), (1, 4), (2, 4)], "up to 4, size 1 starts 2/2 jobs more than the LP"),
    ],
)
def test_counts(pseudo, reason):
    """A job twice, a job too soon, or a whole job more than the LP has."""
    assert check_counts(JOBS, halves(PIECES), slots(enumerate(STARTS))) == "Lemma 6"
    with rejects("Lemma 6", reason):
        check_counts(JOBS, halves(PIECES), slots(pseudo))


@pytest.mark.parametrize(
    ("runs", "reason"),
    [
        ([(1, 3, 4)], "exactly the jobs"),
        ([(2, 4, 5), (1, 3, 4)], "'b' and job 'a' overlap"),
        ([(1, 1, 2), (2, 5, 6)], "'a' runs from 1/1"),
        ([(1, 4, 5), (2, 5, 6)], r"within \[2, 4\)"),
        ([(1, 2, 4), (2, 5, 6)], "needs 1/1"),
    ],
)
def test_machines(runs, reason):
    """The job `a` may end with the slot that holds its release, after its own, but no later."""

    def check(second):
        lanes = ([(0, 0, 4)], second)
        machines = [FittedSchedule(Fraction(1), [Fitted(*r, "late") for r in x]) for x in lanes]
        return check_machines(JOBS, slots(enumerate([0, 2, 5])), machines)

    assert check([(1, 3, 4), (2, 5, 6)]) == "Lemma 8"
    with rejects("Lemma 8", reason):
        check(runs)


def test_a_faster_machine_still_waits_for_the_release():
    """Its times count in halves, so a release at 2 is at 4."""
    machine = FittedSchedule(Fraction(2), (Fitted(1, 3, 4, "late"),))
    with rejects("Lemma 8", r"'a' runs from 3/2 .* within \[2, 3\)"):
        check_machines(JOBS, slots([(1, 2)]), [machine])


@pytest.mark.parametrize(
    ("runs", "reason"),
    [
        ([(1, 2, 5), (0, 5, 13)], "'big' of size 4 cannot have this machine"),
        ([(1, 2, 5), (2, 4, 7)], "'b' of size 1 cannot have this machine at 4"),
        ([(1, 2, 5), (2, 7, 10)], "'b' ends at 10 > 9"),
    ],
)
def test_class_machine(runs, reason):
    """Another class, an overlap, or needless idle time."""
    pseudo = slots(enumerate(STARTS))
    assert check_class_machine(JOBS, pseudo, [(1, 2, 5), (2, 5, 8)]) == "a machine for each class"
    assert check_class_machine(JOBS, pseudo, [(1, 2, 5), (2, 6, 9)]) == "a machine for each class"
    with rejects("a machine for each class", reason):
        check_class_machine(JOBS, pseudo, runs)

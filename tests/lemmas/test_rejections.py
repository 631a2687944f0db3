"""Each checker accepts a right value, and rejects a barely wrong one for the right reason."""

from dataclasses import replace
from fractions import Fraction

import pytest

from minsum.core.errors import CheckFailed
from minsum.core.lemmas.alignment import check_alignment
from minsum.core.lemmas.averaging import check_average
from minsum.core.lemmas.canonical import check_canonical
from minsum.core.lemmas.charging import (
    check_charges,
    check_expected_charges,
    check_total,
    fitted_cost,
)
from minsum.core.lemmas.exchange import check_exchange
from minsum.core.lemmas.fitting import check_fit
from minsum.core.lemmas.laminarity import check_interruptions, check_laminar
from minsum.core.lemmas.original_sizes import check_guarantee, check_original_sizes
from minsum.core.lemmas.relaxation import check_fractional, check_lower_bound, job_charges
from minsum.core.lemmas.values import (
    Draw,
    Fitted,
    FittedSchedule,
    FractionalSchedule,
    Piece,
    Priority,
    RoundedInstance,
    Slot,
    is_power,
)
from minsum.core.lemmas.volume import check_pseudo_schedule, volume_limit
from minsum.core.problem import Problem


def jobs(release, size, weight=None, due=None, **rest):
    names = tuple("abcdefghijklmnop"[: len(size)])
    weight = weight or (1,) * len(size)
    return RoundedInstance(2, names, release, size, weight, due or release, **rest)


def halves(*pieces):
    return FractionalSchedule(2, tuple(Piece(*piece) for piece in pieces))


def slots(*starts):
    return tuple(Slot(job, start) for job, start in enumerate(starts))


def fails(check, reason):
    return pytest.raises(CheckFailed, match=f"^{check}: .*{reason}")


@pytest.mark.parametrize(
    ("sizes", "aligned", "reason"),
    [
        ((2, 1), (4, 8), "job 'b' of duration 2 is rounded to size 1"),
        ((4, 2), (4, 8), "job 'a' of duration 3 is rounded to size 4"),
        ((3, 2), (3, 8), "job 'a' of duration 3 is rounded to size 3"),
        ((2, 2), (3, 8), "job 'a' of size 2, released at 2, has 3"),
        ((2, 2), (0, 8), "job 'a' of size 2, released at 2, has 0"),
        ((2, 2), (2, 12), "job 'b' ends at 14 when aligned, after 12"),
        ((2, 2), (4, 4), "job 'a' and job 'b' overlap at 4"),
    ],
)
def test_lemma_2(sizes, aligned, reason):
    """Wrong sizes, unaligned or early slots, delays and overlaps are all caught."""
    problem = Problem((1, 1), (3, 2), (1, 1), (1, 1))
    assert check_alignment(problem, jobs((2, 2), (2, 2)), (1, 4), (6, 10)) == "Lemma 2"
    assert check_alignment(problem, jobs((2, 2), (2, 2)), (1, 4), (6, 8)) == "Lemma 2"
    with fails("Lemma 2", reason):
        check_alignment(problem, jobs((2, 2), sizes), (1, 4), aligned)


BIG_AND_SMALL = jobs((0, 1), (2, 1))
SPLIT = halves((0, 0, 2, 1), (0, 2, 4, 1), (1, 1, 2, 1), (1, 2, 3, 1))


@pytest.mark.parametrize(
    ("last", "reason"),
    [
        ((1, 2, 3, 0), "job 'b' has mass 0/2 at 2"),
        ((1, 3, 5, 1), r"job 'b' has mass on \[3, 5\), which is not aligned"),
        ((1, 3, 6, 1), "not aligned"),
        ((0, 5, 6, 1), "job 'a' has mass on .* not aligned"),
        ((1, 0, 1, 1), "job 'b' has mass at 0, before its release 1"),
        ((1, 4, 5, 2), "job 'b' has mass 3/2 in all"),
        (None, "job 'b' has mass 1/2 in all"),
        ((1, 1, 2, 1), "job 'a', job 'b', job 'b' use 1.5 machines at 1"),
    ],
)
def test_lemma_3_primal(last, reason):
    """Every constraint of the LP is checked exactly."""
    assert check_fractional(BIG_AND_SMALL, SPLIT) == "Lemma 3"
    with fails("Lemma 3", reason):
        check_fractional(BIG_AND_SMALL, halves(*SPLIT.pieces[:3], *([last] if last else [])))


def test_lemma_3_counts_a_smeared_piece_by_its_height():
    """Two unit jobs fill a cell of length 2, and a third overfills it."""
    pieces = [(job, 0, 2, 2) for job in range(3)]
    assert check_fractional(jobs((0, 0), (1, 1)), halves(*pieces[:2])) == "Lemma 3"
    with fails("Lemma 3", "use 1.5 machines at 0"):
        check_fractional(jobs((0, 0, 0), (1, 1, 1)), halves(*pieces))
    with fails("Lemma 3", "use 1.5 machines at 1"):
        check_fractional(
            jobs((0, 0, 0), (1, 1, 1)), halves(*pieces[:2], (2, 1, 2, 1), (2, 2, 3, 1))
        )


def test_charges_are_those_of_program_1():
    """b pays its size, 1/2 + 2/2 for its slots, and 1/2 for a's half that holds its release."""
    assert job_charges(BIG_AND_SMALL, SPLIT) == [2 * (2 + 3), 2 * (1 + Fraction(3, 2)) + 1]


def test_only_a_larger_job_blocks():
    """Unit jobs that share a cell of length 2 pay their size and the cell's end, and no more."""
    assert job_charges(jobs((0, 0), (1, 1)), halves((0, 0, 2, 2), (1, 0, 2, 2))) == [2 * 3, 2 * 3]


def test_with_exchanges_a_slot_blocks_only_a_window_that_it_covers():
    """Without them, it is enough that the job no longer fits behind the slot."""
    rounded = jobs((0,), (1,), due=(5,), is_step=True)
    assert [rounded.blocking_cost(0, until) for until in (4, 5)] == [0, 1]
    assert [replace(rounded, exchanges=True).blocking_cost(0, until) for until in (5, 6)] == [0, 1]


def test_sizes_and_volumes_are_exact_where_floats_are_not():
    """Durations may have a hundred digits."""
    assert [is_power(2**60 + more, 2) for more in (0, 2)] == [True, False]
    assert volume_limit(2, 2**60) == 3 * 2**60 - 1


def test_lemma_3_dual():
    """A bound may meet a feasible cost, but not pass it."""
    assert check_lower_bound(7, 7) == "Lemma 3"
    with fails("Lemma 3", "the bound 7.001 exceeds the feasible cost 7"):
        check_lower_bound(Fraction(7001, 1000), 7)


TWINS = jobs((0, 0), (1, 1), weight=(2, 1))
A_FIRST = Priority((0, 0), ((0,), (1,)))
B_FIRST = Priority((0, 0), ((1,), (0,)))
IN_ORDER = halves((0, 0, 1, 1), (0, 1, 2, 1), (1, 1, 2, 1), (1, 2, 3, 1))
REVERSED = halves((1, 0, 1, 1), (1, 1, 2, 1), (0, 1, 2, 1), (0, 2, 3, 1))
NESTED = halves((0, 0, 1, 1), (1, 1, 2, 2), (0, 2, 3, 1))
CROSSED = halves((0, 0, 1, 1), (1, 1, 2, 1), (0, 1, 2, 1), (1, 2, 3, 1))


@pytest.mark.parametrize(
    ("priority", "after", "reason"),
    [
        (A_FIRST, REVERSED, "job 'b' runs at 1 while job 'a', which comes first, is waiting"),
        (A_FIRST, halves((0, 0, 1, 1), (0, 1, 2, 2), (1, 2, 3, 1)), "job 'a' had mass 2 and has 3"),
        (A_FIRST, halves((0, 0, 1, 2), (1, 1, 2, 2)), r"size 1 on \[0, 1\) has changed"),
        (A_FIRST, halves(*IN_ORDER.pieces[::-1]), "at 2 and job 'b' at 1 are out of order"),
        (replace(A_FIRST, ready=(0, 2)), IN_ORDER, "job 'b' runs at 1, before 2"),
        (B_FIRST, REVERSED, "value rose from 9 to 9.5"),
    ],
)
def test_canonical_form(priority, after, reason):
    """The refill keeps every mass, follows the priority and costs no more."""
    assert check_canonical(TWINS, A_FIRST, NESTED, IN_ORDER) == "canonical form"
    with fails("canonical form", reason):
        check_canonical(TWINS, priority, NESTED, after)


def test_the_first_piece_may_not_overtake_either():
    """A job waits from the very position at which it is ready."""
    after = halves((1, 0, 1, 2), (0, 1, 2, 2))
    with fails("canonical form", "job 'b' runs at 0 while job 'a', which comes first, is waiting"):
        check_canonical(TWINS, A_FIRST, after, after)


def test_lemma_4():
    """Only a job of better rank may interrupt."""
    assert check_interruptions(TWINS, B_FIRST, NESTED) == "Lemma 4"
    with fails("Lemma 4", "job 'b' runs at 1 while job 'a', which comes first, is partly done"):
        check_interruptions(TWINS, A_FIRST, NESTED)


def test_lemma_5():
    """Lifetimes nest, and do not cross."""
    assert check_laminar(TWINS, NESTED) == "Lemma 5"
    with fails("Lemma 5", "job 'a' resumes at 1 before job 'b', which interrupted it, is done"):
        check_laminar(TWINS, CROSSED)


@pytest.mark.parametrize(
    ("pseudo", "reason"),
    [
        (slots(2), "part 1: job 'b' runs 0 times"),
        ((*slots(2, 4), Slot(1, 6)), "part 1: job 'b' runs 2 times"),
        (slots(2, 5), "part 1: job 'b' of size 2, released at 2, starts at 5"),
        (slots(2, 0), "part 1: job 'b' of size 2, released at 2, starts at 0"),
        (slots(2, 2), r"part 2: job 'a' and job 'b' share the slot \[2, 4\)"),
    ],
)
def test_lemma_6_parts_1_and_2(pseudo, reason):
    """Each job runs once, in an aligned slot of its own after its release."""
    rounded = jobs((2, 2), (2, 2))
    assert check_pseudo_schedule(rounded, slots(2, 4)) == "Lemma 6"
    with fails("Lemma 6", reason):
        check_pseudo_schedule(rounded, pseudo)


def test_lemma_6_part_3():
    """A volume of 11 in an interval of length 4 is allowed, and 12 is not."""
    rounded = jobs((0,) * 7, (4, 2, 2, 1, 1, 1, 1))
    assert check_pseudo_schedule(rounded, slots(0, 0, 2, 0, 1, 2, 4)) == "Lemma 6"
    with fails("Lemma 6", r"part 3: \[0, 4\) holds .*job 'g', a volume of 12, above 11"):
        check_pseudo_schedule(rounded, slots(0, 0, 2, 0, 1, 2, 3))
    assert volume_limit(3, 9) == 9 + 9 + 3 + 1


@pytest.mark.parametrize(
    ("second", "reason"),
    [
        ((0, 1, 2, 1, 3), r"job 'a' is drawn for alpha in \[1, 3\) of 2"),
        ((0, 1, 2, 1, 1), r"job 'a' is drawn for alpha in \[1, 1\) of 2"),
        ((0, 1, 2, 0, 1), "job 'a' is drawn twice at alpha 0/2"),
        ((0, 2, 3, 1, 2), "job 'a' costs 2 on average, but 1.5 in the LP"),
        ((0, 0, 1, 1, 2), r"job 'a' runs in \[0, 1\) for 2/2 of all alpha, but its mass .* 1/2"),
    ],
)
def test_lemma_7(second, reason):
    """The share of alpha that picks a cell is exactly the job's mass there, and costs as much."""
    rounded, fractional = jobs((0,), (1,)), halves((0, 0, 1, 1), (0, 1, 2, 1))
    first = Draw(0, 0, 1, 0, 1, 0, 1)
    assert check_average(rounded, fractional, [first, Draw(0, 1, 2, 1, 2, -1, 1)]) == "Lemma 7"
    with fails("Lemma 7", reason):
        check_average(rounded, fractional, [first, Draw(*second, -1, 1)])


def test_lemma_7_sees_a_slot_beyond_its_cell():
    """The masses agree, but the job lands later than any slot that the LP paid for."""
    rounded, fractional = jobs((0,), (1,)), halves((0, 0, 2, 2))
    assert check_average(rounded, fractional, [Draw(0, 0, 2, 0, 2, 0, 2)]) == "Lemma 7"
    with fails("Lemma 7", "job 'a' costs 3 on average, but 2 in the LP"):
        check_average(rounded, fractional, [Draw(0, 0, 2, 0, 2, 1, 2)])


UNDER_A = jobs((4, 3, 6), (4, 1, 1))


def fitted(*runs):
    return FittedSchedule(Fraction(3), tuple(Fitted(*run, "late") for run in runs))


@pytest.mark.parametrize(
    ("runs", "reason"),
    [
        ([(1, 14, 15), (0, 15, 19)], "does not run exactly the jobs"),
        ([(1, 14, 15), (0, 14, 18), (2, 23, 24)], "part 1: job 'a' starts at 14/3 and job 'b'"),
        ([(1, 14, 15), (0, 15, 18), (2, 23, 24)], "job 'a' .* part 1: its size is 4"),
        ([(1, 11, 12), (0, 15, 19), (2, 23, 24)], r"job 'b' .* maximal interval is \[4, 8\)"),
        ([(1, 14, 15), (0, 15, 19), (2, 24, 25)], r"job 'c' .* maximal interval is \[4, 8\)"),
        ([(1, 15, 16), (0, 16, 20), (2, 23, 24)], "job 'b' .* part 2: .* slot ended at 5"),
        ([(1, 14, 15), (0, 15, 19), (2, 20, 21)], "job 'c' .* part 3: .* slot started at 7"),
    ],
)
def test_lemma_8(runs, reason):
    """Overlap, a delayed early job and an advanced late job are each caught by one step."""
    pseudo = slots(4, 4, 7)
    assert check_fit(UNDER_A, pseudo, fitted((1, 14, 15), (0, 15, 19), (2, 21, 22))) == "Lemma 8"
    with fails("Lemma 8", reason):
        check_fit(UNDER_A, pseudo, fitted(*runs))


def test_a_job_released_with_its_maximal_interval_is_late():
    """So it may not start before its slot."""
    with fails("Lemma 8", "job 'b' .* part 3: .* slot started at 7"):
        check_fit(jobs((4, 4), (4, 1)), slots(4, 7), fitted((0, 15, 19), (1, 20, 21)))


def test_under_a_step_a_fitted_job_costs_its_whole_weight():
    """Shrinking scales times, and not the weight of a job that is late or left out."""
    rounded = jobs((0, 0, 0), (1, 1, 1), weight=(1, 2, 4), due=(1, 1, 1), is_step=True)
    assert fitted_cost(rounded, fitted((0, 2, 3), (1, 3, 4))) == 2 + 4


def test_lemma_9():
    """b is charged 1 for its size, 1 for its slot and 1 for being blocked, and no more."""
    passed = check_charges(BIG_AND_SMALL, slots(0, 1), fitted((0, 0, 2), (1, 11, 12)))
    assert passed == "Lemma 9 for one rounding"
    with fails("Lemma 9", "job 'b' costs 10/3 after FIT, above its charge of 3"):
        check_charges(BIG_AND_SMALL, slots(0, 1), fitted((0, 0, 2), (1, 12, 13)))


def test_lemma_9_on_average():
    """One outcome may pass the charge if another makes up for it, but all must be counted."""
    quick, slow = fitted((0, 0, 2), (1, 8, 9)), fitted((0, 0, 2), (1, 14, 15))
    assert check_expected_charges(BIG_AND_SMALL, SPLIT, [(1, quick), (1, slow)]) == "Lemma 9"
    with fails("Lemma 9", "job 'b' costs 4 after FIT, above its charge of 3"):
        check_expected_charges(BIG_AND_SMALL, SPLIT, [(1, slow), (1, slow)])
    with fails("Lemma 9", "chances add up to 1/2"):
        check_expected_charges(BIG_AND_SMALL, SPLIT, [(1, quick)])
    assert check_total(5, 5) == "Lemma 9 for one rounding"
    with fails("Lemma 9", "cost 6 after FIT, above 5"):
        check_total(6, 5)


def test_lemma_10_and_the_theorem():
    """A real job may not end after its place in FIT, nor the cost pass the ratio."""
    rounded, schedule = jobs((0,), (2,)), fitted((0, 0, 2))
    assert check_original_sizes(rounded, schedule, {0: 4}, 12) == "Lemma 10"
    with fails("Lemma 10", "job 'a' ends at 5/6 with its real size, after 2/3"):
        check_original_sizes(rounded, schedule, {0: 5}, 12)
    assert check_guarantee("Theorem 1", 10, 2, 5) == "Theorem 1"
    with fails("Theorem 1", "the cost 11 is above 2 times the lower bound 5"):
        check_guarantee("Theorem 1", 11, 2, 5)


def test_laminar_exchange():
    """The exchange loses no mass, and leaves no partial job interrupted."""
    rounded = jobs((0, 0), (1, 1), due=(9, 9), is_step=True, exchanges=True)
    broken = FractionalSchedule(3, (Piece(0, 0, 1, 1), Piece(1, 1, 2, 1), Piece(0, 2, 3, 1)))
    whole = FractionalSchedule(3, tuple(piece._replace(job=0) for piece in broken.pieces))
    assert check_exchange(rounded, broken, whole) == "laminar exchange"
    with fails("laminar exchange", "job 'a' of mass 2/3 resumes at 2"):
        check_exchange(rounded, broken, broken)
    with fails("laminar exchange", "late jobs rose from 1 to 4/3"):
        check_exchange(rounded, broken, FractionalSchedule(3, whole.pieces[:2]))

"""Dates, clock times and units."""

import io
from fractions import Fraction

import pytest

import minsum
from minsum import InputError

pytestmark = pytest.mark.usefixtures("flags")


def read(text, **options):
    return minsum.read(io.StringIO(text), **options)


def times(jobs):
    return [(job.release_date, job.duration, job.due_date) for job in jobs]


@pytest.mark.parametrize(
    "dates",
    [
        ("2024-02-28 08:00", "2024-02-28T09:30:00", "2024-03-01"),
        ("28/02/2024 8:00", "28/02/2024 9:30", "01/03/2024"),
        ("2/28/2024 8 AM", "2/28/2024 9:30 am", "3/1/2024 12:00 AM"),
        ("28.02.2024, 08:00", "28.02.2024, 09:30", "1.3.2024"),
        ("Wed, 28 Feb 2024 08:00", "February 28th, 2024 9:30", "1-Mar-2024"),
        ("2024-02-28T08:00Z", "2024-02-28 11:30+02:00", "2024-02-29T19:00-0500"),
    ],
)
def test_dates_in_any_common_spelling_give_the_same_jobs(dates):
    """Time counts from the earliest date, across a leap day and time zones."""
    jobs = read("r;p;d\n{};90 min;\n{};1:30;{}\n".format(*dates))
    assert times(jobs) == [(0, 90, None), (90, 90, 40 * 60)]
    assert jobs.clock.unit == "min"


@pytest.mark.parametrize(
    "cell",
    [
        "1:30",
        "01:30:00",
        "90min",
        "1.5 hours",
        "1,5 h",
        "1h30",
        "1 h 30 min",
        "PT1H30M",
        "0 days 01:30:00",
    ],
)
def test_lengths_in_any_common_spelling(cell):
    """An hour and a half is the same however it is typed."""
    assert times(read(f"name;p\na;{cell}\n", unit="s")) == [(0, 5400, None)]


def test_units_in_headers_are_converted():
    """Durations in minutes must not be compared with due dates in hours as they stand."""
    table = "duration_min,Due (hours)\n30,1.5\n"
    assert times(read(table)) == [(0, 30, 90)]
    assert times(read(table, unit="h")) == [(0, Fraction(1, 2), Fraction(3, 2))]


@pytest.mark.parametrize(
    ("table", "message", "options", "expected"),
    [
        (
            "r,p\n01/02/2024,1 day\n02/02/2024,1 day\n",
            "row 2, .* pass --date-order dmy or --date-order mdy",
            {"date_order": "mdy"},
            (31, 1, None),
        ),
        ("r,p\n2024-03-01,2\n2024-03-02,2\n", "has no unit.* --unit", {"unit": "h"}, (24, 2, None)),
        ("r,p\n5,2 h\n", "'5' has no unit", {"unit": "min"}, (5, 120, None)),
        ("p,d\n1 h,17:00\n", "needs a time to count from.* --start", {"start": "8:00"}, (0, 1, 9)),
        (
            "r,p (h),d\n2024-03-02,1,30\n",
            "'30' is not a date.* --start and --unit",
            {"start": "2024-03-03", "unit": "h"},
            (0, 1, 54),
        ),
    ],
)
def test_what_is_unclear_is_refused_until_an_option_settles_it(table, message, options, expected):
    """Neither day and month, nor a unit, nor the start of time is ever guessed."""
    with pytest.raises(InputError, match=message):
        read(table)
    assert times(read(table, **options))[-1] == expected


@pytest.mark.parametrize(
    ("table", "message"),
    [
        ("r,p\n2023-02-29,1h\n", "row 2, column 'r': .* is not a day in the calendar"),
        ("r,p\n13/01/2024,1h\n01/13/2024,1h\n", "differ in the order of day and month"),
        ("r,p,d\n2024-03-01 08:00,1h,17:00\n", "is a clock time, and another time is a date"),
        (
            "r,p\n2024-03-01 08:00Z,1h\n2024-03-01 08:00,1h\n",
            "another time is a date with a time zone",
        ),
        ("p (min)\n1:30\n", "could be hours and minutes, or minutes and seconds"),
        ("p (h),d (months)\n1,2\n", "is in months, which cannot be converted to h"),
        ("r,p\n45352.5,90 min\n", "looks like a spreadsheet's day"),
        ("p\n2024-03-01\n", "is not a finite number, nor a time such as 90 min"),
    ],
)
def test_times_that_do_not_fit_together_are_refused(table, message):
    """A mixture that has no single meaning names its cell."""
    with pytest.raises(InputError, match=message):
        read(table)


def test_a_due_date_before_every_release_moves_time_zero():
    """A job that is already overdue is late by the full time, not refused as negative."""
    jobs = read("r,p,d\n2024-03-02,1 day,2024-03-01\n")
    assert times(jobs) == [(1, 1, 0)]
    assert "count in days from 2024-03-01 00:00" in jobs.notes[1]


def test_a_night_shift_in_clock_times_is_warned_of():
    """Due at 02:00 after a release at 22:00 is more likely tomorrow than overdue."""
    assert "before the release in row 2" in read("r,p,d\n22:00,1h,02:00\n").warnings[0]
    assert times(read("r,p,d\n22:00,1h,26:00\n")) == [(0, 1, 4)]

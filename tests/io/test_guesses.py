"""A header is a guess until the cells agree."""

import datetime as dt
import re
from fractions import Fraction

import pytest

from minsum import InputError, read
from typed_in import column, from_text, warned, workbook

pytestmark = pytest.mark.usefixtures("flags")

DURATIONS = {
    "a vague header that fits": ("job,size\na,3\n", [3]),
    "a length in millimetres": ("job,Length [mm],Cutting time (min)\na,900,7\n", [7]),
    "a length in metres": ("job,length_m,hours\na,12,2\n", [2]),
    "words under a vague header": ("job,work,hours\na,paint,2\n", [2]),
    "a page's size in bytes": ("page,size (bytes)\nx,512\n", [512]),
    "per piece": ("job,Qty,Run time (s/pc)\na,20,3\nb,4,1.5\n", [60, 6]),
    "per piece, in words": ("job,pieces,minutes each\na,20,3\n", [60]),
    "per piece, by its name": ("job,Order quantity,cycle_time\na,20,3\n", [60]),
    "per piece, under the header": ("job,qty,duration\n,pcs,min/pc\na,20,3\n", [60]),
    "per piece, by its unit alone": ("job,qty,min/pc\na,20,3\n", [60]),
    "per piece, with spaces": ("job,Std hours per piece,Qty\na,2,10\n", [20]),
    "per batch": ("job,batches,duration (h per batch)\na,3,2\n", [6]),
    "no rate": ("job,Duration (plan/actual)\na,2\n", [2]),
    "minutes are no minimum": ("duration,unit\n5,min\n3,min\n3,min\n", [5, 3, 3]),
    "per job": ("job,qty,time per job\na,3,2\n", [2]),
    "a column of units": ("job,duration,UoM\na,1,days\nb,6,hours\n", [1440, 360]),
    "units of the quantity": ("job,duration,qty,unit\na,5,2,m\nb,6,1,m\n", [5, 6]),
    "hours point minutes": ("job,duration (h.mm)\na,1.30\nb,0.45\n", [90, 45]),
    "minutes and seconds": ("job,duration (mm:ss)\na,1:30\n", [Fraction(3, 2)]),
    "squeue": ("JOBID PARTITION NAME TIME\n7 cpu x 2:30\n8 cpu y 0:15\n", [2.5, 0.25]),
    "Slurm's days": ("job,runtime\na,2-00:00:30\nb,10:00\nc,01:30.000\n", [2880.5, 10, 1.5]),
    "MS Project": ("Task Name,Duration\na,1 hr?\nb,2 ehrs\n", [1, 2]),
}


@pytest.mark.parametrize("case", DURATIONS)
def test_the_duration_is_what_the_table_means(case):
    """What stands in brackets, beside a number or under a header changes that number."""
    text, expected = DURATIONS[case]
    jobs = from_text(text)
    assert column(jobs) == expected
    assert not jobs.warnings


@pytest.mark.parametrize(
    ("text", "message", "way_out", "expected"),
    [
        ("job,Length (cm)\na,5\n", r"'Length \(cm\)' is in cm", "Length (cm)", 5),
        ("job,Length (m)\na,5\n", "is in m", "Length (min)", 5),
        ("job,Length,Width\na,5,3\n", "'Length' stands beside 'Width'", "Length", 5),
        ("job,size,time\na,9,5\n", "'size' and 'time' could both be", "time", 5),
        ("job,length,Oven (min)\na,9,5\n", "could both be the duration", "Oven (min)", 5),
        ("id,time,ms\na,1700000000123,5\n", "'time' holds timestamps", "ms", 5),
        ("id,time,took\na,2025-01-01 08:00,5 s\n", "holds dates.*'took' could be it", "took", 5),
        ("job,n,time (min/pc)\na,3,5\n", r"a time per piece.*HEADER\*", "n*time (min/pc)", 15),
        ("job,qty,rate (pcs/h)\na,50,25\n", "no column of durations", "qty/rate", 2),
        ("job,hours,minutes\na,1,5\n", "or add them with", "hours+minutes", 65),
    ],
)
def test_a_guess_that_the_cells_do_not_bear_out_is_refused(text, message, way_out, expected):
    """The message names the candidates, and pointing to one works."""
    with pytest.raises(InputError, match=message):
        from_text(text)
    assert column(from_text(text, columns={"duration": way_out})) == [expected]


@pytest.mark.parametrize(
    ("text", "weight", "warning"),
    [
        ("p,Weight (lbs)\n1,80\n", 1, "is in lbs, so it is not taken for the weight"),
        ("p,weight_kg\n1,80\n", 1, "is in kg"),
        ("p,Weight (1 = most urgent)\n1,3\n", 1, "is a rank.* --map weight=3:1"),
        ("p,Importance (5=highest)\n1,3\n", 3, "^$"),
        ("p (min),d (min),Late fee (€/h)\n1,1,30\n", 0.5, "^$"),
        ("p (h),d (h),penalty per day\n1,1,48\n", 2, "^$"),
        ("p (h),d (h),penalty/day\n1,1,48\n", 2, "^$"),
        ("p,d,penalty per day\n1,1,48\n", 48, "is per days, and taken as it is.* --unit"),
        ("p (h),d (h),Daily penalty\n1,1,48\n", 2, "^$"),
        ("p,Height,Weight\n1,1,48\n", 48, "if it is a mass"),
        ("p,d,Cost of delay\n1,1,7\n", 7, "^$"),
        ("p,d,Vertragsstrafe (Gewicht),Urgency\n1,1,7,2\n", 1, "--column weight=Urgency"),
    ],
)
def test_a_weight_says_how_much_a_job_matters_per_unit_of_time(text, weight, warning):
    """Kilograms and ranks are no weights, and a fee per day is not one per hour."""
    jobs = from_text(text)
    assert column(jobs, "weight") == [weight]
    assert re.search(warning, warned(jobs))


@pytest.mark.parametrize(
    ("text", "options", "due"),
    [
        ("r,p (h),d\n20270104,1,20270106\n", {}, 48),
        ("r,p (h),d\n202701040800,1,202701041130\n", {}, 3.5),
        ("p (h);due\n1;05.01.\n", {"start": "2026-12-30"}, 144),
        ("p (h),due\n1,01/15\n", {"start": "2027-01-14"}, 24),
        ("r (UTC),p (h),d (EST)\n2027-01-04 12:00,1,2027-01-04 09:00\n", {}, 2),
        ("r_utc,p (h),d (Asia/Tokyo)\n2027-01-04 00:00,1,2027-01-04 12:00\n", {}, 3),
        ("r,p (h),d\n2027-07-04 08:00 PDT,1,2027-07-04 12:00 EDT\n", {}, 1),
        ("r,p (h),d\n2027-03-28 00:00,1,2027-03-28 06:00\n", {"timezone": "Europe/Rome"}, 5),
        ("r,p (h),d\n2027-07-04 08:00Z,1,2027-07-04 12:00 BST\n", {"timezone": "Europe/London"}, 3),
        ("r,p (h),d\n46400.3333333333,1,46401.5\n", {}, 28),
        ("r (dd/mm/yyyy),p (h),d\n01/02/2027,1,02/02/2027\n", {}, 24),
        ("hours,due (days)\n1,2\n", {}, 48),
        ("p,p unit,d,due unit\n1,h,2,days\n", {}, 48),
    ],
)
def test_a_due_date_is_what_the_table_means(text, options, due):
    """Dates that look like numbers, zones and units all move the due date."""
    assert column(from_text(text, **options), "due_date") == [due]


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("p (h),due\n1,20270106\n", "needs a time to count from.* --start"),
        ("p;due\n1;07.11\n", "days without a year, such as '07.11'.* --start"),
        ("p,due\n1,14/02\n", "days without a year"),
        ("r,p\n2027-01-04 08:00 IST,1h\n", "'IST' stands for several time zones.* --timezone"),
        ("r,p,d\n2027-01-04 08:00Z,1h,2027-01-05\n", "with a time zone.* --timezone"),
    ],
)
def test_a_date_that_is_not_whole_is_refused(text, message):
    """No year and no zone is assumed."""
    with pytest.raises(InputError, match=message):
        from_text(text)


@pytest.mark.parametrize(
    ("text", "options", "warning"),
    [
        ("p;due\n1;14.11\n2;21.11\n", {}, "if it is a day and a month"),
        ("p,due\n1,270106\n", {}, "far beyond all the work"),
        ("p (h),r\n1,1800000000\n", {}, "if they are seconds since 1970"),
        ("job,p,unit\na,1,h\nb,1,fortnight\n", {}, "may hold units of time"),
        ("job,p,pages\na,1,12\nb,2,12\n", {}, "holds numbers of pages"),
        ("p,family\n1,Red\n2,red\n", {}, "are read as two families"),
        ("p,due\n1,0930\n", {}, "write 09:30"),
        ("job,duration\na,5:10\nb,1:02:03\n", {}, r"read as hours and minutes.*\(mm:ss\)"),
        ("job,time\na,08:15\nb,09:40\n", {}, "looks like times of day"),
        ("p (oriau),d (dyddiau)\n1,2\n", {}, "'oriau' in .* is not a known unit"),
        ("r (UTC),p,d\n2027-01-04 08:00,1h,2027-01-05 08:00\n", {}, "'d' is taken to be in UTC"),
        ("r,p,d\n2027-01-04 08:00,1h,2027-01-04\n", {}, "--due-time 24:00"),
        ("r,p\n2027-01-04,1h\n", {"start": "2027-01-06"}, "--now 2027-01-06"),
        ("r,p\n2027-10-31 02:30,1h\n", {"timezone": "Europe/Rome"}, "comes twice"),
        ("Task,Duration,Finish\na,1 day,\nb,4 hrs,\n", {}, "a day is read as 24 hours"),
    ],
)
def test_a_time_that_may_mean_something_else_is_warned_of(text, options, warning):
    """The reading stays as it is documented, but the doubt is part of the result."""
    assert re.search(warning, warned(from_text(text, **options)))


def test_the_user_can_give_a_column_its_unit():
    """That settles a unit in an unknown language."""
    jobs = from_text("p_oriau,d_dyddiau\n1,2\n", columns={"p": "p_oriau (h)", "d": "d_dyddiau (d)"})
    assert (column(jobs, "due_date"), jobs.warnings) == ([48], ())


def test_a_number_format_is_part_of_the_cell(tmp_path):
    """What the sheet shows beside a number counts as if it were typed."""
    rows = [
        ["job", "duration", "due", "weight"],
        ["a", (90, '0 "min"'), (1.5, r"0.0\ \d"), (70, '0" kg"')],
        ["b", (2, '0.0" h"'), (2, r"0.0\ \d"), (20, '0" kg"')],
    ]
    jobs = read(workbook(tmp_path / "a.xlsx", Plan=rows))
    assert [(j.duration, j.due_date, j.weight) for j in jobs] == [(90, 2160, 1), (120, 2880, 1)]
    assert "is in kg" in warned(jobs)


def test_a_length_that_its_format_shows_as_a_time_of_day(tmp_path):
    """Fifty hours in the format h:mm are stored as a date in 1900."""
    rows = [["duration"], [(50 / 24, "h:mm")], [(dt.time(0, 20), "h:mm")], [(70, "hh:mm:ss")]]
    assert column(read(workbook(tmp_path / "a.xlsx", Plan=rows))) == [3000, 20, 70 * 1440]


def test_dates_are_shown_in_the_offset_of_their_time():
    """After the clocks change, a time must not be an hour off the wall clock."""
    text = "r,p\n2027-10-30 22:00+02:00,1h\n2027-10-31 09:00+01:00,1h\n"
    assert from_text(text).clock.show_time(12) == "2027-10-31 09:00+01:00"
    assert from_text(text, timezone="Europe/Rome").clock.show_time(6) == "2027-10-31 03:00+01:00"

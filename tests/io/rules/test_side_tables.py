"""Setups and breaks, as files, sheets and Python values."""

import datetime as dt
import io

import openpyxl
import pytest

import minsum
from minsum import InputError

JOBS = [
    {"name": "a", "duration (min)": 30, "family": "red"},
    {"name": "b", "duration (min)": 20, "family": "blue"},
]
DATED = [job | {"release": "2027-01-11 08:00"} for job in JOBS]
SETUPS = {("red", "blue"): 30, ("blue", "red"): 15}
DAY = 1440


def source(value):
    return io.StringIO(value) if isinstance(value, str) else value


def with_setups(setups, jobs=JOBS, **options):
    return minsum.read(jobs, setups=source(setups), **options)


def workbook(**sheets):
    book, content = openpyxl.Workbook(), io.BytesIO()
    book.remove(book.active)
    for title, rows in sheets.items():
        sheet = book.create_sheet(title)
        for row in rows:
            sheet.append(row)
    book.save(content)
    return content.getvalue()


@pytest.mark.parametrize(
    "setups",
    [
        ",red,blue\nred,0,30\nblue,15,0\n",
        "from/to (h);blue;red\nred;0,5;-\nblue;;0,25\n",
        "min,Red,BLUE,green\nRED,x,30,?\nblue,15,x,?\ngreen,?,?,x\n",
        "Changeover times in seconds\n\n,,To,\n,,red,blue\nFrom,red,,1800\n,blue,900,\n",
        "red,blue\nred,0,0:30\nblue,15 min,0\n",
        "from,to,time\nred,blue,30\nblue,red,15\n",
        "Time (h),To family,From family,remark\n0.5,blue,red,wash\n0.25,red,blue,\n",
        "old,new,minutes\nred,blue,30\nblue,red,15\n",
        "from,to,time\n,,(h)\nred,Blue,0.5\nblue,red,0.25\nTotal,,0.75\n",
        "from,to,time,unit\nred,blue,0.5,h\nblue,red,15,min\n",
        "blue,red,from\nh,h,\n0.5,0,red\n0,0.25,blue\n",
        "red,blue,30\nblue,red,15\n",
        "from/to red blue\nred 0 30\nblue 15 0\n",
        '{"red": {"blue": 30}, "blue": {"red": 15}}',
        '[{"from": "red", "to": "blue", "time": 30}, {"from": "blue", "to": "red", "time": 15}]',
        SETUPS,
        {"red": {"blue": dt.timedelta(minutes=30)}, "blue": {"red": "15 min"}},
        [("red", "blue", 30), ("blue", "red", 15)],
        [["", "red", "blue"], ["red", 0, 30], ["blue", 15, 0]],
    ],
)
def test_setups_come_in_many_shapes(setups):
    """Rows are from and columns to. Families that no job has are not looked at."""
    jobs = with_setups(setups)
    assert (jobs.setups, jobs.warnings) == (SETUPS, ())


def test_setups_may_be_a_data_frame():
    """Its index names the rows, even where families are numbers."""
    pandas = pytest.importorskip("pandas")
    frame = pandas.DataFrame([[0, 30], [15, 0]], index=[1, 2], columns=[1, 2])
    jobs = [{"duration": 1}, {"duration": 2}]
    assert with_setups(frame, jobs).setups == {("1", "2"): 30, ("2", "1"): 15}
    assert with_setups(frame.stack(), jobs).setups == {("1", "2"): 30, ("2", "1"): 15}


def test_the_first_job_s_setup_comes_from_the_start_row_or_the_current_family():
    """With neither it is 0."""
    table = ",red,blue\nred,0,30\nblue,15,0\n"

    def first_start(setups, **options):
        jobs = with_setups(setups, **options)
        return minsum.audit(jobs, ["b", "a"], check_only=True).schedule[0].start

    assert first_start(table) == 0
    assert first_start(table + "Start,4,5\n") == 5
    assert first_start(table + "start,4,5\n", current_family="Red") == 30
    assert first_start(table + "start,4,5\n", current_family="blue") == 0
    assert first_start(table + "green,7,8\n", current_family="green") == 8


@pytest.mark.parametrize(
    ("setups", "words"),
    [
        (",red,blue\nred,0,\nblue,15,0\n", "row 2, column 'blue'.*from 'red' to 'blue'.*leave out"),
        (",red,bleu\nred,0,30\nbleu,15,0\n", r"'blue' is not in the table \(is it 'bleu'\?\)"),
        ("from,to,time\nred,blue,30\n", "no changeover from 'blue' to 'red'.*'family': ''"),
        (",red,blue\nred,0,30\nblue,15,0\nstart,5,\n", "from the start to 'blue'"),
        (",red,blue\nred,0,soon\nblue,15,0\n", "row 2, column 'blue': 'soon' is not a"),
        (",red,blue\nred,0,30\nblue,-15,0\n", "row 3, column 'red': '-15' is negative"),
        (",red,blue\nred,0,3,5\nblue,15,0\n", "row 2: it has more cells"),
        ("from,to,time\nred,blue,30\nblue,red,1\nred,blue,31\n", "row 4.*two different times"),
        ("from,to,time\nred,blue,30\n,red,15\n", "row 3.*from which family"),
        (",red,navy\nred,0,30\nnavy,15,0\n", "also names 'navy', which no job has"),
        ("0,30\n15,0\n", "names none of the jobs' families"),
        ("", "empty"),
    ],
)
def test_bad_setups_are_refused_with_their_place(setups, words):
    """A missing changeover is never taken as 0."""
    with pytest.raises(InputError, match=words):
        with_setups(setups)


@pytest.mark.parametrize(
    ("setups", "options", "words"),
    [
        (",red,blue\nred,5,30\nblue,15,0\n", {}, "from 'red' to itself is ignored"),
        (",red,blue\nred,0,30\nblue,15,0\nidle,5,5\n", {}, "'idle' is no family"),
        ("to/from,red,blue\nred,0,30\nblue,15,0\n", {}, "rows are read as from"),
        ("(TMU),red,blue\nred,0,30\nblue,15,0\n", {}, "not a unit"),
        (None, {"current_family": "red"}, "changes nothing"),
    ],
)
def test_what_is_not_heeded_is_warned_of(setups, options, words):
    """Its author expected it to have an effect."""
    assert words in with_setups(setups, **options).warnings[0]


@pytest.mark.parametrize(
    ("breaks", "meant"),
    [
        ("start,end\n2027-01-11 10:00,2027-01-11 10:15\n", [(120, 135)]),
        ("Why;Until;From\nservice;11.01.2027 10:15;11.01.2027 10:00\n", [(120, 135)]),
        ("2027-01-11 10:00,2027-01-11 10:15\n", [(120, 135)]),
        ("date,from,to\n2027-01-11,10:00,10:15\n2027-01-12,,\n", [(120, 135), (960, 960 + DAY)]),
        ("date,from,to\n2027-01-11,23:00,01:00\n", [(900, 1020)]),
        ("start,duration (h)\n2027-01-11 10:00,0.25\n", [(120, 135)]),
        ("2027-01-12\n", [(960, 960 + DAY)]),
        ("Closed in 2027\n\nHoliday,Date\nNew Year,2027-01-01\nFair,2027-01-12\n", [(960, 2400)]),
        ("start,end\n2027-01-12,2027-01-13\n", [(960, 960 + 2 * DAY)]),
        ("start,end\n2027-01-10 10:00,2027-01-11 09:00\n", [(0, 60)]),
        ("start,end\n", []),
        ([], []),
        ([(dt.datetime(2027, 1, 12), dt.datetime(2027, 1, 12))], [(960, 2400)]),
        (
            [dt.date(2027, 1, 12), ("2027-01-11 09:00", "2027-01-11 10:00")],
            [(60, 120), (960, 2400)],
        ),
        ([(dt.datetime(2027, 1, 11, 22), dt.datetime(2027, 1, 12))], [(840, 960)]),
    ],
)
def test_breaks_come_in_many_shapes(breaks, meant):
    """A whole date is that day, also as an end, and what lies before time 0 is cut off."""
    assert list(minsum.read(DATED, breaks=source(breaks), date_order="dmy").breaks) == meant


def test_a_column_of_dates_that_is_not_understood_is_warned_of():
    """A week's closure would otherwise shrink to its first day."""
    jobs = minsum.read(DATED, breaks=source("start,back on\n2027-01-12,2027-01-19\n"))
    assert "'back on' is ignored" in jobs.warnings[0]


def test_numbers_for_breaks_count_as_the_jobs_do():
    """That is from the start that was given, or from a time 0 that an overdue job has moved."""
    assert minsum.read(JOBS, breaks=[(5, 7.5)]).breaks == ((5, 7.5),)
    assert minsum.read(JOBS, breaks=source("start (h),end (h)\n1,2\n")).breaks == ((60, 120),)
    assert minsum.read(DATED, breaks=[(5, 7)], start="2027-01-11 09:00").breaks == ((65, 67),)
    assert minsum.read([{"duration": 1, "due": -3}], breaks=[(5, 7)]).breaks == ((8, 10),)


@pytest.mark.parametrize(
    ("breaks", "words"),
    [
        ("start,end\n2027-01-12 10:00,2027-01-12 09:00\n", "row 2.*after the break's end"),
        ("start,end\n2027-01-12 10:00,\n", "row 2.*has no end"),
        ("start,end\n2027-01-12,\n,2027-01-13\n", "row 3.*empty"),
        ("start,end\n2027-01-12,\nsoon,later\n", "row 3.*'soon'"),
        ("start,end\n5,7\n", "is not a date"),
        ("start,end\n12:00,12:30\n", "every day.*hours"),
        ("lunch\n", "no times"),
    ],
)
def test_bad_breaks_are_refused_with_their_place(breaks, words):
    """No row is skipped, since work would be planned into it."""
    with pytest.raises(InputError, match=words):
        minsum.read(DATED, breaks=source(breaks))


def test_setups_and_breaks_may_be_further_sheets():
    """Setups that are given replace the sheet, and breaks add to it."""
    book = workbook(
        Holidays=[["start", "duration"], [3, 4]],
        Orders=[list(JOBS[0]), *(list(job.values()) for job in JOBS)],
        Changeovers=[[None, "red", "blue"], ["red", 0, 30], ["blue", 15, 0]],
    )
    jobs = minsum.read(book)
    assert (jobs.setups, jobs.breaks, jobs.warnings) == (SETUPS, ((3, 7),), ())
    assert minsum.read(JOBS, setups=book).setups == SETUPS
    other = minsum.read(book, setups=dict.fromkeys(SETUPS, 1), breaks=[(9, 10)])
    assert (set(other.setups.values()), other.breaks) == ({1}, ((3, 7), (9, 10)))
    assert "Changeovers" in other.warnings[0]
    assert "Changeovers" in " ".join(minsum.augment(book).instance.warnings)


def test_broadcast_refuses_the_rules():
    """It would otherwise plan as if they had not been given."""
    pages = [{"duration": 1, "page": "p", "release": "2027-01-11 08:00"}]
    given = {"hours": "Mon 08:00-12:00", "now": 1, "breaks": ["2027-01-12"], "current_family": "a"}
    book = workbook(Jobs=[["duration", "page"], [1, "p"]], Breaks=[["start", "end"], [0, 1]])
    assert "'Breaks' states a rule" in minsum.solve(book, workers=1).instance.warnings[0]
    for options in ({name: value} for name, value in given.items()):
        with pytest.raises(InputError, match="broadcast"):
            minsum.solve(minsum.read(pages, unit="min", **options))

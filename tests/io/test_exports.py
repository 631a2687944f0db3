"""Tables as particular programs and people write them."""

import re
from fractions import Fraction

import pytest

import minsum
from minsum import InputError
from minsum.io.clock import Clock, LoadedInstance
from minsum.io.one_file import dump_instance
from typed_in import column, from_text, warned

pytestmark = pytest.mark.usefixtures("flags")

SACCT = """\
     JobID  JobName Partition    Elapsed
---------- -------- --------- ----------
55            train       gpu   01:00:00
55.batch      batch             01:00:00
56            train       gpu   00:30:00
"""
DURATIONS = {
    "sacct, with empty cells and repeated names": (SACCT, [60, 30]),
    "psql": (" job | duration\n-----+---------\n a   |        2\n(1 row)\n", [2]),
    "MySQL": ("+---+---+\n| job | p |\n+---+---+\n| a | 2 |\n+---+---+\n1 row in set\n", [2]),
    "per piece, in a column of units": ("job,qty,duration,unit\na,10,3,min/pc\n", [30]),
    "per hundred": ("job,qty,run time (min per 100 pcs)\na,250,2\n", [5]),
    "a spreadsheet's subtotals": (
        "customer,job,duration\nX,a,2\nX,b,3\nX Total,,5\nY,c,4\nY Total,,4\nGrand Total,,9\n",
        [2, 3, 4],
    ),
    "a total of unrounded times": ("job,duration\na,10\nb,10\nc,10\nTotal,31\n", [10, 10, 10]),
    "a nameless job that equals the others": ("job,duration\na,2\n,3\nc,1\n", [2, 3, 1]),
    "a burst beside a quantum": ("job,burst,time quantum\na,3,2\n", [3]),
    "a time beside a delivery": ("job,time,delivery time\na,3,20\n", [3]),
    "a size in an unknown unit": ("job,size (story points)\na,3\n", [3]),
}


@pytest.mark.parametrize("case", DURATIONS)
def test_durations(case):
    """Each table gives its jobs, and no others."""
    text, durations = DURATIONS[case]
    assert column(from_text(text)) == durations


DATED = "job,duration (h),release,due{}\na,2,2027-01-04 08:00,{}\n"
WARNINGS = {
    "job,duration,weight,weight unit\na,1,3,kg\n": "'weight' is in kg",
    "job,duration,Weight (stone)\na,1,3\n": "if it is a mass",
    "job,length (furlongs)\na,3\n": "though it is in furlongs",
    "job,duration,Importance (1 = viktigast)\na,1,3\n": "may be a rank",
    "job,duration,start\na,1,3\n": "'start' holds times",
    "job,p,release (Oslo),due (Lima)\na,1 h,08:00,12:00\n": "names a time zone",
    "job,duration,qty,per\na,3,10,piece\n": "if times are per piece",
    "job,duration,Ship\na,2,Monday\nb,3,Fri\n": "days of the week",
    "job,duration,days left\na,2,1\n": "'days left' holds times",
    "job,duration,Föregångare\na,2,\nb,3,a\nc,1,a; b\n": "names other jobs",
    "job,duration,due\na,2,5\nb,3,-1\n": "if it stands for none",
    DATED.format("", "1900-01-01"): "if it stands for none",
    DATED.format(",TZ", "2027-01-04 12:00,Asia/Tokyo"): "holds time zones",
    "job,duration,Order status\na,2,Done\nb,3,open\n": "says 'done' of some jobs",
    "job,duration\nAllt,9\na,2\nb,3\nc,4\n": "row 2 is read as a job, though it is the sum",
    "job,duration\na,2\nb,3\nDel A,5\nc,4\nd,7\nDel B,11\n": "row 7 is read as a job, though",
}


@pytest.mark.parametrize("text", WARNINGS)
def test_a_doubt_is_told(text):
    """What may change the answer is not passed over quietly."""
    assert WARNINGS[text] in warned(from_text(text))


@pytest.mark.parametrize(
    "text",
    [
        "job,duration,order no\na,3,20240101\n",
        "job,duration (est.),due (optional)\na,3,5\n",
        "job,Burst time (units),Weight (wj)\na,3,5\n",
        "job,duration,Importance (1 = lowest)\na,3,5\n",
        "job,Time (t)\na,3\n",
        "job,length (pj)\na,3\n",
        "job,duration,due\na,3,-2\nb,3,-1\n",
        "job,duration,zone\na,3,east\n",
        "job,duration,status\na,3,completed\nb,3,cancelled\n",
        "job,duration,customer\na,3,a\nb,3,b\n",
    ],
)
def test_an_ordinary_table_has_no_warning(text):
    """Needless warnings would teach people to skip them, and would stop `--strict`."""
    assert set(column(from_text(text, strict=True))) == {3}


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("job,length,unit\na,100,mm\n", "'length' is in mm"),
        ("job,qty,duration,unit\na,9,3,min/pc\nb,9,3,h\n", "nor all times per piece"),
    ],
)
def test_a_column_of_units_can_refute_a_header(text, cause):
    """It counts as much as a remark in brackets."""
    with pytest.raises(InputError, match=cause):
        from_text(text)


def test_the_advice_for_a_speed_works():
    """Pieces an hour divide the quantity."""
    text = "job,qty,run (pcs/h)\na,50,100\n"
    with pytest.raises(InputError) as error:
        from_text(text)
    advice = re.search('--column "duration=(.*)"', str(error.value))[1]
    assert column(from_text(text, columns={"duration": advice})) == [Fraction(1, 2)]


def test_a_date_and_a_time_under_one_header():
    """They may share their row with the units of other columns."""
    text = "job,duration,Due,\n,h,Date,Time\na,1,2027-01-04,12:00\n"
    assert column(from_text(text, start="2027-01-04"), "due_date") == [12]


def test_a_textbook_s_predecessors():
    """Their header is known, and a name may be in another letter case."""
    jobs = from_text("job,duration,Immediate predecessors\nA,2,-\nB,3,a\n")
    assert column(jobs, "after") == [(), ("A",)]


def test_bad_hours_are_not_blamed_on_a_cell():
    """They used to be parsed when the first due date needed them."""
    with pytest.raises(InputError, match=r"^--hours"):
        from_text(DATED.format("", "2027-01-05"), hours="always")


def test_a_schedule_s_days_are_not_dropped(tmp_path):
    """Times of day on several days are warned of, or refused with a way to join them."""
    path = tmp_path / "plan.csv"
    path.write_text("job,Date,From\na,2027-01-04,08:00\nb,2027-01-05,10:00\n")
    jobs = "job,duration (h),release\na,2,{0}08:00\nb,1,{0}08:00\n"
    assert "several days" in warned(minsum.audit(from_text(jobs.format("")), path, check_only=True))
    with pytest.raises(InputError, match=r"start=DATES\+From"):
        minsum.audit(from_text(jobs.format("2027-01-04 ")), path, check_only=True)


def test_words_beside_an_order_of_names(tmp_path):
    """A first row with "day" is no row of units, and letters may be positions."""
    jobs, path = from_text("job,duration\na,2\nb,1\n"), tmp_path / "plan.csv"
    path.write_text("job,crew\na,day\nb,night\n")
    assert minsum.audit(jobs, path, check_only=True).feasible
    path.write_text("job,Run order\na,B\nb,A\n")
    with pytest.raises(InputError, match="which an order of names would leave out"):
        minsum.audit(jobs, path, check_only=True)


def test_completion_never_counts_from_a_due_date_that_has_passed():
    """The cost would be too large by that much for each job."""
    text = "job,duration,due\na,2,-3\n"
    assert "completion" not in minsum.audit(from_text(text), ["a"], check_only=True).costs
    with pytest.raises(InputError, match="--column due="):
        minsum.solve(from_text(text), objective="completion")
    advised = from_text(text, columns={"due": ""})
    assert minsum.audit(advised, ["a"], objective="completion", check_only=True).cost == 2


def test_the_one_file_form_keeps_an_objective():
    """A PyJobShop problem states one."""
    job = minsum.Job(name="a", duration=5, due_date=1)
    stored = dump_instance(LoadedInstance([job], Clock(), {}, objective="throughput"))
    assert minsum.audit(from_text(stored), ["a"], check_only=True).cost == 1

"""Working hours: how they are written, and the breaks that they become."""

import datetime as dt
from itertools import permutations

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import minsum
from minsum import InputError
from minsum.io.rules.hours import hours_in

OFFICE = "Mon-Fri 08:00-12:00,12:30-16:30"
MONDAY = "2027-01-11 08:00"


def read(*jobs, release=MONDAY, **options):
    rows = [{"release": release, "duration": 60} | job for job in jobs or [{}]]
    return minsum.read(rows, unit="min", **options)


def end_of(minutes, release, hours, **options):
    jobs = read({"duration": minutes}, release=release, hours=hours, **options)
    return jobs.clock.show_time(minsum.audit(jobs, ["1"], check_only=True).schedule[0].end)


@pytest.mark.parametrize(
    "text",
    [
        "mon-fri 8:00-12:00, 12:30-16:30",
        "Monday to Friday: 8am-12pm and 12:30pm-4:30pm",
        "Mon,Tue,Wed-Fri 12:30-16:30,08:00-12:00",
        "weekdays 08.00\N{EN DASH}12.00 12.30\N{EN DASH}16.30",
        "Mo-Fr 8-12; Mo-Fr 12h30-16h30;",
        "Mon-Wed 08:00-12:00,12:30-16:30, Thurs-Fri 08:00-12:00,12:30-16:30",
    ],
)
def test_hours_may_be_spelled_in_many_ways(text):
    """Each of these is the same week."""
    assert hours_in(text) == hours_in(OFFICE)


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("", "no hours"),
        ("Mon-Fry 08:00-16:00", "'fry' is not a day"),
        ("Mon-Fri 08:00", "neither days nor a shift"),
        ("Mon-Fri 08:00-25:00", "no clock shows"),
        ("Mon-Fri 08:00-12:75", "neither days nor a shift"),
        ("Mon-Fri 9-5", "05:00 or 17:00"),
        ("Mon-Fri 8:00-12:00,1:00-5:00", "01:00 or 13:00"),
        ("08:00-16:00 Mon-Fri", "days before their times"),
    ],
)
def test_unclear_hours_are_refused(text, words):
    """None is guessed at, and the message names the option."""
    with pytest.raises(InputError, match=f"hours.*{words}"):
        read(hours=text)


@pytest.mark.parametrize(
    ("minutes", "release", "hours", "end"),
    [
        (300, MONDAY, OFFICE, "2027-01-11 13:30"),
        (60, "2027-01-15 16:00", OFFICE, "2027-01-18 08:30"),
        (60, "2027-01-15 16:00", f"{OFFICE}; Sat 09:00-11:00", "2027-01-16 09:30"),
        (60, "2027-01-16 03:00", "Mon-Fri 22:00-06:00", "2027-01-16 04:00"),
        (60, "2027-01-11 03:00", "Mon-Fri 22:00-06:00", "2027-01-11 23:00"),
        (300, "2027-01-15 22:00", "Mon-Fri 22:00-02:00,02:30-06:00", "2027-01-16 03:30"),
        (1500, "2027-01-15 00:00", "Mon-Fri", "2027-01-18 01:00"),
        (60, "2027-01-12 08:00", "Sat-Mon 08:00-16:00", "2027-01-16 09:00"),
        (9000, MONDAY, "00:00-24:00", "2027-01-17 14:00"),
        (120, "15:30", "08:00-16:00", "33:30"),
    ],
)
def test_work_is_done_only_in_the_hours(minutes, release, hours, end):
    """A night shift belongs to the day on which it begins, also after its pause."""
    assert end_of(minutes, release, hours) == end


@pytest.mark.parametrize(
    ("minutes", "release", "hours", "end"),
    [
        (60, "2027-03-26 16:00", OFFICE, "2027-03-29 08:30+02:00"),
        (421, "2027-03-27 22:00", "22:00-06:00", "2027-03-28 22:01+02:00"),
        (540, "2027-10-30 22:00", "22:00-06:00", "2027-10-31 06:00+01:00"),
    ],
)
def test_hours_follow_the_wall_clock_through_daylight_saving(minutes, release, hours, end):
    """Monday still starts at eight, and a night has seven hours or nine."""
    assert end_of(minutes, release, hours, timezone="Europe/Paris") == end


@pytest.mark.parametrize(
    ("due", "hours", "meant"),
    [
        ("2027-01-12", OFFICE, "2027-01-12 16:30"),
        (dt.date(2027, 1, 15), "Mon-Thu 08:00-17:00; Fri 08:00-13:00", "2027-01-15 13:00"),
        ("2027-01-12", "Mon-Fri 22:00-06:00", "2027-01-13 06:00"),
        ("2027-01-16", OFFICE, "2027-01-17 00:00"),
        ("2027-01-12 10:00", OFFICE, "2027-01-12 10:00"),
    ],
)
def test_a_due_date_without_a_time_is_the_end_of_that_day_s_work(due, hours, meant):
    """A day without work ends at midnight."""
    jobs = read({"due": due}, hours=hours)
    assert jobs.clock.show_time(jobs.jobs[0].due_date) == meant


def test_hours_need_dates():
    """Nothing says on which day time 0 falls, and the error says how to tell."""
    with pytest.raises(InputError, match=r"no dates.*start="):
        minsum.read([{"duration": 3}], hours=OFFICE)


def test_an_unbroken_job_must_fit_into_some_shift():
    """The error names its row, and the column to ignore."""
    jobs = {"unbroken": "no"}, {"name": "long", "duration": 241, "unbroken": "yes"}
    with pytest.raises(InputError, match=r"item 2.*241 min.*240 min.*ignore.*'unbroken': ''"):
        read(*jobs, hours=OFFICE)
    assert read(*jobs, hours="Mon 06:00-09:00,09:00-12:00").rules


@settings(max_examples=40)
@given(
    st.lists(st.tuples(st.sampled_from([1, 130, 240, 299]), st.booleans()), min_size=1, max_size=4),
    st.sampled_from(["Mon 08:00-13:00", "Mon-Fri 08:00-10:00; Sun 22:00-03:00"]),
    st.sampled_from([0, 200, 700]),
    st.lists(st.integers(0, 60), max_size=9),
)
def test_every_order_ends_before_the_written_out_breaks_do(sizes, hours, setup, holidays):
    """That holds with setups, unbroken jobs and holidays, and whatever the order of the rows."""
    jobs = [
        {"name": f"j{at}", "duration": size, "unbroken": unbroken, "setup": setup}
        for at, (size, unbroken) in enumerate(sizes)
    ]
    days = [dt.date(2027, 1, 11) + dt.timedelta(days) for days in holidays]
    instance = read(*jobs, hours=hours, breaks=days)
    assert read(*reversed(jobs), hours=hours, breaks=days).breaks == instance.breaks
    without_hours = minsum.Instance(instance, breaks=instance.breaks)
    last = max(set(instance.breaks) - set(read(*jobs, breaks=days).breaks))[0]
    for order in permutations(instance.names):
        assert max(minsum.audit(without_hours, order, check_only=True).schedule.end) <= last


def test_the_written_out_breaks_never_change():
    """They are part of the digest, so stored certificates depend on where the list ends."""
    short = read({"duration": 60}, hours=OFFICE)
    assert (len(short.breaks), short.breaks[-1]) == (19, (16_080, 16_110))
    long = read(*[{"duration": 200, "unbroken": "yes", "setup": 45}] * 60, hours=OFFICE)
    assert (len(long.breaks), long.breaks[-1]) == (139, (137_040, 137_070))


def test_a_run_beyond_the_written_out_breaks_still_keeps_the_hours():
    """Night work is found in any year, and a lawful plan gets a certificate that verifies."""
    jobs = read(hours=OFFICE)
    night = [{"name": "1", "start": "2029-01-08 20:00", "end": "2029-01-08 21:00"}]
    assert [it.kind for it in minsum.audit(jobs, night).violations] == ["break"]
    weekend = [{"name": "1", "start": "2029-01-12 16:00", "end": "2029-01-15 08:30"}]
    findings = minsum.audit(jobs, weekend, workers=1)
    assert (findings.feasible, findings.best_cost) == (True, 60)
    assert minsum.verify(jobs, findings.certificate).is_optimal


def test_a_plan_of_centuries_is_refused():
    """A mistyped year must not fill the memory with breaks."""
    with pytest.raises(InputError, match="more than 100 years"):
        read({}, {"release": "9027-01-11 08:00"}, hours=OFFICE)

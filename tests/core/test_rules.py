"""The core's model of a workshop's rules, and its check of a schedule against them."""

from fractions import Fraction

import pytest
from hypothesis import given
from hypothesis import strategies as st

from minsum import InputError, Instance, Job, Rejected, Schedule
from minsum.core.feasibility import check_schedule
from minsum.core.objectives import OBJECTIVES
from minsum.core.rules.calendar import Calendar

SHOP = Instance(
    [
        Job(name="a", duration=2, family="red", fixed_start=2),
        Job(name="b", duration=3, family="blue", setup=1, latest_end=14),
        Job(name="c", duration=2, family="blue", after="b", unbroken=True),
        Job(name="done", duration=0, after="c"),
    ],
    setups={"red": {"blue": 1}, "blue": {"red": 5}, "start": {"red": 1, "blue": 0}},
    breaks=[(7, 10), (15, 17)],
    now=1,
)
PLAN = {"a": (2, 4), "b": (6, 12), "c": (12, 14), "done": (14, 14)}


def flow_time(runs, instance=SHOP, scale=1, speed=1):
    starts, ends = zip(*runs.values(), strict=True)
    schedule = Schedule(Fraction(speed), 1, scale, tuple(runs), (0,) * len(runs), starts, ends)
    return check_schedule(instance, OBJECTIVES["flow"], schedule)


def test_costs_count_clock_time_in_any_scale():
    """Job 'b' pauses over a break, and pays for it."""
    assert flow_time(PLAN) == 4 + 12 + 14 + 14
    later = {name: (2 * start, 2 * end) for name, (start, end) in PLAN.items()}
    assert flow_time(later | {"done": (29, 29)}, scale=2) == 44 + Fraction(1, 2)


@pytest.mark.parametrize(
    ("change", "reason"),
    [
        ({"a": (1, 3)}, "'a' does not start at its fixed start"),
        ({"b": (5, 11)}, "'b' starts before its setup"),
        ({"b": (6, 9)}, "'b' runs for 1, but needs 3"),
        ({"b": (12, 15), "c": (17, 19), "done": (19, 19)}, "'b' ends after its latest end"),
        ({"c": (14, 18), "done": (18, 18)}, "'c' runs across a break"),
        ({"done": (13, 13)}, "'done' starts before its predecessor 'c' ends"),
        ({"done": (16, 15)}, "'done' runs across a break"),
    ],
)
def test_each_broken_rule_is_rejected(change, reason):
    """Every rule is broken alone, by as little as possible."""
    with pytest.raises(Rejected, match=reason):
        flow_time(PLAN | change)


def test_the_machine_is_not_free_before_now_even_in_a_break():
    """No working time lies between the two, so the setup's check alone would let it pass."""
    jobs = Instance([Job(name="a", duration=1)], breaks=[(0, 5)], now=3)
    with pytest.raises(Rejected, match="before the machine is free"):
        flow_time({"a": (2, 6)}, jobs)


def test_rules_are_for_one_machine_of_speed_one():
    """A faster machine has no meaning for setups and breaks."""
    with pytest.raises(Rejected, match="one machine of speed 1"):
        flow_time(PLAN, speed=2)


@pytest.mark.parametrize(
    ("jobs", "rules", "reason"),
    [
        ([{"after": "x"}], {}, "'1' is to follow 'x', which is not among the jobs"),
        ([{"after": "2"}, {"after": "3"}, {"after": "2"}], {}, "cycle: '2' after '3' after '2'"),
        ([{}, {}], {"setups": {("1", "2"): 1}}, "no changeover from '2' to '1'"),
        ([{}], {"setups": {}, "current_family": "red"}, "no changeover from 'red' to '1'"),
        ([{}], {"setups": {"red": 3}}, "'red' is no pair"),
        ([{}], {"setups": [[0]]}, "must be a mapping"),
        ([{}], {"breaks": [(5, 4)]}, "break 1 ends at 4, before its start 5"),
        ([{}], {"breaks": [5]}, "not a pair"),
        ([{}], {"now": -1}, "now: -1 is negative"),
        ([{"unbroken": "no"}], {}, "neither True nor False"),
    ],
)
def test_rules_that_make_no_sense_are_refused(jobs, rules, reason):
    """The message names the job or the entry."""
    with pytest.raises(InputError, match=reason):
        Instance([Job(duration=1, **fields) for fields in jobs], **rules)


@given(st.lists(st.tuples(st.integers(0, 12), st.integers(0, 12))), st.integers(0, 15))
def test_the_calendar_agrees_with_counting(breaks, work):
    """Breaks may overlap, touch or be empty."""
    calendar, times = Calendar(breaks), range(40)
    worked = [sum(not any(a <= t < b for a, b in breaks) for t in range(time)) for time in times]
    assert list(map(calendar.worked, times)) == worked
    assert calendar.end_of(work) == worked.index(work)
    assert calendar.start_of(work) == worked.index(work + 1) - 1
    fitting = (worked[t] for t in times if worked[t] >= work and worked[t + 3] == worked[t] + 3)
    assert calendar.room(work, 3) == next(fitting)

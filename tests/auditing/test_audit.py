"""The audit finds every violation, and its verdicts agree with plain definitions."""

import io
import itertools
from collections import Counter
from fractions import Fraction

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import minsum
from minsum import InputError, Instance, Job
from minsum.auditing import violations
from minsum.core.errors import CheckFailed
from minsum.core.schedule import Run
from minsum.io.schedules import read_schedule
from oracle import instances, optimum, price

JOBS = Instance(
    [
        Job(name="a", duration=4, due_date=4),
        Job(name="b", duration=2, release_date=1, weight=3, due_date=3),
        Job(name="c", duration=1, release_date=8),
    ]
)
REQUESTS = Instance(
    Job(name=name, page=page, release_date=release, duration=2)
    for name, page, release in [("u", "x", 0), ("v", "y", 1), ("w", "x", 3), ("z", "x", 7)]
)


def check(schedule, jobs=JOBS, **options):
    source = io.StringIO(schedule) if isinstance(schedule, str) else schedule
    return minsum.audit(jobs, source, check_only=True, **options)


def found(findings):
    return [
        (violation.kind, *violation.jobs, violation.amount) for violation in findings.violations
    ]


def test_every_violation_is_listed_with_its_size():
    """One pass tells the planner all that is wrong, not only the first thing."""
    findings = check("name,start,end\na,0,5\nb,0.5,2.5\nb,20,22\nC,9,10\n")
    assert found(findings) == [
        ("unknown", "C", None),
        ("missing", "c", None),
        ("repeated", "b", None),
        ("length", "a", 1),
        ("early", "b", Fraction(1, 2)),
        ("overlap", "a", "b", 2),
    ]
    assert findings.violations[0].message == "'C' is not among the jobs; is it 'c'?"
    assert findings.violations[-1].message == "'a' and 'b' overlap by 2, from 0.5 to 2.5"
    assert (findings.feasible, findings.cost) == (False, None)


@settings(max_examples=150)
@given(instances("tardiness", least=0), st.sampled_from([1, 2, Fraction(2, 3)]), st.data())
def test_findings_agree_with_the_pairwise_definition(jobs, speed, data):
    """Nested overlaps, ties, zero durations, speeds and machines are all judged as defined."""
    runs = [
        (job, data.draw(st.integers(0, 1)), start, start + Fraction(job.duration) / speed)
        for job in jobs
        for start in [data.draw(st.integers(0, 40))]
    ]
    plan = [{"name": job.name, "machine": lane, "start": start} for job, lane, start, _ in runs]
    findings = check(plan, jobs, speed=speed, machines=2)
    expected = {
        ("early", frozenset([job.name]), job.release_date - start) for job, _, start, _ in runs
    }
    expected |= {
        (
            "overlap",
            frozenset([one[0].name, two[0].name]),
            min(one[3], two[3]) - max(one[2], two[2]),
        )
        for one, two in itertools.combinations(runs, 2)
        if one[1] == two[1]
    }
    listed = [(v.kind, frozenset(v.jobs), v.amount) for v in findings.violations]
    assert Counter(listed) == Counter(fault for fault in expected if fault[2] > 0)
    for objective, cost in findings.costs.items():
        assert cost == sum(price(job, objective, end) for job, _, _, end in runs)


@pytest.mark.parametrize(
    "schedule",
    [
        "name,start\nb,1\na,3\nc,8\n",
        "Plan\n\nJob ID;Start Time;Finish;Resource\nc;8;9;M7\nb;1,0;3;M7\na;3;7;M7\n",
        "job,completion\nb,3\na,7\nc,9\n",
        "name,b,a,c\nstart,1,3,8\n",
        "name,sequence\na,2\nb,1\nc,10\n",
        "b\na\nc\n",
        "job\nb\na\nc",
        "b, a, c",
        "b -> a -> c",
        '["b", "a", "c"]',
        '{"b": 1, "a": 3, "c": 8}',
        '{"cost": 3, "checks": [], "schedule": [{"name": "b"}, {"name": "a"}, {"name": "c"}]}',
        ["b", "a", "c"],
        [Run("b", 0, 1, 3), Run("a", 0, 3, 7), Run("c", 0, 8, 9)],
        {"b": 1, "a": 3, "c": 8},
        [("name", "start"), ("b", 1), ("a", 3), ("c", 8)],
    ],
)
def test_a_schedule_in_any_form(schedule):
    """Times, ends alone, positions or a bare order all describe the same schedule."""
    findings = check(schedule)
    assert sorted((run.name, run.start) for run in findings.schedule) == [
        ("a", 3),
        ("b", 1),
        ("c", 8),
    ]
    assert findings.costs == {"tardiness": 3, "flow": 14, "completion": 25, "throughput": 1}
    assert findings.costliest == (("a", 3),)


@pytest.mark.parametrize("names", [["task", "id", "p"], ["1", "2", "3"], ["big job", "x y", "z"]])
def test_a_bare_order_of_names_that_look_like_something_else(names):
    """The first job is not taken for a header, nor a name with a space for two."""
    jobs = Instance(Job(name=name, duration=1) for name in names)
    assert check("\n".join(names), jobs).schedule.names == tuple(names)


def test_numbers_without_a_header_are_not_guessed_at():
    """They could be starts, ends or positions."""
    with pytest.raises(InputError, match="it has no header"):
        check("b,1\na,3\nc,8\n")


def test_names_that_a_spreadsheet_changed_are_recognised():
    """Excel turns 007 into 7, which is harmless unless there is a job 7 as well."""
    jobs = Instance([Job(name="007", duration=1), Job(name="8", duration=1)])
    assert check("7\n8.0\n", jobs).schedule.names == ("007", "8")
    twins = Instance([Job(name="007", duration=1), Job(name="07", duration=1)])
    assert ("unknown", "7", None) in found(check("7\n07\n", twins))


def test_the_least_overlap_is_found_unless_it_is_tolerated():
    """Exact by default; with a tolerance, the cost is that of the mended, exact schedule."""
    schedule = "name,start\nb,1.0000000000000002\na,2.999999999\nc,8\n"
    strict = check(schedule)
    assert found(strict) == [("overlap", "b", "a", Fraction("1.0000002e-9"))]
    assert "tolerance='0.000001'" in strict.notes[0]
    assert not check(schedule, tolerance="1e-9").feasible
    lenient = check(schedule, tolerance=1e-6)
    assert (lenient.cost, [run.start for run in lenient.schedule]) == (3, [1, 3, 8])
    assert "moved by up to 0.000000001" in lenient.notes[0]


@settings(max_examples=100)
@given(st.sampled_from(["flow", "broadcast"]), st.integers(0, 6), st.data())
def test_whatever_is_tolerated_can_be_mended(objective, tolerance, data):
    """Even a tolerance as long as the jobs ends in violations or in the core's acceptance."""
    jobs = data.draw(instances(objective, max_jobs=4, max_time=4, least=0))
    starts = [job.release_date + data.draw(st.integers(-2, 6)) for job in jobs]
    plan = [
        {
            "name": job.page or job.name,
            "start": start,
            "end": start + job.duration + data.draw(st.integers(-1, 1)),
        }
        for job, start in zip(jobs, starts, strict=True)
    ]
    findings = check(plan, jobs, objective=objective, tolerance=tolerance)
    if findings.feasible:
        assert check(findings.schedule, jobs, objective=objective).cost == findings.cost


def test_a_file_cannot_choose_its_own_machine():
    """A schedule for two fast machines fails on the user's, with a hint at the options."""
    schedule = "name,machine,start,end\na,1,0,2\nb,2,1,2\nc,1,8,8.5\n"
    findings = check(schedule)
    assert {violation.kind for violation in findings.violations} == {"machine", "length"}
    assert "machines=2" in findings.notes[0]
    assert "speed=2" in findings.notes[1]
    assert check(schedule, speed=2, machines=2).cost == 0
    assert found(check("name,machine\na,0\nb,2\nc,0\n", machines=2)) == [("machine", "b", None)]


def test_machines_are_chosen_where_the_schedule_names_none():
    """Two runs at once fit on two machines, and three do not."""
    assert check("name,start\na,0\nb,1\nc,8\n", machines=2).feasible
    assert found(check("name,start\na,7\nb,7\nc,8\n", machines=2)) == [("overlap", "b", "c", 1)]
    assert [run.start for run in check(["a", "b", "c"], machines=2).schedule] == [0, 1, 8]


def test_broadcasts():
    """A broadcast serves those who wait when it starts, and a page's last one waits for all."""
    assert found(check("page,start\nx,3\nx,6\n", REQUESTS)) == [
        ("unserved", "v", None),
        ("unserved", "z", 1),
    ]
    order = check(["x", "y", "x"], REQUESTS)
    assert [run.start for run in order.schedule] == [0, 2, 7]
    assert order.costs == {"broadcast": 2 + 3 + 6 + 2}


def test_violations_are_in_the_user_s_dates():
    """A planner who wrote dates hears of dates and minutes, and no bare number is guessed at."""
    jobs = minsum.read(io.StringIO("name,r,p\na,2024-03-01 08:00,1:30\n"))
    assert check("name,start\na,2024-03-01 07:45\n", jobs).violations[0].message == (
        "'a' starts at 2024-03-01 07:45, which is 15 min before its release at 2024-03-01 08:00"
    )
    with pytest.raises(InputError, match="row 2, column 'start': '2' is not a date"):
        check("name,start\na,2\n", jobs)
    assert check(read_schedule(io.StringIO("name,start\na,2\n"), jobs, unit="h"), jobs).cost == 210


def test_a_column_of_starts_that_is_not_recognised_is_refused():
    """Falling back to the order would otherwise pass a bad schedule in silence."""
    with pytest.raises(minsum.InputError, match="'start': 'Uhrzeit'"):
        check("name,Uhrzeit\na,0\nb,0\nc,0\n")


def test_a_pile_of_overlaps_is_cut_short_but_names_every_run(monkeypatch):
    """A million jobs that all start at 0 cannot have all their pairs listed."""
    monkeypatch.setattr(violations, "MAX_OVERLAPS", 3)
    jobs = Instance(Job(duration=1) for _ in range(6))
    findings = check(dict.fromkeys(jobs.names, 0), jobs)
    assert len(findings.violations) == 3 + 3
    assert {name for violation in findings.violations for name in violation.jobs} == set(jobs.names)
    assert "15 pairs" in findings.notes[0]


@settings(max_examples=15)
@given(st.sampled_from(["flow", "tardiness", "throughput", "broadcast"]), st.data())
def test_the_verdict_is_certified(objective, data):
    """The bound holds, a better schedule is better, and the certificate passes `verify`."""
    jobs = data.draw(instances(objective, max_jobs=5, least=0))
    order = [job.page or job.name for job in jobs]
    findings = minsum.audit(jobs, order, objective=objective, time_limit=600)
    assert findings.lower_bound == optimum(jobs, objective) == findings.best_cost
    assert (findings.better_schedule is None) == (findings.cost == findings.best_cost)
    if findings.better_schedule is not None:
        assert check(findings.better_schedule, jobs, objective=objective).cost == findings.best_cost
    assert minsum.verify(jobs, findings.certificate).is_optimal


def test_a_faster_machine_is_compared_with_the_optimum_at_speed_one():
    """It may beat the bound, and no schedule for another machine is offered as better."""
    findings = minsum.audit(JOBS, ["a", "b", "c"], objective="flow", speed=4, time_limit=600)
    assert findings.cost < findings.lower_bound == findings.best_cost == optimum(JOBS, "flow")
    assert (findings.ratio, findings.better_schedule) == (
        findings.cost / findings.lower_bound,
        None,
    )
    assert minsum.audit(JOBS, findings, objective="flow", check_only=True).cost == findings.cost


def test_the_core_has_the_last_word(monkeypatch):
    """A fault in the listing of violations is reported as a bug, in either direction."""
    monkeypatch.setattr(violations.Inspection, "_overlaps", lambda self: iter(()))
    with pytest.raises(CheckFailed, match="holds machine 0"):
        check("name,start\na,0\nb,1\nc,8\n")
    monkeypatch.setattr(violations.Inspection, "_overlaps", lambda self: [self._overlap(0, 1)])
    with pytest.raises(CheckFailed, match="the core accepts"):
        check(["a", "b", "c"])


@pytest.mark.parametrize(
    "options",
    [{"speed": 0}, {"speed": "fast"}, {"machines": 0}, {"machines": 1.5}, {"tolerance": -1}],
)
def test_bad_arguments_are_named(options):
    """A wrong argument is the user's error, with its name in the message."""
    with pytest.raises(InputError, match=next(iter(options))):
        check(["a", "b", "c"], **options)

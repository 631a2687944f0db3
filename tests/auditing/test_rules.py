"""`audit` under a workshop's rules, against a judge that walks the calendar unit by unit."""

from fractions import Fraction
from itertools import groupby

import pytest
from hypothesis import assume, given, settings
from hypothesis import strategies as st

import minsum
from minsum import Instance, Job
from workshop_oracle import (
    OBJECTIVES,
    cost_of,
    earliest_times,
    optimum,
    plans,
    setup_between,
    working_time,
    workshops,
)

TINY = Fraction(1, 10**9)


def broken_rules(instance, times):
    """Return a (kind, job) for each broken rule. `times` has each job's start and end."""
    found, before = set(), None
    for job in sorted(instance, key=lambda job: times[job.name][0]):
        start, end = times[job.name]
        working = working_time(instance, start, end)
        faults = {
            "early": start < max(job.release_date, instance.now if job.duration else 0),
            "fixed": job.fixed_start not in (None, start),
            "deadline": job.latest_end is not None and end > job.latest_end,
            "precedence": any(start < times[other][1] for other in job.after),
            "length": end - start < job.duration
            or (working if job.duration else end - start) > job.duration,
            "break": job.duration
            and working < end - start
            and (job.unbroken or working < job.duration <= end - start),
        }
        if job.duration:
            free = times[before.name][1] if before else instance.now
            faults["setup"] = working_time(instance, free, start) < setup_between(
                instance, before, job
            )
            before = job
        found |= {(kind, job.name) for kind, is_broken in faults.items() if is_broken}
    for name, (start, end) in times.items():
        for other, (first, last) in times.items():
            if name < other and max(start, first) < min(end, last):
                found.add(("overlap", frozenset((name, other))))
    return found


def listed(findings):
    return {
        (it.kind, frozenset(it.jobs) if it.kind == "overlap" else it.jobs[-1])
        for it in findings.violations
    }


def rows_of(times):
    return [{"name": name, "start": start, "end": end} for name, (start, end) in times.items()]


def check(instance, schedule, **options):
    return minsum.audit(instance, schedule, check_only=True, **options)


@st.composite
def feasible(draw):
    """Draw a workshop, and the times of one of its feasible orders."""
    instance = draw(workshops())
    found = [times for _, times in plans(instance)]
    assume(found)
    times = draw(st.sampled_from(found))
    return instance, {job.name: times[job.name] for job in instance}


@st.composite
def nearly_feasible(draw):
    """Draw times that keep the rules if any do, and then move some."""
    instance = draw(workshops())
    times = next((times for _, times in plans(instance)), {})
    moved = {}
    for job in instance:
        start, end = times.get(job.name) or (at := draw(st.integers(0, 30)), at + job.duration)
        by, longer = draw(st.sampled_from([0, 0, 0, 1, -1, -3, 5])), draw(st.integers(-9, 2))
        moved[job.name] = max(start + by, 0), max(max(start + by, 0), end + by + max(longer, 0))
    return instance, moved


@settings(max_examples=300)
@given(nearly_feasible(), st.sampled_from(OBJECTIVES))
def test_each_broken_rule_is_listed_and_no_other(case, objective):
    """The kinds and the jobs at fault are the judge's, and so is a feasible schedule's cost."""
    instance, times = case
    findings = check(instance, rows_of(times), objective=objective)
    assert listed(findings) == broken_rules(instance, times)
    assert findings.cost == (cost_of(instance, objective, times) if findings.feasible else None)


@settings(max_examples=120)
@given(workshops(), st.data())
def test_a_bare_order_is_timed_as_early_as_the_rules_allow(instance, data):
    """It is feasible exactly if some times make it so, wherever its instant jobs are listed."""
    order = data.draw(st.permutations(instance.jobs))
    times = earliest_times(instance, [job for job in order if job.duration])
    findings = check(instance, {"name": [job.name for job in order]})
    assert findings.feasible == (times is not None)
    if times:
        assert {run.name: run.end for run in findings.schedule} == {
            name: end for name, (_, end) in times.items()
        }


@settings(max_examples=120)
@given(feasible(), st.sampled_from(["start end", "start", "start duration", "end"]), st.randoms())
def test_a_job_may_be_written_as_a_row_for_each_stretch_of_work(case, columns, random):
    """The rows are one run again, in any order and whichever of their times they state."""
    instance, times = case
    rows = []
    for job in instance:
        start, end = times[job.name]
        stretches = groupby(range(start, end), lambda t: working_time(instance, t, t + 1))
        spans = [(units[0], units[-1] + 1) for works, it in stretches if works for units in [[*it]]]
        spans = [(start, spans[0][1]), *spans[1:]] if spans else [(start, end)]
        for first, last in [(start, end)] if columns == "end" else spans:
            length = working_time(instance, first, last)
            row = {"start": first, "end": last, "duration": length}
            rows.append({"name": job.name} | {key: row[key] for key in columns.split()})
    random.shuffle(rows)
    findings = check(instance, rows)
    assert findings.violations == ()
    assert {run.name: run.end for run in findings.schedule} == {n: e for n, (_, e) in times.items()}


@settings(max_examples=120)
@given(feasible(), st.randoms(), st.booleans())
def test_noise_within_the_tolerance_is_mended_and_costs_nothing(case, random, has_ends):
    """A billionth too late must not push a job over a break, a deadline or a fixed start."""
    instance, times = case
    rows = [
        {"name": name, "start": max(start + TINY * random.randint(-1, 1), 0)}
        | ({"end": max(end + TINY * random.randint(-1, 1), 0)} if has_ends else {})
        for name, (start, end) in times.items()
    ]
    findings = check(instance, rows, objective="completion", tolerance=1000 * TINY)
    assert findings.violations == ()
    assert findings.cost == cost_of(instance, "completion", times)


@settings(max_examples=120)
@given(nearly_feasible(), st.integers(1, 3))
def test_a_wide_tolerance_ends_in_an_exact_verdict(case, tolerance):
    """Whatever is mended passes without any tolerance, and what was feasible stays so."""
    instance, times = case
    findings = check(instance, rows_of(times), tolerance=tolerance)
    assert findings.feasible or broken_rules(instance, times)
    assert not findings.feasible or check(instance, findings.schedule).feasible


@settings(max_examples=40)
@given(feasible(), st.sampled_from(OBJECTIVES))
def test_the_comparison_keeps_the_same_rules(case, objective):
    """The bound and the better schedule are those of the workshop, not of a freer machine."""
    instance, times = case
    findings = minsum.audit(instance, rows_of(times), objective=objective, workers=1)
    assert findings.lower_bound == findings.best_cost == optimum(instance, objective)
    assert (findings.better_schedule is None) == (findings.cost == findings.best_cost)
    assert minsum.verify(instance, findings.certificate).is_optimal


def test_a_tolerance_mends_nothing_that_the_rules_forbid():
    """The deadline is missed by less than the tolerance, and no start would meet it."""
    jobs = Instance([Job(name="a", duration=5, latest_end=5 - TINY)])
    findings = check(jobs, {"a": 0}, tolerance=2 * TINY)
    assert [(it.kind, it.amount) for it in findings.violations] == [("deadline", TINY)]
    assert "no room to mend" in findings.notes[0]


def test_a_run_after_idle_time_is_drawn_back_before_the_break():
    """Otherwise its last billionth would wait out the night."""
    jobs = Instance([Job(name="a", duration=2)], breaks=[(12, 100)])
    assert check(jobs, {"a": 10 + TINY}, tolerance=2 * TINY).cost == 12
    assert check(jobs, {"a": 10 + TINY}).cost == 100 + TINY


@pytest.mark.parametrize(
    ("spans", "unbroken", "kinds"),
    [
        ([(0, 2), (4, 6)], False, []),
        ([(0, 2), (4, 6)], True, ["break"]),
        ([(0, 2), (5, 7)], False, ["repeated", "length", "length"]),
        ([(4, 8), (8, 12)], False, ["repeated"]),
        ([(0, 2), (4, 5)], False, ["break"]),
    ],
)
def test_only_a_break_may_part_the_rows_of_a_job(spans, unbroken, kinds):
    """A job goes on straight after a break, once, and only if it may pause at all."""
    jobs = Instance([Job(name="a", duration=4, unbroken=unbroken)], breaks=[(2, 4)])
    findings = check(jobs, [{"name": "a", "start": start, "end": end} for start, end in spans])
    assert [it.kind for it in findings.violations] == kinds


def test_rules_are_not_judged_on_a_faster_machine():
    """Nothing says how long a setup or a shift would be there."""
    with pytest.raises(minsum.InputError, match="one machine of speed 1"):
        check(Instance([Job(duration=4)], now=1), ["1"], speed=2)

"""Formats that bring their own rules: Cicirello's layout, and PyJobShop's problems."""

import io

import pytest

import minsum
from minsum import InputError, Job

CICIRELLO = """Problem Instance: 7
Problem Size: 2
Begin Generator Parameters
Tau: 0.3
End Generator Parameters
Begin Problem Specification
Process Times:
5
7
Weights:
0
2
Duedates:
6
9
Setup Times:
-1\t0\t1
-1\t1\t2
0\t1\t3
1\t0\t4
End Problem Specification
"""


def test_cicirello_s_layout_is_known_by_its_content():
    """Its jobs count from 0 and ours from 1, and its -1 is the start."""
    jobs = minsum.read(io.StringIO(CICIRELLO))
    assert jobs.jobs[1] == Job(name="2", duration=7, weight=2, due_date=9)
    assert jobs.setups == {(None, "1"): 1, (None, "2"): 2, ("1", "2"): 3, ("2", "1"): 4}
    assert minsum.read(io.StringIO(CICIRELLO), first=1).setups == {(None, "1"): 1}
    assert "setups" in minsum.augment(io.StringIO(CICIRELLO)).instance.warnings[0]


@pytest.mark.parametrize(
    ("old", "new", "words"),
    [
        ("1\t0\t4\n", "", "no setup time from 1 to 0"),
        ("1\t0\t4", "2\t0\t4", "line 20"),
        ("0\n2\n", "0\n", "2 jobs, but 1 under"),
        ("Duedates:", "", "lacks"),
        ("5\n7", "5\nseven", "job 2.*'seven'"),
    ],
)
def test_a_damaged_file_of_cicirello_s_is_refused(old, new, words):
    """What is missing is not made up."""
    with pytest.raises(InputError, match=words):
        minsum.read(io.StringIO(CICIRELLO.replace(old, new)))


@pytest.fixture
def pyjobshop():
    return pytest.importorskip("pyjobshop")


def model_of(pyjobshop, *tasks, breaks=(), **objective):
    """Each task is its duration, the keywords of its job or None for no job, and its own."""
    model = pyjobshop.Model()
    machine = model.add_machine(breaks=list(breaks))
    for duration, job, own in tasks:
        task = model.add_task(None if job is None else model.add_job(**job), **own)
        model.add_mode(task, machine, duration)
    model.set_objective(**objective or {"weight_total_flow_time": 1})
    return model


@pytest.mark.parametrize("term", ["total_flow_time", "total_tardiness", "tardy_jobs"])
@pytest.mark.parametrize("rule", ["breaks", "setups"])
def test_a_pyjobshop_problem_keeps_its_optimum(pyjobshop, term, rule):
    """Both solvers find the same cost, and the audit accepts PyJobShop's schedule at that cost."""
    model = model_of(
        pyjobshop,
        (4, {"weight": 3, "due_date": 5}, {"allow_breaks": True}),
        (3, {"weight": 1, "due_date": 30, "deadline": 22}, {}),
        (2, {"weight": 5, "due_date": 6, "release_date": 1}, {"allow_breaks": True}),
        (1, {"due_date": 30}, {"earliest_start": 24, "latest_start": 24}),
        (3, {"weight": 0, "due_date": 9}, {"latest_start": 6, "allow_breaks": True}),
        breaks=[(5, 8), (13, 14)] if rule == "breaks" else [],
        **{f"weight_{term}": 1},
    )
    model.add_end_before_start(model.tasks[1], model.tasks[2])
    for first, second, time in [(0, 1, 2), (1, 2, 1), (4, 0, 3)] if rule == "setups" else []:
        model.add_setup_time(model.resources[0], model.tasks[first], model.tasks[second], time)
    theirs = model.solve(display=False, num_workers=1)
    ours = minsum.solve(model, workers=1)
    assert (ours.cost, ours.is_optimal, ours.instance.warnings) == (theirs.objective, True, ())
    assert minsum.audit(model, theirs, check_only=True).cost == theirs.objective


@pytest.mark.parametrize(
    ("task", "options", "words"),
    [
        ((2, {}, {}), {"weight_makespan": 1}, "minimises makespan"),
        ((2, {}, {}), {"weight_total_flow_time": 3}, "factor of 3"),
        ((2, {"weight": 2, "release_date": 1}, {"earliest_start": 4}), {}, "add 6"),
        ((2, None, {}), {}, "weight 0"),
        ((2, {}, {"allow_idle": True}), {}, "idle"),
        ((2, {}, {"optional": True}), {}, "optional"),
        ((2, {}, {"earliest_end": 9}), {}, "earliest ends"),
        ((0, {}, {}), {}, "zero duration"),
    ],
)
def test_no_meaning_changes_quietly(pyjobshop, task, options, words):
    """Whatever differs from PyJobShop's reading of the problem is a warning."""
    (warning,) = minsum.read(model_of(pyjobshop, (1, {}, {}), task, **options)).warnings
    assert words in warning


def test_setups_that_pyjobshop_runs_in_a_break_and_delays_are_warned_of(pyjobshop):
    """The precedence itself is kept."""
    model = model_of(pyjobshop, (1, {}, {}), (1, {}, {}), breaks=[(1, 5)])
    model.add_setup_time(model.resources[0], *model.tasks, 2)
    model.add_end_before_start(*model.tasks, delay=3)
    jobs = minsum.read(model)
    assert jobs.jobs[1].after == ("1",)
    assert ["delays" in jobs.warnings[0], "in a break" in jobs.warnings[1]] == [True, True]


def test_a_task_that_idles_passes_the_audit(pyjobshop):
    """It ends when its work does."""
    model = model_of(pyjobshop, (2, {}, {"allow_idle": True}))
    runs = [pyjobshop.ScheduledTask(0, [0], 0, 5, idle=3)]
    findings = minsum.audit(model, pyjobshop.Solution(model.data(), runs), check_only=True)
    assert (findings.feasible, findings.cost) == (True, 2)

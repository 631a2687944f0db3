"""`solve` on workshops that are too large to enumerate, and what it says without a schedule."""

import json
from dataclasses import replace
from random import Random

import pytest

import minsum
from installed import run
from minsum import Instance, Job
from minsum.claims import generate


def shop(count, seed=0, extra=()):
    """Return days of 40 working units in 100, with three families and some of every rule."""
    dice, colours, jobs = Random(seed), ("red", "green", "blue"), []
    for index in range(count):
        day = dice.randrange(1 + count // 10)
        jobs.append(
            Job(
                name=f"j{index}",
                duration=dice.randint(1, 8),
                weight=dice.choice((1, 2, 5)),
                family=dice.choice(colours),
                release_date=100 * day,
                due_date=100 * (day + dice.randrange(2)) + 40,
                after=[f"j{dice.randrange(index)}"] if index % 7 == 6 else [],
                unbroken=index % 5 == 0,
            )
        )
    setups = {(a, b): dice.randint(1, 5) for a in colours for b in colours if a != b}
    breaks = [(100 * day + 40, 100 * day + 100) for day in range(count)]
    return Instance([*jobs, *extra], setups=setups, breaks=breaks)


def test_a_small_week_is_proved_the_same_way_each_time():
    """The guarantee is skipped with its reason, and the work limit makes the run repeatable."""
    jobs = shop(16, extra=[Job(name="visit", duration=5, family="red", fixed_start=120)])
    first, second = (minsum.solve(jobs, "flow", work_limit=5, workers=n) for n in (1, 2))
    assert first.certificate == second.certificate
    assert first.cost > 0
    assert minsum.verify(jobs, first.certificate).is_optimal
    assert "does not cover" in first.guarantee_skipped


def test_any_size_gets_a_schedule_and_a_bound():
    """There are too many routes here, so the bound is that of the jobs without their rules."""
    jobs = shop(600)
    solution = minsum.solve(jobs, "flow", work_limit=0.2)
    assert 0 < minsum.verify(jobs, solution.certificate).lower_bound < solution.cost
    assert solution.matching_speed is None


def test_a_mild_rule_does_not_cost_the_proof():
    """In a fine unit, with only a later start, the plain methods still settle it."""
    jobs = generate("random", jobs=30, load=1.5, max_duration=100_000, due_dates=False)
    assert minsum.solve(Instance(jobs, now=150_001), work_limit=10).is_optimal


def test_the_answer_is_no_worse_than_the_start():
    """`audit` relies on it, where no search would find a feasible order in time."""
    jobs = shop(22)
    good = minsum.solve(jobs, work_limit=0.3)
    assert minsum.solve(jobs, work_limit=0).cost > good.cost
    assert minsum.solve(jobs, work_limit=0, start=good.schedule).cost == good.cost


def test_changeovers_are_saved_when_no_job_is_late():
    """Any order costs 0, and the dispatch rule alternates the families."""
    jobs = [Job(duration=2, family="ab"[n % 2], setup=3, due_date=900 + n) for n in range(20)]
    assert max(run.end for run in minsum.solve(jobs, work_limit=1).schedule) == 40 + 2 * 3


def conflict(*extra):
    with pytest.raises(minsum.Infeasible) as refusal:
        minsum.solve(jobs := shop(40, extra=extra), work_limit=10)
    assert minsum.verify(jobs, refusal.value.certificate).is_infeasible
    return refusal.value


def test_a_conflict_of_changeovers_names_only_its_two_jobs():
    """They do not overlap, and the many other jobs offer no shorter way from one to the other."""
    first = Job(name="x", duration=3, family="red", fixed_start=110)
    refusal = conflict(first, replace(first, name="y", family="blue", fixed_start=113))
    assert refusal.conflict == ("x", "y")
    assert "'x' takes 3 and must start at 110; 'y' takes 3 and must start at 113" in str(refusal)


def test_a_conflict_keeps_the_chain_of_predecessors():
    """Only the last job of the chain has a hard time."""
    chain = [
        Job(name=f"c{n}", duration=15, family="red", after=[f"c{n - 1}"] * bool(n))
        for n in range(3)
    ]
    spare = Job(name="spare", duration=1, family="red", latest_end=30)
    assert conflict(*chain[:2], replace(chain[2], latest_end=104), spare).conflict == (
        "c0",
        "c1",
        "c2",
    )


def test_an_overbooked_day_is_refuted_without_trying_its_orders():
    """Any 41 of these are too many, and any 40 fit."""
    day = {"duration": 1, "family": "red", "release_date": 100, "latest_end": 140}
    assert len(conflict(*(Job(name=f"d{n}", **day) for n in range(50))).conflict) == 41


IMPOSSIBLE = "name,duration,latest_end\na,3,4\nb,3,5\nc,1,\n"


def test_the_command_writes_a_refutation_and_leaves_the_old_plan(tmp_path):
    """The status is 1, and `verify` accepts the certificate."""
    jobs, proof, plan = (tmp_path / name for name in ("jobs.csv", "proof.json", "plan.csv"))
    jobs.write_text(IMPOSSIBLE)
    plan.write_text("yesterday's")
    done = run("solve", jobs, "--json", "--certificate", proof, "--out", plan)
    answer = json.loads(done.stdout)
    assert (done.returncode, answer["feasible"], answer["conflict"]) == (1, False, ["a", "b"])
    assert plan.read_text() == "yesterday's"
    assert run("verify", jobs, proof).returncode == 0


def test_several_files_tell_the_impossible_from_the_undecided(tmp_path):
    """With no work allowed, neither a packing around the fixed jobs nor a refutation is found."""
    pegs = "".join(f"p{n},1,,{10 * n + 9}\n" for n in range(5))
    items = "".join(f"i{n},{size},49,\n" for n, size in enumerate([4] * 5 + [5] * 5))
    (tmp_path / "open.csv").write_text(f"name,duration,latest_end,fixed_start\n{pegs}{items}")
    (tmp_path / "no.csv").write_text(IMPOSSIBLE)
    done = run("solve", tmp_path / "no.csv", tmp_path / "open.csv", "--work-limit", 0, "--json")
    assert [entry["feasible"] for entry in json.loads(done.stdout)["results"]] == [False, None]
    assert done.returncode == 4
    assert minsum.solve(tmp_path / "open.csv", work_limit=3).lower_bound > 0

"""Claims and strategies about jobs with a workshop's rules."""

import json
import math
from contextlib import contextmanager
from pathlib import Path

import pytest
from click.testing import CliRunner
from hypothesis import Phase, find, given, settings
from hypothesis import strategies as st

import minsum
import workshop_oracle
from minsum import Infeasible, InputError, Job
from minsum.claims import at_most, claim, fuzz, generate, optimum, strategies
from minsum.claims.rules import RULES, rules_in
from minsum.claims.saved import replay, save
from minsum.cli import fuzz as fuzz_command
from minsum.cli.app import main

SAVED = Path(__file__).parent / "counterexamples"
DROPPING = "false-dropping-a-job-never-hurts"


def search(each, cases=400, **options):
    (finding,) = fuzz(each, time_limit=math.inf, max_cases=cases, **options)
    return finding


def run(*arguments):
    return CliRunner().invoke(main, ["fuzz", *map(str, arguments)])


@pytest.mark.parametrize("objective", workshop_oracle.OBJECTIVES)
@given(st.one_of(workshop_oracle.workshops(), strategies.instances(max_jobs=4, rules=True)))
def test_the_optimum_agrees_with_enumeration(objective, jobs):
    """Where no schedule exists, the error holds a certificate that says so."""
    if (best := workshop_oracle.optimum(jobs, objective)) is not None:
        assert optimum(jobs, objective=objective) == best
    else:
        with pytest.raises(Infeasible) as raised:
            optimum(jobs, objective=objective)
        assert minsum.verify(jobs, raised.value.certificate).is_infeasible


def test_too_many_jobs_with_rules_are_refused_at_once():
    """As without rules, it is an error and not a hang."""
    with pytest.raises(InputError, match="too many"):
        optimum([*generate("random", jobs=30), Job(name="last", duration=1, setup=1)])


@pytest.mark.parametrize("rule", RULES)
def test_a_rule_is_drawn_if_it_is_named_and_only_then(rule):
    """A claim may take for granted that the others are absent."""

    def uses_it(jobs):
        assert set(rules_in(jobs)) <= {rule, "breaks" if rule == "unbroken" else rule}
        return rule in rules_in(jobs)

    quickly = settings(phases=[Phase.generate], max_examples=300)
    assert find(strategies.instances(rules=[rule]), uses_it, settings=quickly).rules


@pytest.mark.parametrize("rule", RULES)
def test_a_counterexample_with_a_rule_is_saved_and_replays(rule, tmp_path):
    """Shrinking leaves only the rule that matters, and saving it twice makes one file."""

    @claim(max_jobs=3, rules=True if rule == "now" else rule)
    def never_used(jobs):
        return rule not in rules_in(jobs)

    finding = search(never_used)
    path = save(finding, finding.counterexample, tmp_path)
    assert len(finding.counterexample.jobs) == (2 if rule == "after" else 1)
    assert replay(never_used, path).counterexample.jobs == finding.counterexample.jobs
    assert save(finding, finding.counterexample, tmp_path) == path


def test_a_case_without_a_schedule_does_not_apply():
    """It is counted apart, and is neither a counterexample nor an error."""

    @claim(max_jobs=3, max_release=2, rules="fixed_start")
    def costs_something(jobs):
        return at_most(1, optimum(jobs))

    finding = search(costs_something, backend="exhaustive")
    assert finding.agrees
    assert finding.skipped > 0


def test_numbers_that_state_the_same_rules_count_once():
    """One unit job is one case, and two are three, however their groups are numbered."""
    limits = {"max_jobs": 2, "max_duration": 1, "max_release": 0, "max_weight": 1}
    met = set()
    collecting = claim(rules="after", **limits)(lambda jobs: met.add(jobs))
    finding = search(collecting, 10_000, backend="exhaustive")
    assert (finding.stopped_by, finding.cases, len(met)) == ("exhaustion", 4, 4)


@pytest.mark.parametrize(
    ("options", "cause"),
    [
        ({"rules": ["setups", "brakes"]}, "unknown rule 'brakes'; choose from setups, "),
        ({"rules": 3}, "unknown rule 3"),
        ({"rules": True, "objective": "broadcast"}, "do not apply to broadcast"),
        ({"rules": True, "parts": 2}, "parts is for the paper's algorithm"),
        ({"rules": True, "family": generate}, "a family makes its own jobs"),
        ({"rules": True}, "a claim with rules takes `jobs`"),
    ],
)
def test_rules_that_make_no_sense_are_refused(options, cause):
    """The error comes when the claim is defined."""
    with pytest.raises(InputError, match=cause):
        claim(**options)(lambda run: True)


def test_the_command_shows_the_rules_of_a_counterexample(tmp_path, monkeypatch):
    """Without them the jobs would be no counterexample. `solve` reads the saved file too."""
    monkeypatch.setattr(fuzz_command, "open_executor", contextmanager(lambda *_: (yield None, 1)))
    options = "--max-cases", 5000, "--time-limit", 600, "--save-to", tmp_path, "--json"
    (found,) = json.loads(run("false-breaks", *options).stdout)["results"]
    assert any(job.get("unbroken") for job in found["counterexample"])
    # Where shrinking ends depends on the version of Hypothesis.
    breaks = [(each["start"], each["end"]) for each in found["machine"]["breaks"]]
    assert "breaks: {} to {}".format(*breaks[0]) in run("--replay", found["saved"]).stdout
    solution = minsum.solve(found["saved"], workers=1)
    assert list(solution.instance.breaks) == breaks
    assert solution.cost == minsum.claims.optimum(solution.instance)


def test_a_replay_tries_no_claim_on_rules_that_it_is_not_about():
    """A claim with other rules refuses them, and one with none says that it leaves them out."""
    refused = run("false-breaks", "--replay", SAVED / f"{DROPPING}.json")
    assert (refused.exit_code, "it has the rule 'setups'" in refused.stderr) == (2, True)
    plain = run("lemma-3", "--replay", SAVED / f"{DROPPING}.json")
    assert (plain.exit_code, "ignored here" in plain.stderr) == (0, True)


@pytest.mark.parametrize("field", ["duration", "setup"])
def test_crosshair_solves_for_a_rare_number(field):
    """A claim that returns a bare comparison opens a path for each of its answers."""

    @claim(max_jobs=1, max_duration=10**6, rules=field == "setup" and field)
    def never_rare(jobs):
        return getattr(jobs.jobs[0], field) != 4711

    (job,) = search(never_rare, backend="crosshair").counterexample.jobs
    assert getattr(job, field) == 4711

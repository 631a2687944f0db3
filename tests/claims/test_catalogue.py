import math
from fractions import Fraction
from pathlib import Path

import pytest
from hypothesis import assume, given

from minsum.claims import fuzz, runs, strategies
from minsum.claims.as_written.programs import WrittenProgram
from minsum.claims.as_written.smearing import smeared_bound
from minsum.claims.catalogue import CATALOGUE, lemmas
from minsum.claims.outcomes import NotApplicable
from minsum.claims.saved import replay
from minsum.claims.statement import Judge
from minsum.paper.lp import Answer, LinearProgram

SAVED = Path(__file__).parent / "counterexamples"
REFUTED = [name for name, claim in CATALOGUE.items() if claim.standing == "refuted"]


def search(name, cases):
    (finding,) = fuzz(name, time_limit=math.inf, max_cases=cases)
    return finding


@pytest.mark.parametrize("name", [name for name in CATALOGUE if name not in REFUTED])
def test_a_claim_that_stands_survives_a_short_search(name):
    """No counterexample turns up, and the cases really exercise the claim."""
    finding = search(name, 20)
    if finding.agrees and finding.cases < 3:  # Few instances meet some claims' premises.
        finding = search(name, 60)
    assert finding.agrees, finding.reason
    assert finding.cases >= 3


@pytest.mark.parametrize("name", REFUTED)
def test_a_refuted_claim_keeps_its_counterexample(name):
    """The smallest known counterexample, stored in format version 1, still fails the same way."""
    (table,) = (path for path in SAVED.iterdir() if path.stem == name)
    finding = replay(CATALOGUE[name], table)
    assert finding.counterexample is not None
    assert finding.reason in (SAVED / f"{name}.replay.json").read_text()


@pytest.mark.parametrize("name", REFUTED)
def test_a_search_from_scratch_refutes_it_again(name, monkeypatch):
    """The search bites without being shown the answer."""
    monkeypatch.setattr("minsum.claims.searches.task.TRIES_PER_JOB", 0)
    finding = search(name, 20_000)
    assert finding.is_shrunk
    assert Judge(finding.claim).space.max_jobs == 0 or len(finding.counterexample.jobs) <= 8


def unchanged(rounded, priority, fractional):
    return fractional


def slow(fit):
    return lambda rounded, pseudo, shrink: fit(rounded, pseudo, Fraction(1))


@pytest.mark.parametrize(
    ("name", "module", "stage", "broken"),
    [
        ("lemma-2", lemmas, "aligned_start", lambda start, size: 2 * start),
        ("canonical-form", runs, "canonical_form", unchanged),
        ("lemma-4", runs, "canonical_form", unchanged),
        ("lemma-5", runs, "canonical_form", unchanged),
        ("lemma-6", runs, "canonical_form", unchanged),
        ("lemma-7", runs, "alpha_gaps", lambda draws, whole: [(0, whole)]),
        ("derandomization", runs, "alpha_gaps", lambda draws, whole: [(0, whole)]),
        ("lemma-8", runs, "fit", slow(runs.fit)),
        ("lemma-9", lemmas, "job_charges", lambda rounded, _: [1] * len(rounded)),
        ("lemma-3", runs, "optimum", lambda jobs, objective: Fraction(1, 8)),
        ("theorem-1", runs, "optimum", lambda jobs, objective: Fraction(1, 8)),
    ],
)
def test_a_claim_that_holds_falls_when_its_stage_is_broken(
    name, module, stage, broken, monkeypatch
):
    """These claims test the real stages, and are not true by construction."""
    monkeypatch.setattr("minsum.claims.searches.task.shrink", lambda trial: None)
    monkeypatch.setattr("minsum.claims.searches.task.TRIES_PER_JOB", 0)
    monkeypatch.setattr(module, stage, broken)
    (finding,) = fuzz(name, time_limit=math.inf, max_cases=3000, backend="exhaustive")
    assert finding.counterexample is not None
    assert finding.agrees is False


@given(strategies.runs(max_jobs=3, max_duration=4, max_release=4))
def test_program_1_as_written_agrees_with_the_pipeline(run):
    """Two LPs that were written apart have one value, where the pipeline changes no units."""
    assume(min(run.jobs.release) == 0 and math.gcd(*run.jobs.release, *run.jobs.duration) == 1)
    assert smeared_bound(run.jobs, smears=False) == run.lp_value


@pytest.mark.parametrize(
    ("values", "duals"),
    [([1, 0, 1], [5, 0]), ([1, 0, 1], [3, 0]), ([1, 0, 0.6], [3, 0])],
)
def test_an_lp_answer_that_is_not_optimal_is_not_used(values, duals, monkeypatch):
    """A bad dual, a gap or a bad primal leaves the case out, so no verdict rests on floats."""
    program = WrittenProgram()
    program.require("job", 1)
    program.add("early", 3, {"job": 1, "slot": 1})
    program.add("late", 5, {"job": 1})
    assert program.solve().value == 3
    monkeypatch.setattr(LinearProgram, "answers", lambda *_: [Answer(values, ((1, duals),))])
    with pytest.raises(NotApplicable):
        program.solve()

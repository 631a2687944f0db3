"""The runner fails whenever a proof is absent, vacuous or about other code. No Java is needed."""

import os
import shutil
import subprocess
import sys

import pytest

from runner import copies, deductive
from runner.catalogue import PACKAGE, PROOFS, OutOfStep, conditions

DEDUCED = [each for each in conditions() if each.prover == "nagini"]


@pytest.fixture
def proofs(tmp_path):
    """A copy of proofs/ beside the real source."""
    (tmp_path / "src").symlink_to(PACKAGE.parent)
    return shutil.copytree(PROOFS, tmp_path / "proofs")


def edit(path, old, new):
    assert old in path.read_text()
    path.write_text(path.read_text().replace(old, new))


def run(proofs, *arguments):
    """Run with an empty PATH, so that Java is never found."""
    command = [sys.executable, "-m", "runner", *arguments]
    environment = os.environ | {"PATH": ""}
    done = subprocess.run(command, cwd=proofs, env=environment, capture_output=True, text=True)
    return done.returncode, done.stdout + done.stderr


def test_the_annotated_copies_are_the_shipped_code():
    """Otherwise Nagini would prove something about a model."""
    copies.check_copies()
    assert {each.name for each in DEDUCED} <= copies.annotated().keys()


@pytest.mark.parametrize("condition", conditions(), ids=lambda each: each.name)
def test_each_twin_is_one_changed_line_of_the_shipped_code(condition):
    """An edit that leaves a twin behind shows up without running a prover."""
    shipped = (PACKAGE / condition.file).read_text()
    lines = zip(shipped.splitlines(), condition.broken(shipped).splitlines(), strict=True)
    assert sum(old != new for old, new in lines) == 1


@pytest.mark.parametrize("condition", DEDUCED, ids=lambda each: each.name)
def test_a_copy_that_differs_by_one_line_is_noticed(condition):
    """Only annotations are stripped, in functions and in methods."""
    changed = condition.broken((PACKAGE / condition.file).read_text())
    with pytest.raises(OutOfStep, match=f"copy of {condition.name} differs"):
        copies.check_copy(copies.annotated()[condition.name], changed)


@pytest.mark.parametrize(
    ("old", "new", "reason"),
    [
        ("Decreases(late)", "Decreases(None)", "not shown to stop"),
        ("lemma_period(late - 1)", "lemma_whole()", "could argue in a circle"),
        ("@Opaque\ndef lemma_tick", "@ContractOnly\ndef lemma_tick", "lemma_tick is assumed"),
        ("@Pure\ndef horizon", "def horizon", "neither a copy nor pure"),
        ("def horizon", "def max", "uses the name max"),
    ],
)
def test_a_lemma_cannot_be_had_for_free(proofs, monkeypatch, old, new, reason):
    """Nagini itself would accept each of these."""
    edit(proofs / "lengths" / "pieces.py", old, new)
    monkeypatch.setattr(copies, "PROOFS", proofs)
    with pytest.raises(OutOfStep, match=reason):
        copies.check_copies()


def test_a_twin_is_refuted_only_by_a_failed_proof_inside_it():
    """An error in another definition, or one that stops the translation, does not count."""
    source = deductive.program(DEDUCED)
    nodes = copies.definitions(source)
    lines = (nodes[name].end_lineno for name in ("first_early_twin", "Bill", "lemma_tick"))
    errors = "".join(f"Assert might fail. (program.py@{line}.4--9.9)\n" for line in lines)
    for heading, refuted in (("Verification", ["first_early"]), ("Translation", [])):
        outcomes = deductive.read_twins(source, f"{heading} failed\n{errors}", DEDUCED)
        assert [each.name for each in outcomes if each.is_expected] == refuted


def test_a_nagini_that_says_nothing_has_proved_nothing():
    """Exit status 0 is not enough."""
    outcomes = deductive.prove(shutil.which("true"), DEDUCED)
    assert [each.verdict for each in outcomes] == ["not proved"]


@pytest.mark.parametrize(
    ("file", "old", "new", "status", "said"),
    [
        ("conditions.toml", "# Every", "# Each", 0, "1 of 1 conditions confirmed"),
        ("conditions.toml", "weight * (due - end)", "end - due", 1, "(twin): confirmed"),
        ("bounded/arithmetic.py", "pre: weight >= 0 and", "pre:", 1, "falls: refuted"),
        ("bounded/arithmetic.py", "weight >= 0 and", "weight < weight and", 1, "pre_unsat"),
        ("bounded/arithmetic.py", "def volume_step", "def other", 1, "arithmetic.volume_step"),
        ("runner/symbolic.py", "per_path_timeout=240", "max_iterations=2", 1, "cannot_confirm"),
    ],
)
def test_only_a_confirmed_condition_with_a_refuted_twin_passes(
    proofs, file, old, new, status, said
):
    """CrossHair's own command would exit with 0 on most of these."""
    edit(proofs / file, old, new)
    found, output = run(proofs, "cost_never_falls")
    assert (found, said in output) == (status, True), output


@pytest.mark.parametrize(("flags", "status"), [((), 1), (("--allow-missing-nagini",), 0)])
def test_a_missing_nagini_is_announced(flags, status):
    """It is never skipped in silence."""
    found, output = run(PROOFS, "nagini", *flags)
    assert found == status
    assert "NAGINI DID NOT RUN" in output
    assert "it needs Java" in output

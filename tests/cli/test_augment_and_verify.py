"""`augment` and `verify`, run as a user would run them."""

import json
import subprocess
import sys
from fractions import Fraction

import pytest

import minsum
from installed import EXAMPLES, run

JOBS = EXAMPLES / "jobs.csv"


def run_after(setup, *arguments):
    program = f"{setup}\nfrom minsum.cli.app import main\nmain()"
    command = [sys.executable, "-O", "-c", program, *map(str, arguments)]
    return subprocess.run(command, capture_output=True, text=True)


@pytest.fixture(scope="module")
def augmented(tmp_path_factory):
    certificate = tmp_path_factory.mktemp("augment") / "certificate.json"
    done = run("augment", JOBS, "--json", "--certificate", certificate)
    assert done.returncode == 0, done.stderr
    return json.loads(done.stdout), certificate


def test_augment_prints_the_documented_object(augmented):
    """The keys of `--json` are fixed, and its numbers are exact."""
    document, _ = augmented
    keys = "objective method machines speed ratio cost lower_bound least_speed checks schedule"
    assert set(keys.split()) <= set(document)
    assert (document["machines"], document["speed"], document["ratio"]) == (1, 12, 2)
    assert Fraction(document["cost"]) <= 2 * Fraction(document["lower_bound"])
    assert set(document["schedule"][0]) == {"name", "machine", "start", "end"}


def test_verify_accepts_without_importing_a_solver(augmented):
    """A certificate is checked by the core alone."""
    block = "import sys; sys.modules.update(numpy=None, numba=None, ortools=None)"
    done = run_after(block, "verify", JOBS, augmented[1], "--json")
    assert done.returncode == 0, done.stderr
    verdict = json.loads(done.stdout)
    assert (verdict["accepted"], verdict["reason"]) == (True, None)
    assert f"below {augmented[0]['lower_bound']}." in verdict["statements"][0]


@pytest.mark.parametrize(
    ("jobs", "change", "reason"),
    [
        (JOBS, lambda text: "", "is empty"),
        (JOBS, lambda text: text[:-20], "cut short"),
        (JOBS, lambda text: text.replace('"lower_bound":', '"lower_bound":1'), "its witness gives"),
        (JOBS, lambda text: text.replace('"speed":12', '"speed":11'), "but needs"),
        (EXAMPLES / "due-dates.csv", lambda text: text, "for other jobs"),
    ],
)
def test_verify_says_why_it_rejects(augmented, tmp_path, jobs, change, reason):
    """An empty, truncated, altered or misplaced certificate is a verdict of no."""
    (changed := tmp_path / "changed.json").write_text(change(augmented[1].read_text()))
    done = run("verify", jobs, changed)
    assert done.returncode == 1
    assert done.stdout.startswith("Rejected: ")
    assert reason in done.stdout


def test_a_missing_certificate_is_bad_input(tmp_path):
    """No file is not the same as a false certificate."""
    done = run("verify", JOBS, tmp_path / "none.json")
    assert (done.returncode, done.stdout) == (2, "")
    assert "none.json" in done.stderr
    assert "Traceback" not in done.stderr


def test_a_broken_stage_is_caught_under_optimisation(tmp_path):
    """With `python -O`, a FIT that drops a job still fails Lemma 8, and nothing is written."""
    sabotage = (
        "from minsum.paper import fit, roundings\n"
        "roundings.fit = lambda jobs, pseudo, shrink: fit.fit(jobs, pseudo[1:], shrink)"
    )
    done = run_after(sabotage, "augment", JOBS, "--certificate", tmp_path / "c.json")
    assert (done.returncode, done.stdout) == (3, "")
    assert "Lemma 8" in done.stderr
    assert not (tmp_path / "c.json").exists()


def test_python_verifies_every_form_of_a_certificate(augmented):
    """A path, its text, its bytes and its decoded object establish the same."""
    path = augmented[1]
    forms = [path, str(path), path.read_text(), path.read_bytes(), json.loads(path.read_text())]
    assert {minsum.verify(JOBS, form).lower_bound for form in forms} == {
        augmented[0]["lower_bound"]
    }
    with pytest.raises(minsum.Rejected, match="not a certificate"):
        minsum.verify(JOBS, 7)


def test_a_rejection_cannot_be_dressed_up_as_an_acceptance(augmented):
    """Text from the certificate reaches the terminal escaped."""
    document = json.loads(augmented[1].read_text()) | {"\x1b[2K\rAccepted": 0}
    with pytest.raises(minsum.Rejected, match="malformed at") as rejection:
        minsum.verify(JOBS, document)
    assert str(rejection.value).isprintable()


def test_a_certificate_out_of_all_proportion_is_not_decoded():
    """A few megabytes of empty lists would otherwise take gigabytes."""
    with pytest.raises(minsum.Rejected, match="for 6 jobs may hold at most 10,001,800 values"):
        minsum.verify(JOBS, b"[" + b"[]," * 5_001_000 + b"0]")

"""The runner fails whenever a proof is absent, vacuous or about other code."""

import shutil
import subprocess
import sys

import pytest

from runner.catalogue import PACKAGE, PROOFS, conditions


@pytest.fixture
def proofs(tmp_path):
    """A copy of proofs/ beside the real source."""
    (tmp_path / "src").symlink_to(PACKAGE.parent)
    return shutil.copytree(PROOFS, tmp_path / "proofs", ignore=shutil.ignore_patterns(".lake"))


def edit(path, old, new):
    assert old in path.read_text()
    path.write_text(path.read_text().replace(old, new))


def run(proofs, *arguments):
    command = [sys.executable, "-m", "runner", *arguments]
    done = subprocess.run(command, cwd=proofs, capture_output=True, text=True)
    return done.returncode, done.stdout + done.stderr


@pytest.mark.parametrize("condition", conditions(), ids=lambda each: each.name)
def test_each_twin_is_one_changed_line_of_the_shipped_code(condition):
    """An edit that leaves a twin behind shows up without running a prover."""
    shipped = (PACKAGE / condition.file).read_text()
    lines = zip(shipped.splitlines(), condition.broken(shipped).splitlines(), strict=True)
    assert sum(old != new for old, new in lines) == 1


@pytest.mark.parametrize(
    ("file", "old", "new", "status", "said"),
    [
        ("conditions.toml", "# Every", "# Each", 0, "1 of 1 conditions confirmed"),
        ("conditions.toml", "weight * (due - end)", "end - due", 1, "(twin): confirmed"),
        ("bounded/arithmetic.py", "pre: weight >= 0 and", "pre:", 1, "falls: refuted"),
        ("bounded/arithmetic.py", "weight >= 0 and", "weight < weight and", 1, "pre_unsat"),
        ("bounded/arithmetic.py", "def speed_suffices", "def other", 1, "speed_suffices"),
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

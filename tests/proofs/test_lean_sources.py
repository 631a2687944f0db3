"""The Lean sources take no shortcut. These tests need no Lean."""

import re

import pytest

from minsum.io.certificates import WITNESSES
from runner import lean
from runner.catalogue import OutOfStep


def test_the_sources_take_no_shortcut():
    """A banned word shows up without building anything."""
    lean.check_sources()


@pytest.mark.parametrize(
    ("folder", "source", "word"),
    [
        ("Checker", "theorem a : False := sorry", "sorry"),
        ("Paper", "axiom a : False", "axiom"),
        ("Paper", "example : 1 < 2 := by native_decide", "native_decide"),
        ("Paper", "example : 1 < 2 := by decide +native", "native"),
        ("Program", "attribute [implemented_by other] check", "implemented_by"),
        ("Program", 'def quote := \'"\'\nunsafe def a := ""', "unsafe"),
        ("Checker", '/- a -/ @[extern "a"] def a := 1 /- b -/', "extern"),
        ("Checker", "partial def a := 1", "partial"),
    ],
)
def test_each_shortcut_is_refused(tmp_path, folder, source, word):
    """In a comment the same word does no harm."""
    (path := tmp_path / folder / "File.lean").parent.mkdir()
    path.write_text(f"-- {word}\n/-- {word} -/\n")
    lean.check_sources(tmp_path)
    path.write_text(source)
    with pytest.raises(OutOfStep, match=f"lean/{folder}/File.lean uses the shortcut {word}$"):
        lean.check_sources(tmp_path)


def test_the_verified_checker_reads_every_kind_of_witness():
    """A new kind needs its proof, or docs/trust.md is no longer true."""
    source = (lean.PROJECT / "Program" / "Witnesses.lean").read_text()
    assert set(re.findall(r'^  \| "([\w-]+)" =>', source, re.M)) == set(WITNESSES)


def test_the_trust_page_quotes_the_theorem_and_the_toolchain():
    """Both are copied by hand."""
    page = (lean.PROJECT.parents[1] / "docs" / "trust.md").read_text()
    (statement,) = re.findall(r"^```lean\n(.*?)\n```", page, re.M | re.S)
    assert statement + " := by" in (lean.PROJECT / "Checker" / "Check.lean").read_text()
    assert f"lean4={lean.pinned_version()}`" in page


def test_nothing_is_proved_without_lean(monkeypatch):
    """A missing prover is a failure, and is never skipped."""
    monkeypatch.setenv("PATH", "")
    (outcome,) = lean.prove({"check_sound": "Checker.Check"})
    assert (outcome.is_expected, "it needs Lean" in outcome.detail) == (False, True)

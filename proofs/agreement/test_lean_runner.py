"""`proofs/run` confirms a Lean theorem only if it is really proved."""

import shutil

import pytest

from runner import lean


@pytest.mark.parametrize(
    ("source", "verdict", "detail"),
    [
        ("theorem Minsum.claim : 1 < 2 := by omega", "confirmed", "Lean's own axioms"),
        ("theorem Minsum.claim : 2 < 1 := by omega", "not proved", "omega could not prove"),
        ("theorem Minsum.claim : 2 < 1 := sorry", "not proved", "it assumes sorryAx"),
        ("axiom a : 2 < 1\ntheorem Minsum.claim : 2 < 1 := a", "not proved", "it assumes a"),
        ("theorem Minsum.other : 1 < 2 := by omega", "not proved", "Minsum.claim"),
    ],
)
def test_only_a_proof_from_lean_s_own_axioms_passes(tmp_path, source, verdict, detail):
    """Lean itself builds the third and the fourth of these without an error."""
    shutil.copy(lean.PROJECT / "lean-toolchain", tmp_path)
    (tmp_path / "lakefile.toml").write_text('name = "trial"\n[[lean_lib]]\nname = "Spec"\n')
    (tmp_path / "Spec.lean").write_text(source)
    (outcome,) = lean.prove({"claim": "Spec"}, tmp_path)
    assert (outcome.verdict, detail in outcome.detail) == (verdict, True), outcome

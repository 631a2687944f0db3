"""docs/trust.md says of the core and its proofs what is so."""

import re

import pytest

from forgery import KINDS
from runner import copies, lean
from runner.catalogue import PACKAGE, PROOFS, conditions

PAGE = (PROOFS.parent / "docs" / "trust.md").read_text()
CORE = PACKAGE / "core"
TRUSTED = [
    *CORE.glob("*.py"),
    *CORE.glob("witnesses/*.py"),
    *CORE.glob("rules/*.py"),
    *CORE.glob("workshop/*.py"),
]


def section(title):
    return PAGE.split(f"\n## {title}\n")[1].split("\n## ")[0]


def quoted(text):
    return set(re.findall(r"`([^`]+)`", text))


def test_the_page_names_exactly_the_conditions_that_the_runner_confirms():
    """The last two columns hold the proofs, and Nagini's stand only under all sizes."""
    rows = [line.split("|") for line in section("What is established").splitlines() if "|" in line]
    bounded, unbounded = (quoted("".join(row[column] for row in rows)) for column in (-3, -2))
    lemmas = {name for name, module in lean.theorems().items() if module.startswith("Paper.")}
    assert bounded | unbounded == {each.name for each in conditions()} | lemmas
    assert not bounded & unbounded
    assert {each.name for each in conditions() if each.prover == "nagini"} <= unbounded


def test_every_witness_and_lemma_checker_has_a_row():
    """A new one must say how far it is proved."""
    checkers = {path.name for path in CORE.glob("lemmas/*.py")} - {"__init__.py", "values.py"}
    assert checkers | KINDS.keys() <= quoted(section("What is established"))


def test_the_trusted_files_and_their_size_are_stated():
    """The count is of lines that are not blank, and may drift by a tenth."""
    text = section("What must be trusted")
    named = {name for name in quoted(text) if re.fullmatch(r"\w+\.py", name)}
    assert named == {path.name for path in TRUSTED} - {"__init__.py"}
    stated = int(re.search(r"about ([\d,]+) lines", text)[1].replace(",", ""))
    lines = [line for path in TRUSTED for line in path.read_text().splitlines() if line.strip()]
    assert stated == pytest.approx(len(lines), rel=0.1)


def test_every_assumption_of_the_proofs_is_stated():
    """Nagini takes these contracts on trust."""
    assert quoted(section("What the proofs assume")) >= copies.ASSUMED

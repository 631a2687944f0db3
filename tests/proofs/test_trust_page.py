"""docs/trust.md says of the core and its proofs what is so."""

import re

import pytest

from minsum.io.certificates import WITNESSES
from runner import lean
from runner.catalogue import PACKAGE, PROOFS, conditions

PAGE = (PROOFS.parent / "docs" / "trust.md").read_text()
CORE = PACKAGE / "core"
ROWS = [line.split("|")[1:-1] for line in PAGE.splitlines() if line.startswith("| ")][1:]
PARTS, IN_LEAN, UNBOUNDED, BOUNDED = ("".join(column) for column in zip(*ROWS, strict=True))


def section(title):
    return PAGE.split(f"\n## {title}\n")[1].split("\n## ")[0]


def quoted(text):
    return set(re.findall(r"`([^`]+)`", text))


def test_the_table_names_exactly_what_the_runner_confirms():
    """Each name stands in its prover's column."""
    assert quoted(IN_LEAN) == lean.theorems().keys()
    assert quoted(UNBOUNDED) ^ quoted(BOUNDED) == {each.name for each in conditions()}


def test_every_witness_has_a_row():
    """A new one must say how far it is proved."""
    assert quoted(PARTS) == set(WITNESSES)


def test_the_size_of_the_trusted_core_is_stated():
    """The count is of lines that are not blank, and may drift by a tenth."""
    stated = re.search(r"about ([\d,]+) lines", section("What must be trusted"))[1]
    trusted = (path for path in CORE.rglob("*.py") if path.parent.name != "lemmas")
    lines = [line for path in trusted for line in path.read_text().splitlines() if line.strip()]
    assert int(stated.replace(",", "")) == pytest.approx(len(lines), rel=0.1)


def test_mutation_testing_reaches_the_whole_core():
    """Each file is in a group, and each group's tests exist."""
    script = (PROOFS / "mutate").read_text()

    def listed(table):
        return " ".join(re.findall(rf'^{table}\[\w+]="([^"]*)"', script, re.M)).split()

    mutated = {path for name in listed("files") for path in CORE.glob(f"{name}.py")}
    assert {path.name for path in set(CORE.rglob("*.py")) - mutated} <= {"__init__.py"}
    assert all((PROOFS.parent / "tests" / f"{name}.py").exists() for name in listed("tests"))

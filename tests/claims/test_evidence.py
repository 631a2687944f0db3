"""What `minsum claims` says of a claim's evidence is so."""

import json
import math
import re

import pytest
from click.testing import CliRunner

from minsum.claims import claim, fuzz
from minsum.claims.catalogue import CATALOGUE
from minsum.claims.catalogue.evidence import THEOREMS, evidence_for
from minsum.cli.app import main
from runner import lean
from runner.catalogue import PROOFS

CONFIRMED = [name for name, each in CATALOGUE.items() if evidence_for(each).level == "confirmed"]


@pytest.mark.parametrize("name", THEOREMS)
def test_a_proved_claim_names_theorems_that_the_runner_confirms(name):
    """A theorem that is renamed or dropped takes the label with it."""
    assert evidence_for(CATALOGUE[name]).level == "proved"
    assert set(THEOREMS[name]) <= lean.theorems().keys()


@pytest.mark.parametrize("name", [name for name in THEOREMS if name.startswith("lemma-")])
def test_a_lemma_names_the_theorem_that_bears_its_number(name):
    """The comment above the theorem says which lemmas it is."""
    source = (PROOFS / "lean" / "Paper" / "Theorems.lean").read_text()
    titles = {t: title for title, t in re.findall(r"\*\*(.*?)\*\*.*?theorem (\w+)", source, re.S)}
    assert name.removeprefix("lemma-") in re.findall(r"\d+", titles[THEOREMS[name][0]])


@pytest.mark.parametrize("name", [name for name in THEOREMS if name.startswith("witness-")])
def test_a_proved_witness_is_one_that_the_verified_checker_reads(name):
    """`check_sound` says nothing of a kind that the checker refuses."""
    reader = (PROOFS / "lean" / "Program" / "Witnesses.lean").read_text()
    assert re.search(rf'\| "{name.split("-")[1]}" =>', reader)


@pytest.mark.parametrize("name", CONFIRMED)
def test_a_confirmed_claim_holds_on_every_case_in_its_scope(name):
    """This is the confirmation."""
    (finding,) = fuzz(name, time_limit=math.inf, backend="exhaustive")
    assert (finding.stopped_by, finding.agrees) == ("exhaustion", True)


def test_a_users_claim_borrows_no_evidence_by_its_name():
    """Only the catalogue's own statement is proved."""
    imitation = claim(name="lemma-2", standing="holds")(lambda jobs: True)
    assert evidence_for(imitation).level == "searched"


def test_the_command_shows_the_evidence():
    """The text and the JSON tell the three levels apart."""
    names = ["lemma-6", "theorem-11-value", "least-speed"]
    listed = json.loads(CliRunner().invoke(main, ["claims", *names, "--json"]).stdout)["claims"]
    assert [(each["evidence"], each["scope"], each["theorems"]) for each in listed] == [
        ("proved", "all sizes", ["volume_bound"]),
        ("confirmed", "k = 2, 4, ..., 64", []),
        ("searched", None, []),
    ]
    text = CliRunner().invoke(main, ["claims", *names]).stdout
    assert all(word in text for word in ("volume_bound", "confirmed", "searched"))

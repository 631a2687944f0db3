"""The claims about witnesses bite: each falls to one unsound change in the core."""

import inspect
import math
import textwrap

import pytest

from minsum.claims import fuzz
from minsum.claims.searches.trial import Trial
from minsum.core.witnesses import (
    branch,
    job_tolls,
    neighbours_numpy,
    only,
    relaxed,
    routes_numpy,
    subsets,
)
from minsum.core.witnesses.subsets_numpy import PricedSearch
from minsum.toolkit.budget import Budget

# Where a function stands, its name, a piece of its source, and an unsound piece in its place.
UNSOUND = {
    "witness-tolls": (job_tolls._Road, "cheapest", " - refund(corner)", ""),
    "witness-branch": (branch, "_within", "return min(before,", "return max(before,"),
    "witness-neighbours": (neighbours_numpy, "_passages", "(columns | cleared)", "columns"),
    "witness-subsets-under-rules": (
        subsets,
        "moves_under_rules",
        "free, rules.family[job]",
        "free, family",
    ),
    "witness-subsets-with-tariff": (PricedSearch, "_least", " - self._price_from(free)", ""),
    "witness-routes": (routes_numpy, "_arcs_from", "is_alike or not rules.has_setups", "True"),
    "witness-relaxed": (relaxed, "_least_setups", " and runs[own] == 1", ""),
    "witness-only": (only.Only, "derive_under_rules", ", *detours]", "]"),
}


def until_the_first_failure(trial):
    return trial._budget if trial.tally.failing is None else Budget(work=0)


@pytest.mark.parametrize("name", UNSOUND)
def test_a_claim_falls_when_its_witness_is_unsound(name, monkeypatch):
    """So the witnesses that the claims draw come close enough to the optimum to matter."""
    home, function, right, wrong = UNSOUND[name]
    source = inspect.getsource(original := getattr(home, function))
    assert source.count(right) == 1
    exec(textwrap.dedent(source.replace(right, wrong)), original.__globals__, changed := {})
    monkeypatch.setattr(home, function, changed[function])
    # With no time left after the first failure, nothing is shrunk.
    monkeypatch.setattr(Trial, "budget", property(until_the_first_failure))
    monkeypatch.setattr("minsum.claims.searches.task.TRIES_PER_JOB", 0)
    (finding,) = fuzz(name, time_limit=math.inf, max_cases=3000)
    assert finding.counterexample is not None
    assert "the bound on" in finding.reason or "refutes" in finding.reason

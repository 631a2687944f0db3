import json
import re
import sys
from fractions import Fraction
from pathlib import Path

import pytest
from click.testing import CliRunner

from minsum.claims import Run, fuzz, generate, optimum
from minsum.claims.as_written.time_indexed import time_indexed_bound
from minsum.claims.catalogue import CATALOGUE
from minsum.cli.app import main

ROOT = Path(__file__).parents[2]
EXAMPLE = ROOT / "examples" / "my_claims.py"
PAGE = (ROOT / "docs" / "claims.md").read_text(encoding="utf-8")
REPAIRS = (ROOT / "docs" / "repairs.md").read_text(encoding="utf-8")
CLAIM, OWN_TEST = re.findall(r"```python\n(.*?)```", PAGE, re.DOTALL)


@pytest.fixture(autouse=True)
def with_a_path_of_its_own(monkeypatch):
    monkeypatch.setattr(sys, "path", sys.path.copy())


def test_the_example_goes_from_claim_to_counterexample():
    """The page quotes the shipped file, whose first claim falls and whose others run."""
    assert CLAIM[CLAIM.index("@claim") :] in EXAMPLE.read_text()
    (first,) = fuzz(f"{EXAMPLE}::shortest_first_is_close", time_limit=600, max_cases=2000)
    assert len(first.counterexample.jobs) <= 3
    assert all(finding.value for finding in fuzz(str(EXAMPLE), time_limit=600, max_cases=3))


def test_the_printed_counterexample_is_one(tmp_path):
    """The table on the page fails for the reason that the page gives."""
    reason, table = re.search(r"cases\n  (.*)\n((?:    .*\n)+)", PAGE).groups()
    path = tmp_path / "case.csv"
    path.write_text("\n".join(",".join(line.split()) for line in table.splitlines()))
    arguments = ["fuzz", f"{EXAMPLE}::shortest_first_is_close", "--replay", str(path), "--json"]
    result = CliRunner().invoke(main, arguments)
    assert (result.exit_code, json.loads(result.stdout)["results"][0]["reason"]) == (1, reason)


def test_the_strategies_test_a_users_scheduler():
    """The page's own test passes for the example's scheduler, and fails for a cheat."""
    sys.path.append(str(EXAMPLE.parent))
    exec(OWN_TEST, names := {})
    names["test_nothing_beats_the_optimum"]()
    names["shortest_first"] = lambda jobs: 0
    with pytest.raises(AssertionError):
        names["test_nothing_beats_the_optimum"]()


@pytest.mark.parametrize("size", [2, 4, 8])
def test_the_introductions_table_is_measured(size):
    """The page's figures are what the LPs and the exact optimum give."""
    jobs = generate("introduction", size=size, periods=size)
    row = re.search(rf"^\| {size} \| (.*) \|$", PAGE, re.MULTILINE)[1]
    bounds = [time_indexed_bound(jobs, with_blocking=blocks) for blocks in (False, True)]
    measured = [len(jobs), 2 * size**2, *bounds, Run(jobs).lp_value, optimum(jobs)]
    assert list(map(Fraction, row.split(" | ")[:-1])) == measured


def test_the_pages_keep_up_with_the_catalogue():
    """Every claim that does not hold is explained, and every claim that is named exists."""
    named = set(re.findall(r"`([a-z][a-z0-9]*(?:-[a-z0-9]+)+)`", PAGE + REPAIRS))
    assert {name for name, claim in CATALOGUE.items() if claim.standing != "holds"} <= named
    assert named - CATALOGUE.keys() == {"three-partition", "theorem-11"}

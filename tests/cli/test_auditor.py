"""The auditor's commands: `verify` with its options, and `audit` beside a sent certificate."""

import json
import shutil

import pytest
from click.testing import CliRunner

from installed import EXAMPLES
from minsum.cli.app import main


def minsum(line):
    return CliRunner().invoke(main, line.split(), catch_exceptions=False)


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    shutil.copy(EXAMPLES / "dates.csv", "jobs.csv")
    minsum("solve jobs.csv --no-guarantee --certificate proof.json --out plan.csv")
    return tmp_path


def test_json_has_the_figures(folder):
    """They are those of the given schedule, also when a demand fails."""
    good = json.loads(minsum("verify jobs.csv proof.json --schedule plan.csv --json").stdout)
    assert (good["accepted"], good["optimal"], good["objective"]) == (True, True, "tardiness")
    assert good["cost"] == good["lower_bound"]
    assert good["unit"] == "min"
    names = [line.split(",")[0] for line in (folder / "plan.csv").read_text().splitlines()[1:]]
    (folder / "order.csv").write_text("\n".join(reversed(names)))
    done = minsum("verify jobs.csv proof.json --schedule order.csv --require optimal --json")
    poor = json.loads(done.stdout)
    assert (done.exit_code, poor["accepted"], poor["optimal"]) == (1, False, False)
    assert poor["cost"] > poor["lower_bound"] == good["lower_bound"]


def test_out_writes_what_solve_wrote(folder):
    """It writes nothing after a rejection, and never over an input."""
    assert minsum("verify jobs.csv proof.json --out again.csv").exit_code == 0
    assert (folder / "again.csv").read_text() == (folder / "plan.csv").read_text()
    assert minsum("verify jobs.csv proof.json --objective flow --out no.csv").exit_code == 1
    assert not (folder / "no.csv").exists()
    for target in ("plan.csv", "proof.json", "jobs.csv"):
        done = minsum(f"verify jobs.csv proof.json --schedule plan.csv --out {target}")
        assert (done.exit_code, "it is an input" in done.stderr) == (2, True)


def test_the_options_of_its_making_are_given_as_flags():
    """An auditor can copy them."""
    minsum("solve jobs.csv --no-guarantee --unit h --column weight= --certificate proof.json")
    done = minsum("verify jobs.csv proof.json")
    assert done.exit_code == 1
    assert "made with --column weight= --unit h;" in done.stdout


def test_audit_keeps_a_certificate_that_it_replaces(folder):
    """No copy is overwritten either, and the command that it advises works."""
    for number, sent in enumerate([(folder / "proof.json").read_text(), "another"], 1):
        (folder / "proof.json").write_text(sent)
        done = minsum("audit jobs.csv plan.csv --certificate proof.json --workers 1")
        assert (folder / f"proof.kept-{number}.json").read_text() == sent
        advice = done.stderr.rpartition("run: minsum ")[2]
        assert minsum(advice).exit_code == number - 1


def test_version_1_verifies_beside_rules_that_cannot_be_read(folder):
    """It ignored those columns when it was made, and the verdict says so in every form."""
    samples = EXAMPLES.parent / "tests" / "samples" / "v1"
    header, *rows = (samples / "subsets.csv").read_text().splitlines()
    lines = [f"{header},predecessors,setup", *(f"{row},ask Bob,soon" for row in rows)]
    (folder / "old.csv").write_text("\n".join(lines))
    shutil.copy(samples / "subsets.json", "old.json")
    assert minsum("solve old.csv").exit_code == 2
    done = minsum("verify old.csv old.json")
    assert (done.exit_code, "does not cover the column 'predecessors'" in done.stdout) == (0, True)
    verdict = json.loads(minsum("verify old.csv old.json --json").stdout)
    assert (verdict["accepted"], verdict["optimal"], len(verdict["uncovered"])) == (True, False, 2)


@pytest.mark.parametrize(
    "rule", ["--hours 08:00-09:00", "--now 2030-01-01", "--breaks side.csv", "--setups side.csv"]
)
def test_a_sender_cannot_switch_off_a_rule_unseen(folder, rule):
    """A certificate may say that it ignores the rules, but then the verdict says so too."""
    (folder / "side.csv").write_text("start,end\n2030-01-01 08:00,2030-01-01 09:00\n")
    document = json.loads((folder / "proof.json").read_text())
    document["about"]["options"]["ignore_rules"] = True
    (folder / "proof.json").write_text(json.dumps(document))
    done = minsum(f"verify jobs.csv proof.json {rule} --require optimal")
    assert (done.exit_code, f"does not cover {rule.split()[0]}" in done.stdout) == (1, True)

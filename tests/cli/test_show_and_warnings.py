"""`minsum show`, the reading options, and warnings as part of every result."""

import json
import shlex

import pytest
from click.testing import CliRunner

import minsum
from installed import EXAMPLES
from minsum.cli.app import main

TABLE = """Job,Qty,Time (min/pc),Prio,Promised
a,10,2,rush,2027-01-04
b,5,1,normal,2027-01-05
Total,15,,,
"""


@pytest.fixture
def run(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "jobs.csv").write_text(TABLE)
    (tmp_path / "plan.csv").write_text("job,start,Actual start\na,0,3\nb,20,23\n")
    return lambda line: CliRunner().invoke(main, shlex.split(line))


def test_show_says_where_each_field_comes_from_and_what_is_left_out(run):
    """The user can check the reading before any result depends on it."""
    text = run("show jobs.csv").stdout
    assert "duration  'Qty*Time (min/pc)'" in text
    assert "  row 4: it is labelled 'Total'" in text
    assert "  column 'Promised'" in text
    document = json.loads(run("show jobs.csv --json --map weight=RUSH:2,5,normal:1").stdout)
    assert document["jobs"][0] == {"name": "a", "release": 0, "duration": 20, "weight": "2.5"}
    assert (document["columns"]["weight"], document["units"]) == ("Prio", {"duration": "min"})


def test_the_one_file_form_needs_no_options(run):
    """Rules and dates are in it, and no input is overwritten by it."""
    hours = "Mon-Fri 08:00-12:00,12:30-16:30"
    shown = run(f'show {EXAMPLES / "week.xlsx"} --hours "{hours}" --timezone CET --out week.json')
    assert f"working hours {hours}" in shown.stdout
    jobs = minsum.read(EXAMPLES / "week.xlsx", hours=hours, timezone="CET")
    again = minsum.read("week.json")
    assert (again, again.digest, again.clock) == (jobs, jobs.digest, jobs.clock)
    assert "it is an input" in run("show week.json --out week.json").stderr


@pytest.mark.parametrize(
    "line",
    [
        "solve jobs.csv --no-guarantee --workers 1",
        "augment jobs.csv",
        "audit jobs.csv plan.csv --check-only",
        "verify jobs.csv proof.json",
        "show jobs.csv",
    ],
)
def test_warnings_are_part_of_every_result(run, line):
    """A script that reads only standard output must see them too, and --strict stops on them."""
    minsum.write(minsum.augment("jobs.csv").certificate, "proof.json")
    done = run(f"{line} --json")
    said = [text for text in done.stderr.splitlines() if text.startswith("minsum: warning: ")]
    warnings = json.loads(done.stdout)["warnings"]
    assert said == [f"minsum: warning: {warning}" for warning in warnings]
    assert len(warnings) == 3 + ("plan.csv" in line)
    assert f"\nWarning: {warnings[-1]}\n" in run(line).stdout
    strict = run(f"{line} --strict")
    assert (strict.exit_code, strict.stdout) == (2, "")


def test_an_overdue_job_s_schedule_is_in_the_table_s_times(run, tmp_path):
    """Time 0 moves back only inside."""
    (tmp_path / "late.csv").write_text("job,p,d\na,2,-3\nb,1,5\n")
    document = json.loads(run("solve late.csv --no-guarantee --workers 1 --json").stdout)
    assert (document["cost"], document["schedule"][0]["start"]) == (5, 0)


def test_a_map_must_pair_words_with_values(run):
    """A typo is a usage error."""
    assert run("show jobs.csv --map weight=rush").exit_code == 2

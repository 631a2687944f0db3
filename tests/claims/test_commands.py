import json
import shutil
import subprocess
import sys
from contextlib import contextmanager
from pathlib import Path

import pytest
from click.testing import CliRunner

import minsum
from minsum.cli import fuzz as fuzz_command
from minsum.cli.app import main

SAVED = Path(__file__).parent / "counterexamples"
FALSE = "false-rounding-without-canonical-form"

USER_FILE = """\
from minsum.claims import assume, claim

print("loading")

@claim
def short(jobs):
    print("trying")
    assert max(jobs.duration) < 3, "too long"

@claim
def vacuous(jobs):
    assume(False)

@claim
def mistaken(jobs):
    return jobs.length
"""


@pytest.fixture(autouse=True)
def in_a_folder_of_its_own(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setattr(sys, "path", sys.path.copy())
    (tmp_path / "mine.py").write_text(USER_FILE)


@pytest.fixture
def without_workers(monkeypatch):
    monkeypatch.setattr(fuzz_command, "open_executor", contextmanager(lambda *_: (yield None, 1)))


def run(line):
    return CliRunner().invoke(main, line.split())


def search(line):
    return run(f"fuzz --max-cases 60 --time-limit 600 {line}")


def test_claims_lists_names_sources_and_standings():
    """The JSON has the promised keys, and the table shows the same claims."""
    claims = json.loads(run("claims --json").stdout)["claims"]
    assert all(entry["source"] and entry["statement"] for entry in claims)
    assert {entry["standing"] for entry in claims} == {"holds", "refuted", "open"}
    table = run("claims").stdout
    assert all(entry["name"] in table for entry in claims)


def test_a_users_file_runs_on_workers_and_keeps_the_json_clean():
    """The file travels to another process, and what it prints stays off standard output."""
    result = search("mine.py::short mine.py::vacuous --json --workers 1")
    short, vacuous = json.loads(result.stdout)["results"]
    assert result.exit_code == 1
    assert short["counterexample"] == [{"name": "j1", "release": 0, "duration": 3, "weight": 1}]
    assert short["reason"] == "mine.py, line 8: too long"
    assert minsum.read(short["saved"]).duration == (3,)
    assert (vacuous["cases"], vacuous["counterexample"]) == (0, None)


@pytest.mark.filterwarnings("ignore:Do not use the `random` module")  # Dask does, in its threads.
def test_a_campaign_runs_on_a_dask_cluster():
    """A user's claims reach the workers behind a scheduler's address."""
    from distributed import LocalCluster

    options = {"host": "127.0.0.1", "protocol": "tcp://", "dashboard_address": None}
    with LocalCluster(n_workers=1, threads_per_worker=2, processes=False, **options) as cluster:
        result = search(f"mine.py::short lemma-2 --scheduler {cluster.scheduler_address}")
    assert result.exit_code == 1, result.output
    assert "short: REFUTED" in result.stdout
    assert "lemma-2: none found in" in result.stdout


@pytest.mark.usefixtures("without_workers")
@pytest.mark.parametrize(
    ("line", "status", "text"),
    [
        ("lemma-2", 0, "lemma-2: none found in"),
        ("mine.py::vacuous", 0, "NOT TESTED: 0 cases"),
        ("mine.py::mistaken", 2, "mine.py, line 16: AttributeError"),
        ("theorem-11", 1, "7 claims: 7 agree with their standing, 0 do not."),
        ("lemma-2 lemma-4 --time-limit 1e-9", 0, "2 ran out of time: lemma-2, lemma-4"),
        ("lemma-6 --maximize", 0, "largest: the fullest interval's load is"),
    ],
)
def test_the_verdict_is_in_the_text_and_the_status(line, status, text):
    """Each way in which a search can end is told apart."""
    result = search(line)
    assert result.exit_code == status
    assert text in result.stdout


@pytest.mark.usefixtures("without_workers")
def test_a_saved_counterexample_replays_and_is_never_overwritten():
    """The note beside the table restores the fractional solution; an edited table is kept."""
    table = Path(json.loads(search(f"{FALSE} --json").stdout)["results"][0]["saved"])
    assert run(f"fuzz --replay {table}").exit_code == 1
    table.write_text(edited := "name,duration\nj1,1\n")
    again = json.loads(search(f"{FALSE} --json").stdout)["results"][0]["saved"]
    assert table.read_text() == edited
    assert run(f"fuzz --replay {again}").exit_code == 1


@pytest.mark.usefixtures("without_workers")
def test_a_counterexample_that_cannot_be_saved_is_still_shown():
    """A bad folder costs a warning, not the result."""
    result = search("mine.py::short --save-to mine.py/below")
    assert (result.exit_code, "REFUTED" in result.stdout) == (1, True)
    assert "was not saved" in result.stderr


def test_any_job_table_can_be_replayed():
    """A claim can be tried on jobs that no search wrote."""
    Path("jobs.csv").write_text("release,duration\n0,2.5\n0.5,0.25\n")
    result = run("fuzz theorem-1 lemma-3 mine.py::short --replay jobs.csv")
    assert "theorem-1: holds on these jobs" in result.stdout
    assert "lemma-3: holds on these jobs" in result.stdout
    assert "job '1' has no due date" in run("fuzz tardiness --replay jobs.csv").stderr
    assert "is about a family" in run("fuzz theorem-11-mass --replay jobs.csv").stderr


@pytest.mark.parametrize(
    ("change", "cause"),
    [
        ({"version": 2}, "not a version 1 replay note: version"),
        ({"delays": {"j1": [-1]}}, "delays.j1.0"),
        ({"claim": "mine.py"}, "say which claim"),
    ],
)
def test_a_bad_note_is_refused(change, cause):
    """A note of another version is not guessed at, and a note never has a file run."""
    shutil.copy(SAVED / f"{FALSE}.csv", "case.csv")
    note = json.loads((SAVED / f"{FALSE}.replay.json").read_text())
    Path("case.replay.json").write_text(json.dumps(note | change))
    result = run("fuzz --replay case.csv")
    assert result.exit_code == 2
    assert cause in result.stderr
    assert "loading" not in result.output


@pytest.mark.parametrize(
    ("text", "name", "cause"),
    [
        ("", "lemma-22", "try 'lemma-2'"),
        ("", "absent.py", "cannot read absent.py"),
        ("x = 1", "bad.py", "bad.py has no claim"),
        ("x = 1\ndef f(:", "bad.py", "bad.py, line 2"),
        ("x = 1\nimport nowhere", "bad.py", "bad.py, line 2: ModuleNotFoundError"),
        ("", "mine.py::zzz", "mine.py has short, vacuous, mistaken"),
        (USER_FILE, "bad.py mine.py", "two claims are named 'short'"),
    ],
)
def test_bad_claims_are_named_without_a_traceback(text, name, cause):
    """The error gives the file, the line and the cause."""
    Path("bad.py").write_text(text)
    result = run(f"fuzz {name}")
    assert result.exit_code == 2
    assert cause in result.stderr


WITHOUT_THE_EXTRA = """
import sys
sys.modules.update(hypothesis=None, crosshair=None)
from click.testing import CliRunner
from minsum.cli.app import main
for line in "--help", "claims", "generate random", "fuzz lemma-2":
    result = CliRunner().invoke(main, line.split())
    print(result.exit_code, result.stderr.strip())
from minsum.claims import fuzz
print(fuzz("lemma-2", backend="exhaustive", max_cases=3, time_limit=600)[0].cases)
"""


def test_without_the_extra_only_the_search_is_missing():
    """Everything else works, and `fuzz` says how to install it."""
    command = [sys.executable, "-c", WITHOUT_THE_EXTRA]
    *others, fuzzing, cases = subprocess.check_output(command, text=True).splitlines()
    assert (others, cases) == (["0 "] * 3, "3")
    assert fuzzing.startswith("2 ")
    assert "pip install hypothesis" in fuzzing

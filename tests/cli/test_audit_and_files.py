"""`minsum audit`, and the input and output options, through the installed command."""

import gzip
import json
import os
import shutil

import pytest

from installed import EXAMPLES, run

JOBS = EXAMPLES / "jobs.csv"
ORDER = "catalogue invoices posters wedding-cards menus flyers"
PATIENT = ("--time-limit", 600)


def test_the_bad_example_is_caught():
    """An infeasible schedule exits with 1, and both its faults are in the output."""
    done = run("audit", JOBS, EXAMPLES / "bad-schedule.csv")
    assert done.returncode == 1
    assert "'wedding-cards' starts at 3, which is 1 before its release at 4" in done.stdout
    assert "'flyers' and 'catalogue' overlap by 2, from 15 to 17" in done.stdout
    assert "used name, release, duration, weight" in done.stderr
    document = json.loads(run("audit", JOBS, EXAMPLES / "bad-schedule.csv", "--json").stdout)
    assert [violation["kind"] for violation in document["violations"]] == ["early", "overlap"]
    assert [document[key] for key in ("feasible", "cost", "lower_bound")] == [False, None, None]


def test_a_poor_order_is_measured_improved_and_certified(tmp_path):
    """The better schedule that --out writes is found optimal, and the certificate verifies."""
    better, proof = tmp_path / "better.xlsx", tmp_path / "proof.json.gz"
    done = run("audit", JOBS, "-", "--out", better, "--certificate", proof, *PATIENT, input=ORDER)
    assert "feasible, and at most 97.4% above the best possible" in done.stdout
    assert "is feasible, and optimal" in run("audit", JOBS, better, *PATIENT).stdout
    assert run("verify", JOBS, proof).returncode == done.returncode == 0


def test_a_guaranteed_schedule_reads_back_for_its_own_machine_only():
    """What `augment` prints passes at its speed, labelled so, and fails at speed 1."""
    printed = run("augment", JOBS, "--json").stdout
    done = run("audit", JOBS, "-", "--speed", json.loads(printed)["speed"], *PATIENT, input=printed)
    assert "feasible on 1 machine of speed 12" in done.stdout
    assert "times the best possible on 1 machine of speed 1." in done.stdout
    done = run("audit", JOBS, "-", input=printed)
    assert (done.returncode, "pass --speed 12" in done.stdout) == (1, True)


def test_a_german_table_with_dates_comes_back_in_dates(tmp_path):
    """Reading options reach the reader, and the schedule's dates reach every output."""
    table = (
        "Auftrag;Eingang;Dauer;Vorgänger\nGröße;01.03.2024 08:00;1,5;\nb;01.03.2024 09:15;0,25;\n"
    )
    (jobs := tmp_path / "jobs.gz").write_bytes(gzip.compress(table.encode("cp1252")))
    columns = [f"--column={pair}" for pair in ("name=Auftrag", "release=Eingang", "duration=Dauer")]
    options = [*columns, "--date-order", "dmy", "--unit", "h"]
    done = run("solve", jobs, *options, "--json", "--no-guarantee", "--out", tmp_path / "out.csv")
    last = json.loads(done.stdout)["schedule"][-1]
    assert (last["name"], last["start"], last["start_date"]) == ("b", "1.5", "2024-03-01 09:30:00")
    assert (tmp_path / "out.csv").read_text("utf-8-sig").endswith(",2024-03-01 09:45:00\n")
    own = "Auftrag;Beginn\nGröße;01.03.2024 08:00\nb;01.03.2024 09:30\n"
    for schedule, more in ((done.stdout, []), (own, ["--column", "start=Beginn"])):
        audited = run("audit", jobs, "-", *options, *more, "--check-only", input=schedule)
        assert "feasible, with a weighted flow time of 2." in audited.stdout


@pytest.mark.parametrize(
    ("command", "rows"),
    [
        ("solve", ""),
        ("augment", ""),
        ("augment", "a,0,0,\n"),
        ("solve", "a,0,2,1\nb,3,0,\nc,0,0,0\n"),
    ],
)
def test_no_jobs_and_zeros_work_through_every_command(tmp_path, command, rows):
    """The empty and the weightless are the cases that reports and writers forget."""
    (tmp_path / "jobs.csv").write_text("name,duration,weight,due\n" + rows)
    files = ["--out", "out.csv", "--certificate", "proof.json", "--report", "page.html"]
    for arguments in (
        [command, "jobs.csv", *files],
        ["audit", "jobs.csv", "out.csv", *files[2:]],
        ["verify", "jobs.csv", "proof.json"],
    ):
        done = run(*arguments, cwd=tmp_path)
        assert done.returncode == 0, done.stdout + done.stderr


def test_names_reach_the_terminal_as_typed():
    """Markup is not parsed, escape codes are disarmed, and an ASCII terminal is no crash."""
    table = "name,p\n[red]x[/red],1\n:smile:,2\n\x1b[2J,3\né,4\n"
    environment = os.environ | {"PYTHONIOENCODING": "ascii"}
    done = run("solve", "-", "--no-guarantee", input=table, env=environment)
    assert all(name in done.stdout for name in ("[red]x[/red]", ":smile:", r"\x1b[2J"))
    assert done.returncode == 0


@pytest.mark.parametrize(
    ("options", "message"),
    [
        (["--out", "jobs.csv"], "it is an input"),
        (["--report", "./order.txt"], "it is an input"),
        (["--certificate", "link.csv"], "it is an input"),
        (["--out", "x", "--report", "x"], "would be written more than once"),
        (["--out", "missing/x.csv"], "its folder does not exist"),
        (["--out", "."], "it is a folder"),
        (["--out", "x.ods"], ".csv, .tsv, .xlsx or .json"),
    ],
)
def test_a_bad_target_is_refused_before_any_work(tmp_path, options, message):
    """No output replaces an input, under any of its names, and nothing is left behind."""
    shutil.copy(JOBS, tmp_path)
    (tmp_path / "order.txt").write_text(ORDER)
    (tmp_path / "link.csv").symlink_to("jobs.csv")
    before = {path: path.read_bytes() for path in tmp_path.iterdir()}
    done = run("audit", "jobs.csv", "order.txt", *options, cwd=tmp_path)
    assert (done.returncode, done.stdout) == (2, "")
    assert message in done.stderr
    assert "note:" not in done.stderr
    assert {path: path.read_bytes() for path in tmp_path.iterdir()} == before


@pytest.mark.skipif(not os.path.exists("/dev/full"), reason="needs a device that is always full")
def test_a_full_disk_fails_clearly_and_loses_nothing_else(tmp_path):
    """The summary and the other files still arrive, and the status is not success."""
    check = ("audit", JOBS, "-", "--check-only")
    done = run(*check, "--out", "/dev/full", "--report", tmp_path / "a.html", input=ORDER)
    assert (done.returncode, "is feasible" in done.stdout) == (2, True)
    assert "cannot write /dev/full: no space left on device" in done.stderr
    assert (tmp_path / "a.html").exists()
    with open("/dev/full", "w") as full:
        done = run(*check, input=ORDER, stdout=full)
    assert (done.returncode, "No space left" in done.stderr) == (2, True)


def test_a_closed_pipe_is_no_verdict(tmp_path):
    """Status 1 would mean infeasible. The files are written all the same."""
    reader, writer = os.pipe()
    os.close(reader)
    done = run(
        "audit", JOBS, "-", "--check-only", "--out", tmp_path / "a", input=ORDER, stdout=writer
    )
    os.close(writer)
    assert (done.returncode, (tmp_path / "a").exists()) == (141, True)

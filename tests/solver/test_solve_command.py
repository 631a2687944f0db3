import json
import os
import pty
import signal
import subprocess
import sys
from dataclasses import replace

import psutil
import pytest
from click.testing import CliRunner

import minsum
from installed import EXAMPLES
from minsum.claims import generate
from minsum.cli.app import main

FILES = [EXAMPLES / "jobs.csv", EXAMPLES / "due-dates.csv"]


def run(*arguments):
    return CliRunner().invoke(main, ["solve", *map(str, arguments)])


def test_json_has_the_documented_keys():
    """Scripts rely on them."""
    document = json.loads(run(FILES[0], "--json", "--work-limit", 5).stdout)
    assert document["optimal"] is True
    assert document["cost"] == document["lower_bound"]
    assert document["guarantee"]["speed"] == 12
    assert {"objective", "matching_speed", "schedule", "stopped_by"} <= set(document)


def test_one_bad_file_does_not_spoil_a_batch(tmp_path):
    """The others are solved and written, and the status still says that something failed."""
    target = tmp_path / "{name}.json"
    result = run(FILES[0], "missing.csv", FILES[1], "--certificate", target, "--no-guarantee")
    assert result.exit_code == 2
    assert "missing.csv" in result.stderr
    assert [line.split()[-1] for line in result.stdout.splitlines()[1:4]] == [
        "optimal",
        "error",
        "optimal",
    ]
    assert minsum.verify(FILES[1], (tmp_path / "due-dates.json").read_text()).is_optimal


def test_a_batch_takes_no_schedule_beyond_the_working_hours(tmp_path, monkeypatch):
    """The core knows only the breaks that are written out, and would pass a later Saturday."""

    def lying_batch(assignments, executor, workers, deliver):
        for task in assignments:
            honest = minsum.solve(task.instance, "throughput", guarantee=False, workers=1)
            (section,) = honest.certificate.sections
            far = replace(honest.schedule, start=(75 * 1440,), end=(75 * 1440 + 60,))
            section = replace(section, results=(replace(section.results[0], schedule=far),))
            forged = replace(honest.certificate, sections=(section,))
            deliver(task, replace(honest, schedule=far, certificate=forged))

    monkeypatch.setattr("minsum.cli.batch.solve_batch", lying_batch)
    files = tmp_path / "a.csv", tmp_path / "b.csv"
    for file in files:
        file.write_text("release,duration (min),due\n2027-03-01 08:00,60,2027-03-01 08:30\n")
    result = run(*files, "--hours", "Mon-Fri 08:00-16:00", "--workers", 1)
    assert result.exit_code
    assert "beyond the working hours" in result.stderr


@pytest.mark.parametrize("option", ["--time-limit", "--work-limit"])
@pytest.mark.parametrize("files", [FILES[:1], FILES])
def test_a_negative_limit_is_bad_usage(files, option):
    """It is refused before any file is solved."""
    result = run(*files, option, -1)
    assert (result.exit_code, result.stdout) == (2, "")
    assert "at least 0" in result.stderr


def test_ctrl_c_on_a_terminal_writes_the_files_and_leaves_no_worker(tmp_path):
    """The live line shows that the run has begun; with no time limit only Ctrl-C can end it."""
    jobs, certificate = tmp_path / "jobs.csv", tmp_path / "certificate.json"
    minsum.write(generate("random", jobs=2000, due_dates=False), jobs)
    screen, terminal = pty.openpty()
    options = ["--time-limit", "inf", "--json", "--certificate", certificate]
    with subprocess.Popen(
        [sys.executable, "-m", "minsum", "solve", jobs, *options],
        stdout=subprocess.PIPE,
        stderr=terminal,
        env={**os.environ, "TERM": "xterm"},
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),
    ) as command:
        os.close(terminal)
        shown, workers = b"", []
        while b"gap" not in shown or not workers:
            shown += os.read(screen, 4096)
            workers = psutil.Process(command.pid).children()
        command.send_signal(signal.SIGINT)
        document = json.loads(command.stdout.read())
    os.close(screen)
    assert (command.returncode, document["stopped_by"]) == (0, "interrupt")
    assert minsum.verify(jobs, certificate.read_text()).cost == document["cost"]
    assert not any(worker.is_running() for worker in workers)

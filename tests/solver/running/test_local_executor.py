import math
import os
import subprocess
import sys
import threading
import time
from concurrent.futures import BrokenExecutor, ThreadPoolExecutor

import psutil
import pytest

from minsum.core.errors import InputError
from minsum.solver.running import process
from minsum.solver.running.journal import Journal, keeping, warn
from minsum.solver.running.local import LocalExecutor
from minsum.solver.running.tasks import ATTEMPTS, Failure, run_tasks
from minsum.toolkit.budget import Budget

PATIENCE = 120


def test_results_errors_and_noise_stay_apart():
    """A task's own printing must not corrupt the answers, and its error arrives as itself."""
    with LocalExecutor(1) as executor:
        assert executor.submit(print, "noise", flush=True).result() is None
        assert executor.submit(os.getpid).result() != os.getpid()
        with pytest.raises(ValueError, match=r"domain|nonnegative"):
            executor.submit(math.sqrt, -1).result()


def test_a_dead_worker_is_replaced():
    """Its task fails with the reason, and later tasks run."""
    with LocalExecutor(1) as executor:
        with pytest.raises(BrokenExecutor, match="status 7"):
            executor.submit(os._exit, 7).result()
        assert executor.submit(abs, -3).result() == 3


def test_leaving_the_block_ends_running_tasks():
    """Nothing waits for a task that would take an hour."""
    with LocalExecutor(1) as executor:
        worker = executor.submit(os.getpid).result()
        futures = [executor.submit(time.sleep, 3600) for _ in range(2)]
    assert not psutil.pid_exists(worker)
    assert all(future.done() for future in futures)


@pytest.mark.parametrize("platform", [sys.platform, "darwin"])
def test_workers_of_an_unguarded_script_die_with_it(tmp_path, monkeypatch, platform):
    """The script runs once without a `__main__` guard, and killing it kills its busy worker.

    A worker that believes itself on macOS does without the signal that Linux sends to orphans.
    """
    at_start_up(tmp_path, monkeypatch, f"import ctypes, sys; sys.platform = {platform!r}")
    (script := tmp_path / "script.py").write_text(
        "import os, time\n"
        "from minsum.solver.running.local import LocalExecutor\n"
        "executor = LocalExecutor(1)\n"
        "worker = executor.submit(os.getpid).result()\n"
        "task = 'import os, time; os.mkdir(name); time.sleep(3600)'\n"
        "busy = executor.submit(exec, task, {'name': 'busy'})\n"
        "while not os.path.exists('busy'): time.sleep(0.02)\n"
        "print(worker, flush=True)\n"
        "busy.result()\n"
    )
    with subprocess.Popen([sys.executable, script], stdout=subprocess.PIPE, cwd=tmp_path) as parent:
        worker = psutil.Process(int(parent.stdout.readline()))
        parent.kill()
    deadline = time.monotonic() + PATIENCE
    while is_alive(worker) and time.monotonic() < deadline:
        time.sleep(0.02)
    assert not is_alive(worker)


def is_alive(process):
    try:
        return process.status() != psutil.STATUS_ZOMBIE
    except psutil.NoSuchProcess:
        return False


def at_start_up(folder, monkeypatch, code):
    """Have every new Python run this code first."""
    (folder / "sitecustomize.py").write_text(code)
    monkeypatch.setenv("PYTHONPATH", str(folder), prepend=os.pathsep)


def where_a_task_runs():
    with keeping(Journal()) as journal, LocalExecutor(2) as executor:
        [is_here] = {executor.submit(os.getpid).result() == os.getpid() for _ in range(3)}
    return "here" if is_here else "in a worker", journal.warnings


@pytest.mark.parametrize(
    "noise",
    ["print('Welcome!')", "import os; os.write(1, b'\\xff' * 300_000); os.write(2, b'no newline')"],
    ids=["buffered", "a flood"],
)
def test_a_noisy_start_up_is_skipped(tmp_path, monkeypatch, noise):
    """What a `sitecustomize` prints is not taken for the length of an answer."""
    at_start_up(tmp_path, monkeypatch, noise)
    assert where_a_task_runs() == ("in a worker", ())


@pytest.mark.parametrize(
    ("name", "value", "reason"),
    [
        ("frozen", True, "frozen program"),
        ("executable", None, "embedded"),
        ("executable", "", "embedded"),
        ("executable", "/opt/planner/bin/planner", "embedded"),
        ("executable", "/nowhere/python3", "No such file"),
        ("path", [], "ModuleNotFoundError"),
    ],
)
def test_work_runs_here_where_no_process_can_start(monkeypatch, name, value, reason):
    """A frozen or embedding program is never started again, and the user is told once."""
    monkeypatch.setattr(sys, name, value, raising=False)
    place, [warning] = where_a_task_runs()
    assert place == "here"
    assert warning.startswith("no worker process could start")
    assert reason in warning


@pytest.mark.parametrize(
    ("code", "patience", "reason"),
    [
        ("import time; time.sleep(3600)", 0.1, "did not answer"),
        ("import sys; sys.implementation.cache_tag = None", PATIENCE, "another version"),
    ],
)
def test_a_strange_python_is_given_up(tmp_path, monkeypatch, code, patience, reason):
    """An embedding program may name a Python that is not the one inside it."""
    at_start_up(tmp_path, monkeypatch, code)
    monkeypatch.setattr(process, "SECONDS_TO_GREET", patience)
    place, [warning] = where_a_task_runs()
    assert place == "here"
    assert reason in warning


def test_leaving_the_block_does_not_wait_for_a_task_that_runs_here(monkeypatch):
    """The time limit holds without processes too."""
    monkeypatch.setattr(sys, "executable", None)
    started, release = threading.Event(), threading.Event()
    with LocalExecutor(1) as executor:
        future = executor.submit(lambda: started.set() or release.wait(PATIENCE))
        assert started.wait(PATIENCE)
    release.set()
    assert isinstance(future.exception(), BrokenExecutor)


def test_no_read_is_pending_while_a_task_runs():
    """On Windows, NumPy's import would wait behind it. A task's own input is empty."""
    stacks = "[f.f_code.co_name for f in __import__('sys')._current_frames().values()]"
    with LocalExecutor(1) as executor:
        assert "receive" not in executor.submit(eval, stacks).result()
        assert executor.submit(os.read, 0, 1).result() == b""


def test_a_workers_journal_reaches_the_run():
    """A compilation that ends with its worker's death is not counted for ever."""
    die_compiling = (
        "import os; from minsum.solver.running.journal import current_journal\n"
        "current_journal().count_compilations(1); os._exit(1)"
    )
    with keeping(Journal()) as journal, LocalExecutor(1) as executor:
        executor.submit(warn, "a cache failed", "full disk").result()
        assert isinstance(executor.submit(exec, die_compiling).exception(), BrokenExecutor)
    assert journal.warnings == ("a cache failed (full disk)",)
    assert journal.seconds_compiling > 0
    assert not journal.is_compiling


def test_an_error_that_cannot_travel_arrives_in_words():
    """The worker lives on."""
    with LocalExecutor(1) as executor:
        error = executor.submit(exec, "raise KeyError('lost', lambda: 0)").exception()
    assert str(error).startswith("KeyError: ('lost'")


def test_a_failed_task_is_tried_again_unless_its_input_is_bad():
    """One accident is forgiven; a lasting error is reported beside the other results."""
    calls = []

    def work(task):
        calls.append(task)
        if task == "bad input":
            raise InputError(task)
        if task == "always" or (task == "once" and calls.count(task) == 1):
            raise OSError(task)
        return task.upper()

    with keeping(Journal()) as journal, ThreadPoolExecutor(2) as executor:
        tasks = ["fine", "once", "always", "bad input"]
        results = dict(run_tasks(executor, work, tasks, 2, Budget()))
    assert [results["fine"], results["once"]] == ["FINE", "ONCE"]
    assert isinstance(results["always"], Failure)
    assert isinstance(results["bad input"].error, InputError)
    assert [calls.count(task) for task in tasks] == [1, 2, ATTEMPTS, 1]
    assert "a task failed" in journal.warnings[0]


def test_tasks_are_drawn_only_while_the_budget_lasts():
    """An endless supply of tasks ends with the budget."""
    budget, tasks, results = Budget(work=3), iter(range(10**9)), []
    with ThreadPoolExecutor(1) as executor:
        for _, result in run_tasks(executor, str, tasks, 1, budget):
            results.append(result)
            budget.spend(1)
    assert results == ["0", "1", "2"]
    assert next(tasks) == 3

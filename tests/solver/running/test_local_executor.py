import math
import os
import subprocess
import sys
import time
from concurrent.futures import BrokenExecutor, ThreadPoolExecutor

import psutil
import pytest

from minsum.core.errors import InputError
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


def test_workers_of_an_unguarded_script_die_with_it(tmp_path):
    """The script runs once without a `__main__` guard, and killing it kills its busy worker."""
    (script := tmp_path / "script.py").write_text(
        "import os, time\n"
        "from minsum.solver.running.local import LocalExecutor\n"
        "executor = LocalExecutor(1)\n"
        "print(executor.submit(os.getpid).result(), flush=True)\n"
        "executor.submit(time.sleep, 3600).result()\n"
    )
    with subprocess.Popen([sys.executable, script], stdout=subprocess.PIPE) as parent:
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

    with ThreadPoolExecutor(2) as executor:
        tasks = ["fine", "once", "always", "bad input"]
        results = dict(run_tasks(executor, work, tasks, 2, Budget()))
    assert [results["fine"], results["once"]] == ["FINE", "ONCE"]
    assert isinstance(results["always"], Failure)
    assert isinstance(results["bad input"].error, InputError)
    assert [calls.count(task) for task in tasks] == [1, 2, ATTEMPTS, 1]


def test_tasks_are_drawn_only_while_the_budget_lasts():
    """An endless supply of tasks ends with the budget."""
    budget, tasks, results = Budget(work=3), iter(range(10**9)), []
    with ThreadPoolExecutor(1) as executor:
        for _, result in run_tasks(executor, str, tasks, 1, budget):
            results.append(result)
            budget.spend(1)
    assert results == ["0", "1", "2"]
    assert next(tasks) == 3

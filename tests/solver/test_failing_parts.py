"""A part that fails costs only that part, and a crash is never taken for a verdict."""

import json
import os
import sys
from concurrent.futures import Executor, Future

import pytest
from click.testing import CliRunner

import minsum
from installed import EXAMPLES, run
from minsum.claims import generate
from minsum.cli.app import main
from minsum.solver import steps
from minsum.solver.running.journal import Journal, keeping
from minsum.solver.running.standby import FAILURES_TO_GIVE_UP, Standby

LONG = generate("random", jobs=200, load=0.3, due_dates=False)
BRIEFLY = {"work_limit": 0.5, "workers": 1, "guarantee": False}


class ClosedClientError(Exception):
    """As in Dask, it is no `RuntimeError`."""


class Failing(Executor):
    def __init__(self, fail):
        self.fail, self.tasks = fail, 0

    def submit(self, function, task):
        self.tasks += 1
        self.fail(future := Future())
        return future


def closed(_):
    raise ClosedClientError


def without(package, folder):
    """Return an environment in which importing the package fails."""
    (folder / f"{package}.py").write_text("raise ImportError('undefined symbol')")
    paths = [str(folder), *filter(None, [os.environ.get("PYTHONPATH")])]
    return os.environ | {"PYTHONPATH": os.pathsep.join(paths)}


@pytest.mark.parametrize(
    ("fail", "reason"),
    [
        (lambda future: future.set_exception(ModuleNotFoundError("minsum")), "ModuleNotFound"),
        (Future.cancel, "CancelledError"),
        (closed, "ClosedClientError"),
    ],
)
def test_this_machine_takes_over_from_a_failing_executor(fail, reason):
    """Every task gets its result, and the executor is soon left in peace."""
    with keeping(Journal()) as journal, Standby(failing := Failing(fail), 1) as executor:
        assert [executor.submit(abs, -number).result() for number in range(5)] == [0, 1, 2, 3, 4]
    assert reason in journal.warnings[0]
    assert failing.tasks == FAILURES_TO_GIVE_UP


def test_workers_without_minsum_do_not_widen_the_gap():
    """The answer is the very one that this machine gives alone, with a warning."""
    executor = Failing(lambda future: future.set_exception(ModuleNotFoundError("minsum")))
    solution = minsum.solve(LONG, executor=executor, **BRIEFLY)
    assert solution.certificate == minsum.solve(LONG, **BRIEFLY).certificate
    assert "this machine took over (ModuleNotFoundError: minsum)" in solution.warnings[0]


def test_a_frozen_program_gets_the_same_answer(monkeypatch):
    """Blocks and the guarantee run in this process, and their work is charged once."""
    options = {"work_limit": 2, "workers": 2}
    expected = minsum.solve(LONG, **options)
    monkeypatch.setattr(sys, "executable", None)
    solution = minsum.solve(LONG, **options)
    assert solution.guarantee is not None
    assert solution.certificate == expected.certificate
    assert "no worker process could start" in solution.warnings[0]


def test_a_broken_or_tools_costs_only_the_guarantee(tmp_path):
    """`augment` cannot do without it, and says so."""
    environment = without("ortools", tmp_path)
    done = run("solve", EXAMPLES / "jobs.csv", "--json", env=environment)
    result = json.loads(done.stdout)
    assert (done.returncode, result["optimal"], result["guarantee"]) == (0, True, None)
    assert "undefined symbol" in result["guarantee_skipped"]
    done = run("augment", EXAMPLES / "jobs.csv", env=environment)
    assert done.returncode == 2
    assert "missing or broken: undefined symbol" in done.stderr


def test_a_method_that_cannot_load_leaves_the_others(monkeypatch):
    """The search still improves on the dispatch rules."""

    def fail(*_):
        raise ImportError("no llvmlite")

    jobs = generate("random", jobs=40, load=3)
    monkeypatch.setattr(steps.exact, "prove", fail)
    solution = minsum.solve(jobs, **BRIEFLY)
    assert solution.cost < minsum.solve(jobs, work_limit=0, guarantee=False).cost
    assert any("'walks' could not run" in warning for warning in solution.warnings)


@pytest.mark.parametrize("error", [ZeroDivisionError, EOFError, RuntimeError, RecursionError])
def test_a_crash_has_status_3_and_a_traceback_only_on_request(monkeypatch, error):
    """Status 1 would read as a verdict of no."""

    def crash(*_):
        raise error("oops")

    monkeypatch.setattr(steps.dispatch, "best_rule", crash)
    command = ["solve", str(EXAMPLES / "jobs.csv")]
    result = CliRunner().invoke(main, command)
    assert result.exit_code == 3
    assert f"{error.__name__}: oops; this is a bug" in result.output
    assert "Traceback" not in result.output
    assert "Traceback" in CliRunner().invoke(main, command, env={"MINSUM_TRACEBACK": "1"}).output

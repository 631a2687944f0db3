import json
import os
import signal
from concurrent.futures import Executor

import pytest
from click.testing import CliRunner

import minsum
from installed import EXAMPLES
from minsum.claims import generate
from minsum.cli.app import main
from minsum.core.errors import InputError
from minsum.solver.batch import Assignment, solve_batch
from minsum.solver.running import executors
from minsum.solver.running.journal import Journal, keeping

dask = pytest.importorskip("dask")
distributed = pytest.importorskip("distributed")


@pytest.fixture(scope="module")
def cluster():
    # By default a killed worker has 15 s to come back, which on a busy machine is too short.
    patience = dask.config.set({"distributed.deploy.lost-worker-timeout": "1h"})
    with (
        patience,
        distributed.LocalCluster(
            n_workers=2,
            threads_per_worker=1,
            host="127.0.0.1",
            dashboard_address=None,
            scheduler_kwargs={"dashboard": False, "dashboard_address": "127.0.0.1:0"},
        ) as cluster,
    ):
        yield cluster


class Accident(Executor):
    """Kills the worker that first takes up the second task."""

    def __init__(self, executor, marker):
        self.executor, self.marker, self.count = executor, marker, 0

    def submit(self, function, task):
        self.count += 1
        marker, is_doomed = self.marker, self.count == 2

        def run():
            if is_doomed and not marker.exists():
                marker.touch()
                os.kill(os.getpid(), signal.SIGKILL)
            return function(task)

        return self.executor.submit(run)


def test_a_batch_survives_a_killed_worker(cluster, tmp_path):
    """Every instance still gets its verified optimum."""
    tasks = [Assignment(n, generate("random", jobs=8, seed=n), guarantee=False) for n in range(5)]
    costs = {}
    with executors.open_executor(scheduler=cluster.scheduler_address) as (executor, workers):
        unlucky = Accident(executor, tmp_path / "killed")
        solve_batch(
            tasks, unlucky, workers, lambda task, got: costs.update({task.number: got.cost})
        )
    assert unlucky.marker.exists()
    assert costs == {t.number: minsum.solve(t.instance, guarantee=False).cost for t in tasks}


def test_blocks_survive_a_killed_worker(cluster, tmp_path):
    """Under a work limit, the cluster's answer is the very one that this machine gives."""
    jobs = generate("random", jobs=200, load=0.3, due_dates=False)
    options = {"work_limit": 1, "guarantee": False}  # Ample, so that it is cut at every pause.
    with executors.open_executor(scheduler=cluster.scheduler_address) as (executor, workers):
        unlucky = Accident(executor, tmp_path / "killed")
        solution = minsum.solve(jobs, executor=unlucky, workers=workers, **options)
    assert unlucky.marker.exists()
    assert solution.certificate == minsum.solve(jobs, workers=1, **options).certificate


def test_the_command_takes_a_scheduler(cluster):
    """`--scheduler` sends the files to the cluster."""
    files = [str(EXAMPLES / "jobs.csv")] * 2
    options = ["--scheduler", cluster.scheduler_address, "--no-guarantee", "--json"]
    before = cluster.scheduler.n_tasks
    result = CliRunner().invoke(main, ["solve", *files, *options])
    assert [row["optimal"] for row in json.loads(result.stdout)["results"]] == [True, True]
    assert cluster.scheduler.n_tasks == before + 2


def test_a_scheduler_that_dies_costs_only_the_cluster():
    """Both a task that was waiting there and a later one are done on this machine."""
    options = {"dashboard": False, "dashboard_address": "127.0.0.1:0"}
    with (
        distributed.LocalCluster(
            n_workers=1,
            processes=False,
            protocol="tcp",
            host="127.0.0.1",
            dashboard_address=None,
            scheduler_kwargs=options,
        ) as doomed,
        keeping(Journal()) as journal,
        executors.open_executor(scheduler=doomed.scheduler_address) as (executor, _),
    ):
        doomed.sync(doomed.workers[0].close)
        waiting = executor.submit(abs, -1)
        doomed.close()
        assert waiting.result(60) == 1
        assert executor.submit(abs, -2).result(60) == 2
    assert "this machine took over" in journal.warnings[0]


def test_a_cluster_without_workers_is_refused():
    """Tasks would wait there for ever."""
    options = {"dashboard": False, "dashboard_address": "127.0.0.1:0"}
    with (
        distributed.LocalCluster(
            n_workers=0, host="127.0.0.1", dashboard_address=None, scheduler_kwargs=options
        ) as empty,
        pytest.raises(InputError, match="has no workers"),
        executors.open_executor(scheduler=empty.scheduler_address),
    ):
        pass


def test_an_unknown_scheme_is_bad_input():
    """It is refused before any connection is tried."""
    with pytest.raises(InputError, match="scheme"), executors.open_executor(scheduler="foo://x"):
        pass


def test_an_unreachable_scheduler_is_bad_input(monkeypatch):
    """The message names the address, with no traceback."""

    def time_out(*_, **__):
        raise OSError("timed out")

    monkeypatch.setattr(distributed, "Client", time_out)
    with (
        pytest.raises(InputError, match="cannot reach a Dask scheduler at somewhere: timed out"),
        executors.open_executor(scheduler="somewhere"),
    ):
        pass

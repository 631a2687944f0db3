"""Choosing where tasks run: on this machine, or on a Dask cluster."""

from collections.abc import Iterator
from concurrent.futures import Executor
from contextlib import contextmanager

from minsum.core.errors import InputError
from minsum.solver.running.local import LocalExecutor, available_cores
from minsum.solver.running.standby import Standby

CONNECT_SECONDS = 5


@contextmanager
def open_executor(
    workers: int | None = None, scheduler: str | None = None
) -> Iterator[tuple[Executor, int]]:
    """Yield an executor and how many tasks to give it at once: by default, one for each core."""
    if scheduler is None:
        count = workers or available_cores()
        with LocalExecutor(count) as executor:
            yield executor, count
        return
    try:
        from distributed import Client
        from distributed.comm import addressing, registry
    except ImportError:
        raise InputError("a scheduler needs Dask: pip install distributed") from None
    try:
        # A client that fails on the scheme would hang the exit.
        registry.get_backend(addressing.parse_address(scheduler)[0])
        client = Client(scheduler, timeout=CONNECT_SECONDS, set_as_default=False)
    except (OSError, ValueError) as error:
        raise InputError(f"cannot reach a Dask scheduler at {scheduler}: {error}") from None
    with client:
        if not (threads := sum(client.nthreads().values())):
            raise InputError(f"the Dask scheduler at {scheduler} has no workers")
        with Standby(client.get_executor(pure=False), workers or threads) as executor:
            yield executor, workers or threads

"""What a claim's helpers take for granted: the claim's objective."""

from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar

from minsum.core.model import Instance
from minsum.core.objectives import ObjectiveName, objective_for

_CLAIMED: ContextVar[ObjectiveName | None] = ContextVar("claimed", default=None)
_MISTAKEN_FOR = {"completion": "flow", "throughput": "tardiness"}
"""The jobs' columns cannot tell these objectives apart."""


@contextmanager
def claiming(objective: ObjectiveName) -> Iterator[None]:
    token = _CLAIMED.set(objective)
    try:
        yield
    finally:
        _CLAIMED.reset(token)


def implied_objective(instance: Instance) -> ObjectiveName:
    """Return the running claim's objective, unless these jobs are of another kind than its own."""
    suggested, claimed = objective_for(instance).name, _CLAIMED.get()
    return claimed if claimed and _MISTAKEN_FOR.get(claimed) == suggested else suggested

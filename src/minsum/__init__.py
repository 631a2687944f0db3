"""Single-machine scheduling without preemption, with certificates that anyone can check."""

from importlib import import_module
from typing import TYPE_CHECKING

from minsum.core.errors import InputError, Rejected
from minsum.core.model import Instance, Job

if TYPE_CHECKING:
    from minsum.api.augmenting import augment
    from minsum.api.solving import solve
    from minsum.api.verifying import verify
    from minsum.auditing import audit
    from minsum.io.reading import read
    from minsum.io.writing import write

__all__ = [
    "InputError",
    "Instance",
    "Job",
    "Rejected",
    "audit",
    "augment",
    "read",
    "solve",
    "verify",
    "write",
]

# Loaded on first use, so that verifying never imports a solver.
_HOMES = {
    "audit": "minsum.auditing",
    "augment": "minsum.api.augmenting",
    "read": "minsum.io.reading",
    "solve": "minsum.api.solving",
    "verify": "minsum.api.verifying",
    "write": "minsum.io.writing",
}

if not TYPE_CHECKING:

    def __getattr__(name: str) -> object:
        if name not in _HOMES:
            raise AttributeError(f"module 'minsum' has no attribute {name!r}")
        return getattr(import_module(_HOMES[name]), name)

    def __dir__() -> list[str]:
        return __all__

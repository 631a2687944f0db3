"""Single-machine scheduling without preemption, with certificates that anyone can check."""

from importlib import import_module
from typing import TYPE_CHECKING

from minsum.api import presenting
from minsum.core.certificate import Certificate
from minsum.core.errors import InputError, Rejected
from minsum.core.model import Instance, Job
from minsum.core.schedule import Schedule
from minsum.core.verify import Established
from minsum.results import Guarantee, Infeasible, NoScheduleFound, Progress, Solution, present_with

if TYPE_CHECKING:
    from minsum.api.augmenting import augment
    from minsum.api.solving import solve
    from minsum.api.verifying import read_certificate, verify
    from minsum.api.writing import write
    from minsum.auditing import Audit, audit
    from minsum.io.reading import read

__version__ = "0.1.0"

__all__ = [
    "Audit",
    "Certificate",
    "Established",
    "Guarantee",
    "Infeasible",
    "InputError",
    "Instance",
    "Job",
    "NoScheduleFound",
    "Progress",
    "Rejected",
    "Schedule",
    "Solution",
    "__version__",
    "audit",
    "augment",
    "read",
    "read_certificate",
    "solve",
    "verify",
    "write",
]

present_with(presenting)

# Loaded on first use, so that verifying never imports a solver.
_HOMES = {
    "Audit": "minsum.auditing",
    "audit": "minsum.auditing",
    "augment": "minsum.api.augmenting",
    "read": "minsum.io.reading",
    "read_certificate": "minsum.api.verifying",
    "solve": "minsum.api.solving",
    "verify": "minsum.api.verifying",
    "write": "minsum.api.writing",
}

if not TYPE_CHECKING:

    def __getattr__(name: str) -> object:
        if name not in _HOMES:
            raise AttributeError(f"module 'minsum' has no attribute {name!r}")
        return getattr(import_module(_HOMES[name]), name)

    def __dir__() -> list[str]:
        return __all__

"""A certificate's `about`: how its jobs were read, and checksums that locate a difference.

It explains why other jobs are rejected. No number is accepted on its word.
"""

import json
from collections.abc import Sequence
from hashlib import sha256
from math import gcd

from minsum.core.model import Instance, Job
from minsum.core.numbers import quotient

MOST_ROWS = 10_000
"""Beyond this, only the columns get checksums."""

_OF_A_JOB = ("release_date", "duration", "weight", "due_date", "page")
_RULES_OF_A_JOB = ("family", "setup", "after", "latest_end", "fixed_start", "unbroken")
_CHECKSUM_DIGITS = 12


def about(instance: Instance) -> str:
    """Return JSON text. Jobs that were read from a table add their unit and options."""
    rows = row_checksums(instance) if len(instance) <= MOST_ROWS else []
    checksums = {"columns": column_checksums(instance), "rows": rows}
    return json.dumps({**instance.provenance, **checksums})


def row_checksums(instance: Instance) -> list[str]:
    """A job's name is left out, so that it is known under another one."""
    fields = _OF_A_JOB + (_RULES_OF_A_JOB if instance.rules else ())
    return [_checksum([_value(job, field) for field in fields]) for job in instance]


def column_checksums(instance: Instance) -> dict[str, tuple[str, str]]:
    """Return a factor and a checksum for each column in use. Another unit alters only the first."""
    checksums = {
        "release": _factored(instance.release, instance.time_scale),
        "duration": _factored(instance.duration, instance.time_scale),
        "weight": _factored(instance.weight, instance.weight_scale),
        "due": _factored(instance.due, instance.time_scale),
    }
    others: dict[str, Sequence[object]] = {"page": instance.page}
    if instance.rules:
        others |= {field: [_value(job, field) for job in instance] for field in _RULES_OF_A_JOB}
        others["setups"] = sorted(str([*key, str(t)]) for key, t in (instance.setups or {}).items())
        others |= {"breaks": instance.breaks, "now": [instance.now]}
        others["current_family"] = [instance.current_family]
    return checksums | {name: ("1", _checksum(each)) for name, each in others.items() if any(each)}


def _value(job: Job, field: str) -> object:
    value = getattr(job, field)
    return sorted(value) if isinstance(value, tuple) else value


def _factored(column: Sequence[int | None], scale: int) -> tuple[str, str]:
    common = gcd(*filter(None, column)) or scale
    rest = column if common == 1 else [value and value // common for value in column]
    return str(quotient(common, scale)), _checksum(rest)


def _checksum(values: Sequence[object]) -> str:
    return sha256(json.dumps(values, default=str).encode()).hexdigest()[:_CHECKSUM_DIGITS]

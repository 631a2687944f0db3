"""How jobs were read, in the form that a certificate keeps it."""

import os
from collections.abc import Mapping
from pathlib import PurePath

from minsum.core.model import Instance
from minsum.io.clock import Clock
from minsum.io.options import ReadOptions

_FILES = ("setups", "breaks")
_WITHOUT_EFFECT = {"strict"}


def provenance_of(source: object, options: ReadOptions, clock: Clock) -> dict[str, object]:
    """An instance that is read again keeps the options that it was first read with."""
    earlier = source.provenance.get("options") if isinstance(source, Instance) else None
    stated = dict(earlier) if isinstance(earlier, dict) else {}
    for name in sorted(options.stated() - _WITHOUT_EFFECT):
        stated[name] = (_file_name if name in _FILES else _plain)(getattr(options, name))
    return {"unit": clock.unit, "options": stated}


def _file_name(source: object) -> str:
    """Certificates are sent to others, so the folder stays out."""
    return PurePath(source).name if isinstance(source, str | os.PathLike) else "..."


def _plain(value: object, *, is_inner: bool = False) -> object:
    if isinstance(value, Mapping):
        return {str(key): _plain(item, is_inner=True) for key, item in value.items()}
    if isinstance(value, tuple | list) and not is_inner:
        return list(map(str, value))
    return value if isinstance(value, int) and not is_inner else str(value)

"""Keeping a copy of a file that is about to be replaced, and that may be the only one."""

import os
import shutil
from itertools import count
from pathlib import Path

from minsum.core.errors import InputError


def keep_copy(path: str, *, unless: bytes) -> str | None:
    """Copy proof.json to proof.kept-1.json, or the next free number, and return that name.

    Nothing is kept of a file that is empty, or holds just what will replace it.
    """
    source = Path(path)
    stem, dot, ending = source.name.partition(".")
    try:
        size = source.stat().st_size if os.path.isfile(path) else 0
        if size == 0 or (size == len(unless) and source.read_bytes() == unless):
            return None
        names = (source.with_name(f"{stem}.kept-{number}{dot}{ending}") for number in count(1))
        target = next(name for name in names if not os.path.lexists(name))
        return str(shutil.copy2(source, target))
    except OSError as error:
        raise InputError(f"{path} is left as it is, since no copy can be kept: {error}") from None

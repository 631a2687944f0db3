"""Compiled kernels on disk. A full disk or a damaged file costs a compilation, not the run.

Numba's own files have no checksum, so one flipped byte runs as machine code. It also writes an
index before the code, so a worker that is killed in between leaves a pointer to older code.
Here each compiled signature is one sealed file, which appears whole or not at all.
"""

import os
import pickle
from collections.abc import Iterable
from contextlib import suppress
from hashlib import sha256
from pathlib import Path
from typing import Any
from uuid import uuid4

import numba
from numba.core.caching import FunctionCache, NullCache
from numba.core.serialize import dumps

from minsum.solver.running.journal import warn

_SEAL_BYTES = sha256().digest_size
_NOT_KEPT = "compiled code could not be cached; set NUMBA_CACHE_DIR to a writable folder"


def _tag(value: object) -> str:
    return sha256(repr(value).encode()).hexdigest()[:12]


class _SealedFiles:
    """Takes the place of Numba's index and data files, for one kernel."""

    def __init__(self, folder: str, kernel: str, source_stamp: object) -> None:
        self._folder, self._kernel = Path(folder), kernel
        self._current = f"{kernel}.{_tag((source_stamp, numba.__version__))}"

    def paths(self) -> list[Path]:
        return list(self._folder.glob(f"{self._current}.*.kernel"))

    def load(self, key: object) -> object:
        try:
            content = self._path(key).read_bytes()
        except FileNotFoundError:
            return None
        seal, body = content[:_SEAL_BYTES], content[_SEAL_BYTES:]
        if sha256(body).digest() != seal:
            raise ValueError(f"a file is damaged in {self._folder}")
        stored_key, code = pickle.loads(body)
        return code if stored_key == key else None

    def save(self, key: object, code: object) -> None:
        body = dumps((key, code))
        draft = self._folder / f"{uuid4().hex}.tmp"
        try:
            draft.write_bytes(sha256(body).digest() + body)
            os.replace(draft, self._path(key))
        finally:
            draft.unlink(missing_ok=True)
        for path in self._folder.glob(f"{self._kernel}.*.kernel"):
            if not path.name.startswith(self._current):
                with suppress(OSError):
                    path.unlink()

    def _path(self, key: object) -> Path:
        return self._folder / f"{self._current}.{_tag(key)}.kernel"


class KernelCache:
    """What a Numba dispatcher expects of its cache. `is_complete` until something is not kept.

    A kernel's code holds that of the kernels it calls, so `stamp` dates the imported ones too.
    """

    def __init__(self, function: object, imported: Iterable["KernelCache"] = ()) -> None:
        self.is_complete = True
        self.stamp: list[object] = [other.stamp for other in imported]
        self._cache: Any = NullCache()
        self._files: _SealedFiles | None = None
        with suppress(RuntimeError, OSError):  # No folder is writable.
            cache: Any = FunctionCache(function)
            self.stamp.append(cache._impl.locator.get_source_stamp())
            self._files = _SealedFiles(cache.cache_path, cache._impl.filename_base, self.stamp)
            self._cache, cache._cache_file = cache, self._files

    def __getattr__(self, name: str) -> object:
        return getattr(self._cache, name)

    def has_entries(self) -> bool:
        with suppress(OSError):
            return bool(self._files and self._files.paths())
        return False

    def load_overload(self, signature: object, context: object) -> object:
        try:
            return self._cache.load_overload(signature, context)
        except Exception as error:
            warn("cached code could not be used, and was compiled again", error)
            return None

    def save_overload(self, signature: object, compiled: object) -> None:
        try:
            if self._files is None:
                raise PermissionError("no folder is writable")
            self._cache.save_overload(signature, compiled)
        except OSError as error:
            self.is_complete = False
            warn(_NOT_KEPT, error)

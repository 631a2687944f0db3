"""Files as bytes: read within a limit, and written whole or not at all."""

import gzip
import io
import os
import secrets
import shutil
import sys
import zlib
from collections.abc import Iterable
from pathlib import Path
from typing import IO

from minsum.core.errors import InputError
from minsum.io.limits import MAX_BYTES, MAX_CERTIFICATE_BYTES

FilePath = str | os.PathLike[str]
STANDARD_STREAM = "-"

_CHUNK = 2**20
_GZIP_MARK = b"\x1f\x8b"


def label_of(path: FilePath) -> str:
    """Return the name by which messages call an input."""
    return "standard input" if path == STANDARD_STREAM else os.fspath(path)


def read_bytes(path: FilePath, limit: int = MAX_BYTES) -> bytes:
    """Return a file's content, or standard input's for "-", unpacked if it is gzip."""
    label = label_of(path)
    _check_name(path, "read")
    try:
        if path == STANDARD_STREAM:
            if sys.stdin is None:
                raise InputError("standard input is closed")
            return read_stream(sys.stdin.buffer, label, limit)
        with open(path, "rb") as file:
            if os.fstat(file.fileno()).st_size > limit:
                raise too_large(label, limit)
            return read_stream(file, label, limit)
    except OSError as error:
        raise InputError(f"cannot read {label}: {_cause(error)}") from None


def read_certificate_bytes(path: FilePath) -> bytes:
    return read_bytes(path, MAX_CERTIFICATE_BYTES)


def read_stream(
    stream: IO[bytes] | io.BufferedIOBase | io.RawIOBase, label: str, limit: int = MAX_BYTES
) -> bytes:
    content = io.BytesIO()
    while chunk := stream.read(_CHUNK):
        content.write(chunk)
        if content.tell() > limit:
            raise too_large(label, limit)
    data = content.getvalue()
    return _unpack(data, label, limit) if data.startswith(_GZIP_MARK) else data


def _unpack(data: bytes, label: str, limit: int) -> bytes:
    try:
        # Measure first and keep nothing, so that refusing a bomb takes no memory.
        with gzip.open(io.BytesIO(data)) as packed:
            while packed.read(_CHUNK):
                if packed.tell() > limit:
                    raise too_large(f"{label}, once unpacked,", limit)
        return gzip.decompress(data)
    except (OSError, EOFError, zlib.error) as error:
        raise InputError(f"{label}: the gzip file is damaged or cut short ({error})") from None


def too_large(label: str, limit: int) -> InputError:
    return InputError(f"{label} is larger than the limit of {limit // 2**20} MiB")


def check_target(path: FilePath, inputs: Iterable[FilePath] = ()) -> None:
    """Refuse a place that cannot be written, or that holds one of the inputs."""
    if not os.fspath(path):
        raise InputError("cannot write to an empty file name")
    _check_name(path, "write")
    target = Path(os.path.realpath(path))
    try:
        if target.is_dir() or os.fspath(path).endswith(os.sep):
            raise InputError(f"cannot write {path}: it is a folder")
        if _is_device(path):
            return
        if any(_holds(target, source) for source in inputs):
            raise InputError(f"cannot write {path}: it is an input; choose another name")
        if target.exists() and not os.access(target, os.W_OK):
            raise InputError(f"cannot write {path}: it is read-only")
        probe = _draft_beside(target)
        probe.touch(exist_ok=False)
        probe.unlink()
    except FileNotFoundError:
        raise InputError(f"cannot write {path}: its folder does not exist") from None
    except OSError as error:
        raise InputError(f"cannot write {path}: {_cause(error)}") from None


def write_bytes(path: FilePath, content: bytes) -> None:
    """Replace the file in one step, so that a failure leaves what was there. Pack a ".gz"."""
    _check_name(path, "write")
    if os.fspath(path).lower().endswith(".gz"):
        content = gzip.compress(content, compresslevel=6, mtime=0)
    try:
        if _is_device(path):
            Path(path).write_bytes(content)
        else:
            _replace(Path(os.path.realpath(path)), content)
    except BrokenPipeError:
        raise
    except OSError as error:
        raise InputError(f"cannot write {path}: {_cause(error)}") from None


def _check_name(path: FilePath, verb: str) -> None:
    name = os.fsdecode(path)
    try:
        is_valid = b"\0" not in os.fsencode(name)
    except UnicodeError:
        is_valid = False
    if not is_valid:
        raise InputError(f"cannot {verb} {name[:200]!a}: no file's name holds such a character")


def _replace(target: Path, content: bytes) -> None:
    draft = _draft_beside(target)
    try:
        with draft.open("xb") as file:
            if target.exists():
                shutil.copymode(target, draft)
            file.write(content)
            file.flush()
            os.fsync(file.fileno())
        draft.replace(target)
    finally:
        draft.unlink(missing_ok=True)


def _draft_beside(target: Path) -> Path:
    return target.with_name(f".minsum-{secrets.token_hex(8)}.tmp")


def _is_device(path: FilePath) -> bool:
    """Tell a pipe or a device, which is written in place, from a file, which is replaced."""
    return os.path.exists(path) and not os.path.isfile(path)


def _holds(target: Path, source: FilePath) -> bool:
    try:
        held = os.fstat(0) if source == STANDARD_STREAM else os.stat(source)
        return os.path.samestat(held, target.stat())
    except (OSError, ValueError):
        return False


def _cause(error: OSError) -> str:
    return (error.strerror or str(error)).lower()

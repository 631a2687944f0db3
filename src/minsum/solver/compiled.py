"""The decorator for Numba kernels. Importing this module imports Numba, so do it late."""

from collections.abc import Callable
from contextlib import suppress
from pickle import UnpicklingError
from types import FunctionType
from typing import Any, TypeVar, cast

from numba import njit
from numba.core.caching import FunctionCache
from numba.core.types import unliteral

Function = TypeVar("Function", bound=Callable[..., object])

_OPTIONS: dict[str, Any] = {"nogil": True, "error_model": "numpy", "no_cfunc_wrapper": True}
_DAMAGED = (OSError, EOFError, UnpicklingError)


class _OptionalCache:
    """Numba's cache, except that a full disk or a damaged file costs a compilation, not the run."""

    def __init__(self, function: object) -> None:
        self._cache: Any = FunctionCache(function)

    def __getattr__(self, name: str) -> object:
        return getattr(self._cache, name)

    def has_entries(self) -> bool:
        with suppress(*_DAMAGED):
            return bool(self._cache._cache_file._load_index())
        return False

    def load_overload(self, signature: object, context: object) -> object:
        with suppress(*_DAMAGED):
            return self._cache.load_overload(signature, context)
        with suppress(OSError):
            self._cache.flush()
        return None

    def save_overload(self, signature: object, compiled: object) -> None:
        with suppress(*_DAMAGED):
            self._cache.save_overload(signature, compiled)


def jit(function: Function) -> Function:
    """Compile on first call, to run without the GIL, and cache wherever a folder is writable.

    Integers wrap silently and division by zero goes unnoticed, so callers guard their inputs.
    Numba dates a cache by the kernel's own file: keep kernels that call each other in one file.
    """
    kernel: Any = njit(function, **_OPTIONS)
    # Left alone, Numba compiles a kernel anew for each constant that another passes to it.
    resolve = kernel.get_call_template
    kernel.get_call_template = lambda args, kws: resolve(tuple(map(unliteral, args)), kws)
    with suppress(RuntimeError, OSError):
        kernel._cache = _OptionalCache(function)
    return cast(Function, kernel)


def needs_compiling(kernel: Any) -> bool:
    """Say whether the first call would take seconds, because no cache holds the kernel."""
    if kernel.signatures:
        return False
    return not (isinstance(kernel._cache, _OptionalCache) and kernel._cache.has_entries())


def interpreted(kernel: Function) -> Function:
    """Return the kernel as plain Python, with those it calls. On arrays of `int` it is exact."""
    source = getattr(kernel, "py_func", kernel)
    scope: dict[str, Any] = dict(source.__globals__)
    for name, value in source.__globals__.items():
        if hasattr(value, "py_func"):
            scope[name] = FunctionType(value.py_func.__code__, scope)
    return cast(Function, FunctionType(source.__code__, scope))

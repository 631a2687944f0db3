"""The decorator for Numba kernels. Importing this module imports Numba, so do it late."""

import os
from collections.abc import Callable
from contextlib import AbstractContextManager, nullcontext
from contextvars import ContextVar
from functools import wraps
from types import FunctionType
from typing import Any, TypeVar, cast

import numpy as np
from numba import njit
from numba.core import config, errors
from numba.core.types import unliteral

from minsum.solver.kernel_cache import KernelCache
from minsum.solver.running.journal import current_journal, warn

Function = TypeVar("Function", bound=Callable[..., object])

KERNELS: list[Any] = []
"""Every kernel of the modules imported so far."""

_OPTIONS: dict[str, Any] = {"nogil": True, "error_model": "numpy", "no_cfunc_wrapper": True}
_IS_COMPILING = ContextVar("is_compiling", default=False)


def jit(function: Function) -> Function:
    """Compile on first call, to run without the GIL, and cache wherever a folder is writable.

    Integers wrap silently and division by zero goes unnoticed, so callers guard their inputs.
    To call a kernel of another file, import it by name: then a change there renews this cache too.
    One of the samples in `precompiling.py` must reach each kernel.
    """
    kernel: Any = njit(function, **_OPTIONS)
    if is_switched_off():
        return _uncompiled(function)
    # Left alone, Numba compiles a kernel anew for each constant that another passes to it.
    resolve = kernel.get_call_template
    kernel.get_call_template = lambda args, kws: resolve(tuple(map(unliteral, args)), kws)
    kernel._cache = KernelCache(function, (other._cache for other in _imported_by(function)))
    kernel._compiler.compile = _journalled(kernel._compiler.compile)
    KERNELS.append(kernel)
    return cast(Function, kernel)


def _imported_by(function: Any) -> list[Any]:
    foreign = (kernel for kernel in KERNELS if kernel.__module__ != function.__module__)
    return [kernel for kernel in foreign if function.__globals__.get(kernel.__name__) is kernel]


def is_switched_off() -> bool:
    return bool(vars(config)["DISABLE_JIT"])


def _uncompiled(function: Function) -> Function:
    """Stand in for a kernel under NUMBA_DISABLE_JIT. Integers still wrap silently."""

    @wraps(function)
    def kernel(*arguments: object) -> object:
        with np.errstate(all="ignore"):
            return function(*arguments)

    warn("NUMBA_DISABLE_JIT is set, so the search is hundreds of times slower")
    vars(kernel)["py_func"] = function
    return cast(Function, kernel)


def _journalled(compile_kernel: Callable[..., object]) -> Callable[..., object]:
    def compile_and_note(*arguments: object) -> object:
        journal, token = current_journal(), _IS_COMPILING.set(True)
        journal.count_compilations(1)
        try:
            return compile_kernel(*arguments)
        finally:
            journal.count_compilations(-1)
            _IS_COMPILING.reset(token)

    return compile_and_note


def _spare_the_warning_filters() -> None:
    """Keep Numba from swapping the process's filters while it infers the types of our kernels.

    It does so only to tidy its own warnings. Done in the background, that swallows the host's
    warnings and undoes its changes to the filters. The host's own kernels compile as before.
    """
    fixer = cast(Any, errors).WarningsFixer
    usual: Callable[..., AbstractContextManager[None]] = fixer.catch_warnings
    fixer.catch_warnings = lambda *args, **keywords: (
        nullcontext() if _IS_COMPILING.get() else usual(*args, **keywords)
    )


_spare_the_warning_filters()


def needs_compiling(kernel: Any) -> bool:
    """Say whether the first call would take seconds, because no cache holds the kernel."""
    if not hasattr(kernel, "signatures"):
        return False
    return not (kernel.signatures or kernel._cache.has_entries())


def cache_folder() -> str | None:
    """Return the folder that holds the kernels used so far, or None unless all are cached."""
    caches = [kernel._cache for kernel in KERNELS if kernel.signatures]
    if caches and all(cache.is_complete for cache in caches):
        return os.path.commonpath([str(cache.cache_path) for cache in caches])
    return None


def interpreted(kernel: Function) -> Function:
    """Return the kernel as plain Python, with those it calls. On arrays of `int` it is exact."""
    source = getattr(kernel, "py_func", kernel)
    scope: dict[str, Any] = dict(source.__globals__)
    for name, value in source.__globals__.items():
        if hasattr(value, "py_func"):
            scope[name] = FunctionType(value.py_func.__code__, scope)
    return cast(Function, FunctionType(source.__code__, scope))

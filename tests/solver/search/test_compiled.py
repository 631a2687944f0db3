import importlib.util
import warnings
from pathlib import Path

import numpy as np
import pytest
from numba.core import caching, typeinfer

from minsum.solver import compiled
from minsum.solver.compiled import interpreted, needs_compiling
from minsum.solver.running.journal import Journal, keeping

SOURCE = """
from minsum.solver.compiled import jit

@jit
def double(x):
    return 2 * x

@jit
def first_doubled(values):
    return double(values[0])
"""


@pytest.fixture
def load(tmp_path, monkeypatch):
    """Return a function that imports the kernels afresh, as a new process would."""
    monkeypatch.setattr(caching.config, "CACHE_DIR", str(tmp_path / "cache"))
    monkeypatch.setattr(compiled, "KERNELS", [])
    (path := tmp_path / "some_kernels.py").write_text(SOURCE)

    def load():
        spec = importlib.util.spec_from_file_location("some_kernels", path)
        module = importlib.util.module_from_spec(spec)
        monkeypatch.setitem(importlib.sys.modules, "some_kernels", module)
        spec.loader.exec_module(module)
        return module

    return load


def refuse(*_):
    raise OSError(28, "No space left on device")


def test_a_run_warms_the_cache(load):
    """The second process finds what the first compiled."""
    assert needs_compiling(load().double)
    assert load().double(2) == 4
    assert not needs_compiling(load().double)


def test_a_change_in_an_imported_kernel_renews_the_cache(load, tmp_path):
    """The cached code of its caller holds a copy of it."""
    caller = tmp_path / "caller.py"
    caller.write_text(
        "from some_kernels import double, jit\n@jit\ndef call(x):\n    return double(x)\n"
    )

    def call():
        load()
        spec = importlib.util.spec_from_file_location("caller", caller)
        spec.loader.exec_module(module := importlib.util.module_from_spec(spec))
        return module.call

    assert call()(2) == 4
    assert not needs_compiling(call())
    (tmp_path / "some_kernels.py").write_text(SOURCE.replace("2 * x", "20 * x"))
    assert call()(2) == 40


@pytest.mark.parametrize(
    ("owner", "method"),
    [(caching._CacheLocator, "ensure_cache_path"), (Path, "write_bytes")],
    ids=["no writable folder", "full disk"],
)
def test_an_unwritable_cache_only_costs_time(load, monkeypatch, owner, method):
    """Numba's own `cache=True` raises in both cases."""
    monkeypatch.setattr(owner, method, refuse)
    with keeping(Journal()) as journal:
        assert load().double(2) == 4
    assert "set NUMBA_CACHE_DIR" in journal.warnings[0]
    assert needs_compiling(load().double)
    assert compiled.cache_folder() is None


@pytest.mark.parametrize("place", [0, 0.02, 0.3, 0.6, 0.999, None])
def test_a_damaged_cache_is_replaced(load, tmp_path, place):
    """A flipped byte must never run as code, and a file cut short must not break later runs."""
    load().double(2)
    [path] = tmp_path.rglob("*.kernel")
    content = bytearray(path.read_bytes())
    if place is None:
        del content[40:]
    else:
        content[int(place * len(content))] ^= 1
    path.write_bytes(content)
    with keeping(Journal()) as first:
        assert load().double(2) == 4
    with keeping(Journal()) as second:
        assert load().double(2) == 4
    assert "is damaged" in first.warnings[0]
    assert first.seconds_compiling > 0
    assert (second.warnings, second.seconds_compiling) == ((), 0)


def test_a_changed_source_replaces_its_cache(load, tmp_path):
    """A caller holds a copy of its callee's code, so that must go too."""
    load().first_doubled(np.array([5]))
    (tmp_path / "some_kernels.py").write_text(SOURCE.replace("2 * x", "30 * x"))
    assert needs_compiling(load().first_doubled)
    assert load().first_doubled(np.array([5])) == 150
    assert len(list(tmp_path.rglob("*.kernel"))) == 2


def test_kernels_run_with_the_compiler_switched_off(load, monkeypatch):
    """Under NUMBA_DISABLE_JIT they still wrap silently, and still have an exact twin."""
    monkeypatch.setattr(caching.config, "DISABLE_JIT", True)
    kernel = load().first_doubled
    assert not needs_compiling(kernel)
    with warnings.catch_warnings(action="error"):
        assert kernel(np.array([2**62])) < 0
    assert interpreted(kernel)(np.array([2**62], object)) == 2**63


def test_compiling_leaves_the_warning_filters_alone(load, monkeypatch):
    """It runs in the background, where Numba's swap would hide the host's warnings."""
    seen, resolve = [], typeinfer.IntrinsicCallConstraint.__call__

    def spy(*arguments):
        seen.append(warnings.filters)
        resolve(*arguments)

    monkeypatch.setattr(typeinfer.IntrinsicCallConstraint, "__call__", spy)
    load().double(2)
    assert seen
    assert all(filters is warnings.filters for filters in seen)


def test_the_interpreted_twin_does_not_wrap(load):
    """Its callees are interpreted too, or the exact path would overflow after all."""
    kernel = load().first_doubled
    assert kernel(np.array([2**62])) < 0
    assert interpreted(kernel)(np.array([2**62], object)) == 2**63

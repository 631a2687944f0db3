import importlib.util

import numpy as np
import pytest
from numba.core import caching

from minsum.solver.compiled import interpreted, needs_compiling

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


@pytest.mark.parametrize(
    ("owner", "method"),
    [(caching._CacheLocator, "ensure_cache_path"), (caching.IndexDataCacheFile, "save")],
    ids=["no writable folder", "full disk"],
)
def test_an_unwritable_cache_only_costs_time(load, monkeypatch, owner, method):
    """Numba's own `cache=True` raises in both cases."""
    monkeypatch.setattr(owner, method, refuse)
    assert load().double(2) == 4
    assert needs_compiling(load().double)


def test_a_damaged_cache_is_replaced(load, tmp_path):
    """A file cut short by a crash must not break every later run."""
    load().double(2)
    [index] = tmp_path.rglob("*.nbi")
    index.write_bytes(index.read_bytes()[:40])
    assert load().double(2) == 4
    assert not needs_compiling(load().double)


def test_the_interpreted_twin_does_not_wrap(load):
    """Its callees are interpreted too, or the exact path would overflow after all."""
    kernel = load().first_doubled
    assert kernel(np.array([2**62])) < 0
    assert interpreted(kernel)(np.array([2**62], object)) == 2**63

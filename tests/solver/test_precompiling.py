"""`minsum compile` reaches every kernel, and a run that had to compile says so."""

import inspect
import os
import pkgutil
import subprocess
import sys
from importlib import import_module

import minsum
from installed import run
from minsum.claims import generate
from minsum.solver import methods
from minsum.solver.running.journal import current_journal
from minsum.solver.turn import Phase

CALLED = """
from minsum.cli.app import main
from minsum.solver.compiled import KERNELS
main(["compile"], standalone_mode=False)
print(*(f"{k.py_func.__module__}.{k.__name__}" for k in KERNELS if k.signatures))
"""


def all_kernels():
    """Return the name of each kernel in the package, with the names of those that it calls."""
    kernels = {}
    for found in pkgutil.walk_packages(minsum.solver.__path__, "minsum.solver."):
        for kernel in vars(import_module(found.name)).values():
            if hasattr(kernel, "py_func"):
                used = inspect.getclosurevars(kernel.py_func).globals.values()
                kernels[name_of(kernel)] = {name_of(k) for k in used if hasattr(k, "py_func")}
    return kernels


def name_of(kernel):
    return f"{kernel.py_func.__module__}.{kernel.__name__}"


def test_no_kernel_is_missed():
    """If this fails, add a sample that reaches the kernel to precompiling.py.

    A new process tells which kernels the command called, even where all came from a warm cache.
    """
    output = subprocess.run([sys.executable, "-c", CALLED], capture_output=True, text=True)
    assert output.stdout.startswith("The solver"), output.stderr
    kernels, reached = all_kernels(), output.stdout.splitlines()[-1].split()
    for name in reached:
        reached.extend(kernels[name].difference(reached))
    assert set(kernels) - set(reached) == set()


def test_compiling_fails_where_nothing_can_be_cached():
    """The build of an image must not pass with an empty cache."""
    done = run("compile", env=os.environ | {"NUMBA_DISABLE_JIT": "1"})
    assert done.returncode == 2
    assert "NUMBA_DISABLE_JIT is set" in done.stderr


def test_a_run_that_the_compiler_outlasts_says_so(monkeypatch):
    """Otherwise its wide gap would pass for the best that minsum can do."""

    def start_compiling(turn):
        current_journal().count_compilations(1)

    at_once = [method for method in methods.METHODS if method.phase is Phase.AT_ONCE]
    slow = methods.Method("slow", Phase.OPENING, lambda _: True, start_compiling)
    jobs = generate("random", jobs=40, load=3)
    monkeypatch.setattr(methods, "METHODS", at_once)
    assert minsum.solve(jobs, time_limit=1000, guarantee=False).warnings == ()
    monkeypatch.setattr(methods, "METHODS", [*at_once, slow])
    [warning] = minsum.solve(jobs, time_limit=1000, guarantee=False).warnings
    assert "compiling, so the gap may be wider" in warning
    assert "minsum compile" in warning

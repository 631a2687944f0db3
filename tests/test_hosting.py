"""The library leaves the program that calls it as it found it."""

import os
import signal
import subprocess
import sys
import threading
from fractions import Fraction

import pytest

import minsum
from installed import EXAMPLES
from minsum.paper import backends
from minsum.paper.lp import LinearProgram
from minsum.toolkit.budget import Budget

pytestmark = pytest.mark.skipif(sys.platform == "win32", reason="needs fork and POSIX signals")

FORKS_UNDER_A_STRAGGLER = """
import os, sys, threading, time
import minsum
from minsum.claims import generate
from minsum.solver import steps

compiler, is_held, is_forking = threading.Lock(), threading.Event(), threading.Event()

def compile_slowly(*_):
    with compiler:
        is_held.set()
        is_forking.wait(120)
        time.sleep(0.2)

def stop(_):
    if is_held.is_set():
        raise KeyboardInterrupt

steps.local.improve = compile_slowly
os.register_at_fork(before=is_forking.set)
minsum.solve(generate("random", jobs=40, load=3), time_limit=120, guarantee=False, progress=stop)
assert compiler.locked()
if (child := os.fork()) == 0:
    os._exit(compiler.locked())
sys.exit(os.waitstatus_to_exitcode(os.waitpid(child, 0)[1]))
"""

LOOKS_BEFORE_AND_AFTER = """
import gc, logging, os, random, signal, sys, warnings
import numpy, numba  # Each adds filters for its own warnings, whoever imports it.

def state():
    handlers = [signal.getsignal(number) for number in signal.valid_signals()]
    return dict(
        handlers=handlers, filters=list(warnings.filters), show=warnings.showwarning,
        environment=dict(os.environ), path=list(sys.path), dice=random.getstate(),
        logging=list(logging.root.handlers), collector=(gc.isenabled(), gc.get_freeze_count()),
        limits=(sys.getrecursionlimit(), sys.get_int_max_str_digits()), errors=numpy.geterr(),
    )

before = state()
import minsum
from minsum.claims import generate
minsum.solve(generate("random", jobs=30, load=3), work_limit=1)
minsum.augment(sys.argv[1], method="matching")
after = state()
print({key: (before[key], after[key]) for key in before if before[key] != after[key]})
"""


def python(script, *arguments):
    done = subprocess.run(
        [sys.executable, "-c", script, *arguments], capture_output=True, text=True
    )
    assert done.returncode == 0, done.stderr
    return done.stdout


def test_a_fork_waits_for_work_that_outlasts_solve():
    """Or the child would inherit a compiler that is locked for ever."""
    python(FORKS_UNDER_A_STRAGGLER)


def test_solving_changes_no_global_state():
    """Handlers, filters, the environment and the like belong to the host."""
    assert python(LOOKS_BEFORE_AND_AFTER, EXAMPLES / "jobs.csv") == "{}\n"


def small_program():
    program = LinearProgram()
    rows = [program.equal_to(3), program.equal_to(4)]
    for cost in range(1, 6):
        program.column(cost, [(rows[0], cost % 3 + 1), (rows[1], Fraction(cost, 2))])
    return program


def test_ctrl_c_still_interrupts_a_blocking_read_after_clp(monkeypatch):
    """CLP puts the handler back with a flag that restarts the read."""
    monkeypatch.setattr(backends, "BACKENDS", (backends.clp,))
    reading, writing = os.pipe()
    was_interrupted, gave_up = threading.Event(), threading.Event()

    def press_ctrl_c(main):
        for _ in range(100):
            if was_interrupted.wait(0.2):
                break
            signal.pthread_kill(main, signal.SIGINT)
        else:
            gave_up.set()
        os.write(writing, b"x")

    usual = signal.signal(signal.SIGINT, lambda *_: was_interrupted.set())
    try:
        next(small_program().answers(Budget()))
        (user := threading.Thread(target=press_ctrl_c, args=[threading.get_ident()])).start()
        os.read(reading, 1)
        user.join()
    finally:
        signal.signal(signal.SIGINT, usual)
        os.close(reading)
        os.close(writing)
    assert not gave_up.is_set()


@pytest.mark.parametrize("backend", backends.BACKENDS)
@pytest.mark.parametrize("seconds", [1e15, 1e300])
def test_a_huge_time_limit_is_no_limit(monkeypatch, backend, seconds):
    """It overflows neither in a solver nor in `solve`."""
    monkeypatch.setattr(backends, "BACKENDS", (backend,))
    assert minsum.solve(EXAMPLES / "jobs.csv", time_limit=seconds).guarantee is not None

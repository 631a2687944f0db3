import math
from concurrent.futures import Executor, Future, ProcessPoolExecutor, ThreadPoolExecutor
from multiprocessing import get_context

import pytest

from minsum import InputError
from minsum.claims import claim, fuzz
from minsum.claims.cases import Coordinates
from minsum.claims.searches.trial import Tally

NAMES = ("false-alignment-without-halving", "lemma-2")
WORK = {"time_limit": math.inf, "max_cases": 30}


class Scripted(Executor):
    """Stands for a faulty worker: it answers every task with the same thing."""

    def __init__(self, answer):
        self.answer = answer

    def submit(self, function, /, *arguments):
        future = Future()
        is_error = isinstance(self.answer, Exception)
        (future.set_exception if is_error else future.set_result)(self.answer)
        return future


def test_every_executor_finds_the_same():
    """Threads, processes and no executor at all give the same findings for one seed."""
    alone = fuzz(*NAMES, **WORK)
    assert [finding.agrees for finding in alone] == [True, True]
    for executor in ThreadPoolExecutor(2), ProcessPoolExecutor(1, get_context("spawn")):
        with executor:
            assert fuzz(*NAMES, **WORK, executor=executor, workers=2) == alone


@pytest.mark.parametrize(
    ("answer", "cause"),
    [
        (Tally(failing=Coordinates((0,), ((0, 0, 0),))), "not when it was tried again"),
        (Tally(failing=Coordinates((0,), ((0, 0, 5),))), "not about"),
        (Tally(failing=Coordinates((0,), ((0, 0),))), "not about"),
        (MemoryError("out"), "its worker failed: MemoryError"),
    ],
)
def test_a_worker_is_not_taken_at_its_word(answer, cause):
    """A false or foreign counterexample, or a dead worker, refutes nothing and is reported."""
    (finding,) = fuzz("lemma-2", **WORK, executor=Scripted(answer))
    assert (finding.counterexample, finding.stopped_by) == (None, "error")
    assert cause in finding.reason


def test_no_time_is_no_evidence():
    """A claim that was never tried does not count as borne out."""
    (finding,) = fuzz("lemma-2", time_limit=1e-9)
    assert (finding.cases, finding.stopped_by, finding.agrees) == (0, "time limit", None)


def test_an_interrupt_keeps_what_was_found():
    """Ctrl-C ends the campaign with the findings so far."""

    @claim(standing="refuted")
    def interrupted(jobs):
        raise KeyboardInterrupt

    first, second = fuzz(NAMES[0], interrupted, **WORK)
    assert first.counterexample is not None
    assert second.stopped_by == "interrupt"


@pytest.mark.parametrize(
    "options", [{"backend": "afl"}, {"time_limit": math.nan}, {"max_cases": 0}, {"workers": 0}]
)
def test_bad_options_are_refused(options):
    """The error names the value."""
    with pytest.raises(InputError, match=str(*options.values())):
        fuzz("lemma-2", **options)

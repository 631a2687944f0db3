"""Ask both checkers about the same two files."""

import re
import subprocess
import tempfile
from dataclasses import dataclass, field
from fractions import Fraction
from functools import cache
from pathlib import Path

from agreement.drawing import STEPS
from minsum import Rejected
from minsum.core.verify import verify
from minsum.core.witnesses.base import Meter
from minsum.io.certificates import dump_certificate, parse_certificate
from minsum.io.one_file import dump_instance
from runner.lean import PROJECT

_LIMITS = re.compile(r"would take over|digits|nested")


@dataclass(frozen=True)
class Verdict:
    """`bound` is the one that was established, or that was derived in place of the stated one."""

    is_accepted: bool
    bound: Fraction | None
    reason: str = field(default="", compare=False)


def rejection(reason):
    derived = re.search(r"its witness gives (\S+)", reason)
    return Verdict(False, derived and Fraction(derived[1]), reason)


def in_python(instance, text, steps):
    try:
        established = verify(instance, parse_certificate(text), Meter(steps))
    except Rejected as error:
        return rejection(str(error))
    return Verdict(True, None if established.is_infeasible else established.lower_bound)


@cache
def program():
    subprocess.run(["lake", "build", "verified-check"], cwd=PROJECT, check=True)
    return PROJECT / ".lake" / "build" / "bin" / "verified-check"


def in_lean(instance, text):
    with tempfile.TemporaryDirectory() as folder:
        jobs, certificate = Path(folder, "jobs.json"), Path(folder, "certificate.json")
        jobs.write_text(dump_instance(instance))
        certificate.write_text(text)
        done = subprocess.run([program(), jobs, certificate], capture_output=True, text=True)
    assert (done.returncode, done.stderr) in ((0, ""), (1, "")), (instance, text, done)
    if done.returncode:
        return rejection(done.stdout)
    bounds = map(Fraction, re.findall(r" below (\S+)\.$", done.stdout, re.M))
    return Verdict(True, max(bounds, default=None))


class Disagreement(AssertionError):
    """The two checkers differ in their verdict, or in a bound."""


def agreed(instance, certificate, steps=STEPS):
    """Return the verdict of both. It is None where Python meets one of its limits."""
    text = certificate if isinstance(certificate, str) else dump_certificate(certificate)
    python = in_python(instance, text, steps)
    if _LIMITS.search(python.reason):
        return None
    lean = in_lean(instance, text)
    if lean != python:
        raise Disagreement(f"Python: {python}\nLean: {lean}\n{dump_instance(instance)}\n{text}")
    return python

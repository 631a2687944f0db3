"""Nagini: prove the annotated copies for inputs of every length."""

import ast
import os
import re
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path

from runner import copies
from runner.catalogue import PROOFS, Condition, Outcome

REQUIREMENT = "nagini==1.3.1"
ENVIRONMENT = PROOFS.parent / ".venv-nagini"

_HEADER = "from dataclasses import dataclass\nfrom nagini_contracts.contracts import *\n"
_TWIN = "_twin"
# Silicon turns its timeouts into counts of Z3's work, so a loaded machine changes no verdict.
_SILICON = (
    "--numberOfParallelVerifiers=1",
    "--assertTimeout=300",  # Twins get the same, so that their failure is not for lack of effort.
    "--checkTimeout=1",
    "--proverSaturationTimeout=0",
    "--moreJoins=2",
)
_OPTIONS = ("--ignore-obligations", "--ignore-global", "--disable-branch-conditions")
_JAVA = "-XX:TieredStopAtLevel=1 -XX:+UseSerialGC"
_ERROR = re.compile(r"(.*) \(program\.py@(\d+)\.")


class Unavailable(Exception):
    """Nagini cannot be installed or run here."""


def install() -> Path:
    """Give Nagini an environment of its own, as it needs an old mypy and an old Z3."""
    if shutil.which("java") is None:
        raise Unavailable("it needs Java 11 or later on PATH")
    steps: list[list[str | Path]] = []
    if not (ENVIRONMENT / "bin" / "pip").exists():
        steps.append([_newer_python(), "-m", "venv", "--clear", ENVIRONMENT])
    steps.append([ENVIRONMENT / "bin" / "python", "-m", "pip", "install", "--quiet", REQUIREMENT])
    for step in steps:
        done = subprocess.run(step, capture_output=True, text=True)
        if done.returncode:
            raise Unavailable(f"{REQUIREMENT} did not install:\n{done.stderr[-1000:]}")
    return ENVIRONMENT / "bin" / "nagini"


def _newer_python() -> str:
    pyenv = Path(os.environ.get("PYENV_ROOT", Path.home() / ".pyenv"))
    on_path = (shutil.which(name) for name in ("python3.12", "python3.13"))
    from_pyenv = map(str, sorted(pyenv.glob("versions/3.1[23]*/bin/python")))
    test = "import sys; sys.exit(not (3, 12) <= sys.version_info < (3, 14))"
    for python in filter(None, (sys.executable, *on_path, *from_pyenv)):
        if subprocess.run([python, "-c", test], capture_output=True).returncode == 0:
            return python
    raise Unavailable("it needs Python 3.12 or 3.13, on PATH or from pyenv")


def program(twins: list[Condition]) -> str:
    """Return one module: all of lengths/, then a renamed and broken copy for each twin."""
    annotated = copies.annotated()
    parts = [_HEADER, *map(ast.unparse, annotated.values())]
    for each in twins:
        twin = each.broken(ast.unparse(annotated[each.name]))
        parts.append(re.sub(rf"\b(def|class) {each.name}\b", rf"\g<0>{_TWIN}", twin))
    return "\n\n".join(parts) + "\n"


def prove(nagini: Path, conditions: list[Condition]) -> list[Outcome]:
    """The contracts rest on one another, so all are confirmed or none."""
    report = _verify(nagini, program([]))
    if not re.search(r"^Verification successful$", report, re.M):
        return [Outcome("nagini", False, "not proved", report[-2000:])]
    return [Outcome(each.name, False, "confirmed", "for all sizes") for each in conditions]


def refute(nagini: Path, conditions: list[Condition]) -> list[Outcome]:
    source = program(conditions)
    selected = ",".join(each.name + _TWIN for each in conditions)
    return read_twins(source, _verify(nagini, source, "--select", selected), conditions)


def read_twins(source: str, report: str, conditions: list[Condition]) -> list[Outcome]:
    """A twin is refuted by a failed proof inside it, and not by a type error or a crash."""
    errors = _ERROR.findall(report) if re.search(r"^Verification failed$", report, re.M) else []
    outcomes = []
    for each in conditions:
        twin = copies.definitions(source)[each.name + _TWIN]
        own = [text for text, line in errors if twin.lineno <= int(line) <= (twin.end_lineno or 0)]
        verdict, detail = ("refuted", own[0][:120]) if own else ("not refuted", report[-500:])
        outcomes.append(Outcome(each.name, True, verdict, detail))
    return outcomes


def _verify(nagini: Path, source: str, *options: str) -> str:
    silicon = ",".join(_SILICON)
    with tempfile.TemporaryDirectory() as folder:
        Path(folder, "program.py").write_text(source)
        done = subprocess.run(
            [nagini, "program.py", *_OPTIONS, *options, f"--viper-arg={silicon}"],
            cwd=folder,
            env=os.environ | {"JAVA_TOOL_OPTIONS": _JAVA},
            capture_output=True,
            text=True,
        )
    return done.stderr + done.stdout

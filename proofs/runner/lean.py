"""Lean: build the proofs, and see that they take no shortcut."""

import re
import shutil
import subprocess
import tomllib
from pathlib import Path

from runner.catalogue import PROOFS, Outcome, OutOfStep

PROJECT = PROOFS / "lean"
AXIOMS = {"propext", "Classical.choice", "Quot.sound"}
"""Those of Lean's own logic."""

# Each would let a proof pass unchecked, or the program differ from the function that is proved.
_SHORTCUTS = (
    r"sorry|sorryAx|admit|axiom|native_decide|bv_decide|native|ofReduceBool|ofReduceNat"
    r"|implemented_by|extern|export|unsafe\w*|skipKernelTC"
)
_COMMENT_OR_TEXT = re.compile(r"""/-.*?-/|--[^\n]*|'\\?"'|"(?:\\.|[^"\\])*\"""", re.S)


def theorems() -> dict[str, str]:
    return tomllib.loads((PROOFS / "theorems.toml").read_text())


def pinned_version() -> str:
    return (PROJECT / "lean-toolchain").read_text().strip().split(":v")[1]


def check_sources(project: Path = PROJECT) -> None:
    """Refuse any shortcut, wherever it stands. Only reading and printing may be `partial`."""
    for path in sorted(project.rglob("*.lean")):
        name = path.relative_to(project)
        if name.parts[0] != ".lake":
            banned = _SHORTCUTS + ("" if name.parts[0] == "Program" else "|partial|opaque")
            code = _COMMENT_OR_TEXT.sub(" ", path.read_text())
            if found := re.search(rf"\b({banned})\b", code):
                raise OutOfStep(f"lean/{name.as_posix()} uses the shortcut {found[0]}")


def prove(chosen: dict[str, str], project: Path = PROJECT) -> list[Outcome]:
    """Build the theorems and examples, replay them in the kernel, and ask for their axioms."""
    libraries = sorted({"Spec", *(module.split(".")[0] for module in chosen.values())})
    question = "".join(f"import {module}\n" for module in sorted(set(chosen.values())))
    question += "".join(f"#print axioms Minsum.{name}\n" for name in chosen)
    try:
        _require_pinned_version(project)
        _lake(project, "build", *libraries)
        _lake(project, "env", "leanchecker", *libraries)
        answer = _lake(project, "env", "lean", "--stdin", text=question)
    except _Failed as failure:
        return [Outcome(name, False, "not proved", str(failure)) for name in chosen]
    return [read_axioms(name, answer) for name in chosen]


def read_axioms(name: str, answer: str) -> Outcome:
    found = re.search(
        rf"'Minsum\.{name}' (?:does not depend on any axioms|depends on axioms: \[([^]]*)])", answer
    )
    if found is None:
        return Outcome(name, False, "not proved", answer[-500:])
    if others := set(re.findall(r"[^\s,]+", found[1] or "")) - AXIOMS:
        return Outcome(name, False, "not proved", f"it assumes {', '.join(sorted(others))}")
    return Outcome(name, False, "confirmed", "for all sizes, from Lean's own axioms")


class _Failed(Exception):
    """Lean is missing, or did not accept something."""


def _require_pinned_version(project: Path) -> None:
    pinned = pinned_version()
    if shutil.which("lake") is None:
        raise _Failed(f"it needs Lean {pinned} on PATH: see docs/trust.md")
    if f"version {pinned}," not in (found := _lake(project, "env", "lean", "--version")):
        raise _Failed(f"it needs Lean {pinned}, but PATH has {found.strip()}")


def _lake(project: Path, *arguments: str, text: str = "") -> str:
    done = subprocess.run(
        ["lake", *arguments], cwd=project, input=text, capture_output=True, text=True
    )
    if done.returncode:
        raise _Failed((done.stdout + done.stderr)[-2000:])
    return done.stdout

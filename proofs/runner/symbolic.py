"""CrossHair: run a condition on symbolic integers, along every path."""

import ast
import math
import shutil
import sys
import tempfile
from importlib import import_module
from pathlib import Path
from time import process_time

from crosshair import core, core_and_libs
from crosshair.options import AnalysisOptionSet
from crosshair.statespace import MessageType

from runner.catalogue import PACKAGE, PROOFS, Condition, Outcome

# The first counts CPU time. The second bounds Z3 by the clock, so it leaves room for any load.
_OPTIONS = AnalysisOptionSet(per_condition_timeout=240, per_path_timeout=240)
_VERDICTS = {MessageType.CONFIRMED: "confirmed", MessageType.POST_FAIL: "refuted"}


def written_conditions() -> set[str]:
    """Return `module.function` for everything under bounded/ that has a postcondition."""
    return {
        f"{path.stem}.{node.name}"
        for path in (PROOFS / "bounded").glob("*.py")
        for node in ast.parse(path.read_text()).body
        if isinstance(node, ast.FunctionDef) and "post:" in (ast.get_docstring(node) or "")
    }


def explore(condition: Condition, is_twin: bool) -> list[Outcome]:
    """Call this once in a process that has not imported minsum."""
    with tempfile.TemporaryDirectory() as folder:
        copy = Path(folder, "minsum")
        shutil.copytree(PACKAGE, copy, ignore=shutil.ignore_patterns("__pycache__"))
        if is_twin:
            target = copy / condition.file
            target.write_text(condition.broken(target.read_text()))
        sys.path.insert(0, folder)
        function = getattr(import_module(f"bounded.{condition.where}"), condition.name)
        _keep_numbers_symbolic()
        messages = core.run_checkables(core_and_libs.analyze_function(function, _OPTIONS))
    if len(messages) != 1:
        return [Outcome(condition.name, is_twin, f"{len(messages)} answers", str(messages))]
    (message,) = messages
    verdict = _VERDICTS.get(message.state, message.state.value)
    return [Outcome(condition.name, is_twin, verdict, f"{process_time():.1f} s: {message.message}")]


def _keep_numbers_symbolic() -> None:
    """Writing a number into a message, or handing it to C, would open a path for each value.

    So would taking its length, which only raises the meter's charges, and so only rejects.
    """
    vars(import_module("minsum.core.witnesses.base"))["_largest"] = lambda _: 0
    for writer in (format, import_module("minsum.core.numbers").show):
        core._PATCH_REGISTRATIONS[writer] = lambda *_: ""
    core._PATCH_REGISTRATIONS[math.ceil] = lambda number: number.__ceil__()

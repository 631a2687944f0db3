"""Fail unless every theorem and condition is confirmed, and every broken twin is refuted."""

import argparse
import multiprocessing
import os
import sys
from collections.abc import Callable
from functools import partial
from operator import call

from runner import copies, deductive, lean, symbolic
from runner.catalogue import Condition, Outcome, OutOfStep, conditions

Task = Callable[[], list[Outcome]]


def main() -> int:
    parser = argparse.ArgumentParser(prog="proofs/run", description=__doc__)
    parser.add_argument("names", nargs="*", help="theorems, conditions or provers; default: all")
    parser.add_argument(
        "--allow-missing-nagini",
        action="store_true",
        help="pass, with a warning, where Nagini cannot be installed",
    )
    arguments = parser.parse_args()
    names, theorems = arguments.names, lean.theorems()
    for_lean = {*theorems, "lean"}
    chosen = {name: theorems[name] for name in theorems if not names or {name, "lean"} & {*names}}
    others = [name for name in names if name not in for_lean]
    verdicts = []
    if chosen:
        verdicts.append(_prove_theorems(chosen))
    if others or not names:
        verdicts.append(_confirm_conditions(others, arguments.allow_missing_nagini))
    return 0 if all(verdicts) else 1


def _prove_theorems(chosen: dict[str, str]) -> bool:
    lean.check_sources()
    outcomes = _run([partial(lean.prove, chosen)])
    proved = sum(each.is_expected for each in outcomes)
    print(f"{proved} of {len(chosen)} theorems confirmed by Lean.")
    return proved == len(chosen)


def _confirm_conditions(names: list[str], allow_missing_nagini: bool) -> bool:
    chosen = _choose(names)
    explored = [each for each in chosen if each.prover == "crosshair"]
    deduced = [each for each in chosen if each.prover == "nagini"]
    tasks: list[Task] = [
        partial(symbolic.explore, each, is_twin) for is_twin in (False, True) for each in explored
    ]
    missing = ""
    if deduced:
        try:
            nagini = deductive.install()
            tasks[:0] = [
                partial(step, nagini, deduced) for step in (deductive.prove, deductive.refute)
            ]
        except deductive.Unavailable as reason:
            missing, chosen = f"{len(deduced)} proofs for all sizes: {reason}", explored

    outcomes = _run(tasks)
    passed = {(each.name, each.is_twin) for each in outcomes if each.is_expected}
    held = [each for each in chosen if {(each.name, False), (each.name, True)} <= passed]
    print(f"{len(held)} of {len(chosen)} conditions confirmed with their twins refuted.")
    if missing:
        print(f"{'!' * 80}\nNAGINI DID NOT RUN. Not checked: {missing}\n{'!' * 80}")
    is_complete = not missing or allow_missing_nagini
    return is_complete and held == chosen and all(each.is_expected for each in outcomes)


def _choose(names: list[str]) -> list[Condition]:
    every = conditions()
    listed = {f"{each.where}.{each.name}" for each in every if each.prover == "crosshair"}
    if odd := listed ^ symbolic.written_conditions():
        raise OutOfStep(f"not in both bounded/ and conditions.toml: {', '.join(sorted(odd))}")
    if unknown := set(names) - {word for each in every for word in (each.name, each.prover)}:
        raise OutOfStep(f"no such condition: {', '.join(sorted(unknown))}")
    copies.check_copies()
    return [each for each in every if not names or each.name in names or each.prover in names]


def _run(tasks: list[Task]) -> list[Outcome]:
    outcomes: list[Outcome] = []
    # Each task imports its own version of minsum, so each gets a new process.
    context = multiprocessing.get_context("fork")
    with context.Pool(min(4, os.cpu_count() or 1), maxtasksperchild=1) as pool:
        for batch in pool.imap_unordered(call, tasks):
            for each in batch:
                mark, twin = "ok  " if each.is_expected else "FAIL", " (twin)" * each.is_twin
                print(f"{mark} {each.name}{twin}: {each.verdict}. {each.detail}", flush=True)
            outcomes += batch
    return outcomes


if __name__ == "__main__":
    try:
        sys.exit(main())
    except OutOfStep as error:
        sys.exit(f"proofs/run: {error}")

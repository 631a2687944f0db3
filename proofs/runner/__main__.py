"""Fail unless every theorem and condition is confirmed, and every broken twin is refuted."""

import argparse
import multiprocessing
import os
import sys
from collections.abc import Callable
from functools import partial
from operator import call

from runner import lean, symbolic
from runner.catalogue import Condition, Outcome, OutOfStep, conditions

Task = Callable[[], list[Outcome]]


def main() -> int:
    parser = argparse.ArgumentParser(prog="proofs/run", description=__doc__)
    parser.add_argument("names", nargs="*", help="theorems, conditions or provers; default: all")
    names, theorems = parser.parse_args().names, lean.theorems()
    for_lean = {*theorems, "lean"}
    chosen = {name: theorems[name] for name in theorems if not names or {name, "lean"} & {*names}}
    others = [name for name in names if name not in for_lean]
    verdicts = []
    if chosen:
        verdicts.append(_prove_theorems(chosen))
    if others or not names:
        verdicts.append(_confirm_conditions(others))
    return 0 if all(verdicts) else 1


def _prove_theorems(chosen: dict[str, str]) -> bool:
    lean.check_sources()
    outcomes = _run([partial(lean.prove, chosen)])
    proved = sum(each.is_expected for each in outcomes)
    print(f"{proved} of {len(chosen)} theorems confirmed by Lean.")
    return proved == len(chosen)


def _confirm_conditions(names: list[str]) -> bool:
    chosen = _choose(names)
    outcomes = _run(
        [partial(symbolic.explore, each, is_twin) for is_twin in (False, True) for each in chosen]
    )
    passed = {(each.name, each.is_twin) for each in outcomes if each.is_expected}
    held = [each for each in chosen if {(each.name, False), (each.name, True)} <= passed]
    print(f"{len(held)} of {len(chosen)} conditions confirmed with their twins refuted.")
    return held == chosen


def _choose(names: list[str]) -> list[Condition]:
    every = conditions()
    if odd := {f"{each.where}.{each.name}" for each in every} ^ symbolic.written_conditions():
        raise OutOfStep(f"not in both bounded/ and conditions.toml: {', '.join(sorted(odd))}")
    if unknown := set(names) - {"crosshair", *(each.name for each in every)}:
        raise OutOfStep(f"no such theorem or condition: {', '.join(sorted(unknown))}")
    return [each for each in every if not names or {each.name, "crosshair"} & {*names}]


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

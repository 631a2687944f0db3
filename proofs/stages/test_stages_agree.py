"""The Python stages return what the Lean functions return, of which the lemmas are proved."""

import inspect
import json
import subprocess
from collections import Counter
from fractions import Fraction
from pathlib import Path
from types import SimpleNamespace

import pytest

from minsum.core.lemmas import relaxation
from minsum.paper import alpha, canonical, fit, sizes
from minsum.toolkit.placing import earliest_starts
from stages.cases import draw_case, grains, solved_cases

PROJECT = Path(__file__).parents[1] / "lean"
DRAWN = [draw_case(seed) for seed in range(400)]
SOLVED = [solved for case in DRAWN[:200] for solved in solved_cases(case)]
CASES = DRAWN + SOLVED
SHIPPED = {
    name: value
    for module in (sizes, relaxation, canonical, alpha, fit)
    for name, value in vars(module).items()
}

# The stage that must differ, its module, a piece of its source, and a wrong piece.
TWINS = [
    ("sizes", sizes, "size * beta <= duration", "size * beta < duration"),
    ("aligned", sizes, "round_up(2 * start, size)", "round_up(2 * start + 1, size)"),
    ("value", relaxation, "release - release % size + size", "release + size"),
    ("canonical", canonical, "(-rounded.weight[job], ", "(rounded.weight[job], "),
    ("canonical", canonical, "rounded.due[job], rounded.release[job]", "rounded.due[job]"),
    ("canonical", canonical, "[coming[-1]] <= start", "[coming[-1]] <= start + 1"),
    ("alpha", alpha, "low <= alpha < high", "low <= alpha <= high"),
    ("fit", fit, "(slot.start + size[slot.job], size[slot.job])", "slot.start"),
    ("fit", fit, "(slot.start, -rounded.size[slot.job])", "slot.start"),
    ("fit", fit, "pack(late, ", "pack(late[::-1], "),
    ("speed", fit, "2 * beta * shrink", "beta * shrink"),
]


@pytest.fixture(scope="module")
def in_lean():
    """Every stage's value in each case. The order of a pseudo-schedule's slots means nothing."""
    subprocess.run(["lake", "build", "Paper.Run"], cwd=PROJECT, check=True)
    lines = "".join(f"{case.as_line()}\n" for case in CASES)
    command = ["lake", "env", "lean", "--run", "Paper/Run.lean"]
    output = subprocess.check_output(command, cwd=PROJECT, input=lines, text=True)
    results = [json.loads(line) for line in output.splitlines()]
    for values in results:
        values["alpha"] = [sorted(slots) for slots in values["alpha"]]
        values["fit"] = [sorted(runs, key=lambda run: run[1]) for runs in values["fit"]]
        values["value"], values["speed"] = Fraction(*values["value"]), Fraction(*values["speed"])
    return results


def in_python(case, functions):
    """Yield each stage's name and value, in the form that Lean gives them."""
    stages = SimpleNamespace(**functions)
    rounded = stages.round_sizes(case.problem, case.beta)
    columns = rounded.release, rounded.size, rounded.weight, rounded.due
    yield "sizes", [list(job) for job in zip(*columns, strict=True)]
    aligned = map(stages.aligned_start, case.starts, rounded.size)
    yield "aligned", [list(slot) for slot in enumerate(aligned)]
    yield "value", stages.lp_value(rounded, case.fractional) / 4
    priority = (stages.by_due_date if case.is_tardiness else stages.by_weight)(rounded)
    form = stages.canonical_form(rounded, priority, case.fractional)
    yield "canonical", sorted(grains(form), key=lambda grain: rounded.size[grain[0]])
    draws = stages.all_draws(rounded, form)
    pseudos = [stages.round_at(rounded, draws, offset) for offset in range(form.denominator)]
    yield "alpha", [sorted(map(list, pseudo)) for pseudo in pseudos]
    shrink = stages.shrink_factor(case.beta)
    yield "fit", [list(map(list, stages.fit(rounded, pseudo, shrink).runs)) for pseudo in pseudos]
    yield "speed", stages.final_speed(case.beta, shrink)


def test_every_stage_agrees(in_lean):
    """The theorems speak of the Lean functions, and this is their only tie to the shipped code."""
    for case, expected in zip(CASES, in_lean, strict=True):
        for stage, value in in_python(case, SHIPPED):
            assert value == expected[stage], f"{stage} of {case}"


def test_no_real_job_ends_later_than_in_lean(in_lean):
    """Lean keeps FIT's starts, and Python only FIT's order. That must cost no more."""
    for case, values in zip(CASES, in_lean, strict=True):
        speed, duration = values["speed"], case.problem.duration
        for runs, ends in zip(values["fit"], values["ends"], strict=True):
            for job, _, start in earliest_starts(case.problem, [[run[0] for run in runs]], speed):
                end = Fraction(start, speed.numerator) + duration[job] / speed
                assert end <= Fraction(*ends[job]), f"job {job} of {case}"


def test_the_cases_are_not_trivial(in_lean):
    """Agreement means little unless jobs are split, handed out anew, early and late."""
    seen = Counter()
    for case, values in zip(CASES, in_lean, strict=True):
        whole = case.fractional.denominator
        seen["split"] += any(piece.mass < whole for piece in case.fractional.pieces)
        seen["handed out anew"] += sorted(values["canonical"]) != sorted(grains(case.fractional))
        seen.update({run[3] for runs in values["fit"] for run in runs})
    assert all(seen[kind] >= 100 for kind in ("split", "handed out anew", "early", "late")), seen
    assert len(SOLVED) >= 30


@pytest.mark.parametrize(
    ("stage", "module", "right", "wrong"), TWINS, ids=[twin[0] for twin in TWINS]
)
def test_a_broken_stage_is_noticed(in_lean, stage, module, right, wrong):
    """With one line of a Python stage broken, that stage is the first to differ in some case."""
    source = inspect.getsource(module)
    assert source.count(right) == 1
    broken = {}
    exec(source.replace(right, wrong), broken)
    first_to_differ = (
        next((name for name, value in in_python(case, SHIPPED | broken) if value != lean[name]), "")
        for case, lean in zip(CASES, in_lean, strict=True)
    )
    assert stage in first_to_differ

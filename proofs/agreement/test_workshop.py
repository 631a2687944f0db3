"""Both checkers say the same of bounds and refutations under a workshop's rules."""

import inspect
import json
from dataclasses import replace
from random import Random
from textwrap import dedent

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import minsum
from agreement.checkers import Disagreement, agreed
from agreement.drawing import derived, stating
from agreement.drawing_workshops import DRAW_UNDER_RULES, crowded_workshop
from forgery import KINDS, arbitrary, near_misses, parts, wild_values
from minsum import Instance, Job
from minsum.core.certificate import Certificate
from minsum.core.objectives import OBJECTIVES
from minsum.core.witnesses import only, relaxed, routes_numpy, runs_numpy
from minsum.core.witnesses.base import MAX_STEPS
from minsum.core.witnesses.subsets import Subsets
from minsum.core.workshop.problem import reduce_with_rules
from minsum.io.certificates import WITNESSES, dump_certificate
from workshop_oracle import OBJECTIVES as UNDER_RULES
from workshop_oracle import optimum, workshops

REFUTATION = "refutation"
"""In place of an objective: the witness is to show that there is no schedule."""

# A kind of witness, a function or method of it, a piece of its source, and an unsound piece.
UNSOUND = [
    ("only", only.Only, "derive_under_rules", ", *detours]", "]"),
    ("relaxed", relaxed, "_least_setups", "runs[own] == 1", "runs[own] >= 1"),
    ("routes", routes_numpy, "_arcs_from", "is_alike or not rules.has_setups", "True"),
    ("routes", runs_numpy.Runs, "terms", "slope * self.horizon", "abs(slope) * self.horizon"),
]


def refuting(reduction, witness):
    return Certificate(reduction.instance.digest, reduction.objective.name, (), witness)


def drawn(kind, claim, count):
    """Yield cases of which `count` derive a bound above 0, with a function that states each."""
    random, useful, is_refutation = Random(kind + claim), 0, claim == REFUTATION
    for attempt in range(5000):
        objective = OBJECTIVES[random.choice(UNDER_RULES) if is_refutation else claim]
        reduction = reduce_with_rules(crowded_workshop(random, is_tight=is_refutation), objective)
        workshop = reduction.problem
        workshop = replace(workshop, weight=(0,) * len(workshop)) if is_refutation else workshop
        witness = DRAW_UNDER_RULES[kind](random, workshop)
        is_useful = bool(derived(witness, workshop))
        # Many of those that derive nothing claim just too much.
        if is_useful or random.random() < 50 / (50 + attempt):
            yield random, reduction, witness, refuting if is_refutation else stating
        if (useful := useful + is_useful) == count:
            return
    pytest.fail(f"only {useful} witnesses gave a bound above 0")


def compare_witnesses(kind, claim, count=40):
    verdicts = []
    for random, reduction, witness, state in drawn(kind, claim, count):
        part, put = random.choice(list(parts(witness)))
        for each in (witness, *map(put, near_misses(part)[:1])):
            verdicts.append(agreed(reduction.instance, state(reduction, each)))
    assert sum(verdict.is_accepted for verdict in verdicts if verdict) >= count


def busy_week(count, *, is_possible=True):
    """Return orders under every rule. Unless it `is_possible`, too many must end too soon."""
    random, families, jobs = Random(count), ["red", "blue", "green", "grey"], []
    for index in range(count):
        release, is_urgent = random.randint(0, 3 * count), not is_possible and index % 4 == 0
        jobs.append(
            Job(
                name=f"j{index}",
                duration=random.randint(4, 9),
                release_date=0 if is_urgent else release,
                weight=random.randint(1, 5),
                due_date=release + random.randint(10, 40),
                family=random.choice(families),
                setup=random.randint(0, 1),
                after=[f"j{index - 2}"] if index % 8 == 5 else (),
                latest_end=2 * count if is_urgent else None,
                fixed_start=6 * count if index == 2 else None,
                unbroken=index % 5 == 0,
            )
        )
    setups = {(a, b): random.randint(1, 4) for a in families for b in families}
    breaks = [(day + 30, day + 40) for day in range(0, 20 * count, 40)]
    return Instance(jobs, setups=setups, breaks=breaks, now=2, current_family="red")


def test_each_kind_that_knows_the_rules_is_drawn():
    """A new kind must join the tests below."""
    assert set(DRAW_UNDER_RULES) == {kind for kind, w in WITNESSES.items() if w.suits_workshop}


@settings(max_examples=300, deadline=None, derandomize=True)
@given(workshops(), st.sampled_from(UNDER_RULES))
def test_both_find_what_enumeration_finds(instance, objective):
    """The specification, its reduction and the oracle mean the same by each rule."""
    reduction, best = reduce_with_rules(instance, OBJECTIVES[objective]), None
    if not agreed(instance, refuting(reduction, Subsets(1))).is_accepted:
        best = agreed(instance, stating(reduction, Subsets(reduction.problem.ceiling))).bound
    assert best == optimum(instance, objective)


@pytest.mark.parametrize("claim", [*UNDER_RULES, REFUTATION])
@pytest.mark.parametrize("kind", DRAW_UNDER_RULES)
def test_well_formed_witnesses_give_the_same_bound(kind, claim):
    """So do they with one number nudged, unless both checkers then refuse them."""
    compare_witnesses(kind, claim)


@pytest.mark.parametrize(("kind", "owner", "name", "right", "wrong"), UNSOUND)
def test_an_unsound_change_to_the_core_is_caught(kind, owner, name, right, wrong, monkeypatch):
    """The drawn cases reach the conditions on which soundness rests."""
    function = getattr(owner, name)
    source = inspect.getsource(function)
    assert source.count(right) == 1
    names = dict(vars(inspect.getmodule(function)))
    exec(dedent(source.replace(right, wrong)), names)
    monkeypatch.setattr(owner, name, names[name])
    with pytest.raises(Disagreement):
        compare_witnesses(kind, "flow", count=1000)


def test_witnesses_built_from_type_hints_agree():
    """Most are malformed or know no rules, and both must refuse just those."""
    random, verdicts = Random(0), set()
    for kind in 25 * [*KINDS, *4 * list(DRAW_UNDER_RULES)]:
        instance, objective = crowded_workshop(random), OBJECTIVES[random.choice(UNDER_RULES)]
        witness = arbitrary(random, WITNESSES[kind], len(instance))
        verdicts.add(agreed(instance, stating(reduce_with_rules(instance, objective), witness)))
    assert {verdict.is_accepted for verdict in verdicts if verdict} == {True, False}


@pytest.mark.parametrize("kind", sorted(DRAW_UNDER_RULES.keys() - KINDS.keys()))
def test_jobs_without_rules_refuse_their_witnesses(kind):
    """They are refused as a bound, and there is never a refutation."""
    *_, (_, _, witness, _) = drawn(kind, "flow", 1)
    reduction = reduce_with_rules(Instance([Job(duration=1)]), OBJECTIVES["flow"])
    for state in (stating, refuting):
        assert not agreed(reduction.instance, state(reduction, witness)).is_accepted


@pytest.mark.parametrize("claim", ["tardiness", REFUTATION])
@pytest.mark.parametrize("kind", DRAW_UNDER_RULES)
def test_altered_certificates_agree(kind, claim):
    """Any one member of the JSON is nudged, dropped or of the wrong type."""
    *_, (random, reduction, witness, state) = drawn(kind, claim, 2)
    document = json.loads(dump_certificate(state(reduction, witness)))
    members = list(parts(document))
    near = [put(other) for part, put in members for other in near_misses(part)]
    wild = [put(other) for part, put in members for other in wild_values(part)]
    altered = [document, *random.sample(near, min(len(near), 120)), *random.sample(wild, 40)]
    verdicts = [agreed(reduction.instance, json.dumps(each, default=str)) for each in altered]
    assert {verdict.is_accepted for verdict in verdicts if verdict} == {True, False}


@pytest.mark.parametrize(
    ("objective", "count", "kind"),
    [("throughput", 7, "subsets"), ("tardiness", 24, "routes"), ("flow", 200, "relaxed")],
)
def test_fresh_certificates_agree(objective, count, kind):
    """The sizes bring out each of the solver's bounds."""
    jobs = busy_week(count)
    work = 30 if kind == "routes" else 0.5
    certificate = minsum.solve(jobs, objective, work_limit=work, workers=1).certificate
    assert certificate.sections[0].witness.kind == kind
    assert agreed(jobs, certificate, MAX_STEPS).is_accepted


@pytest.mark.parametrize("count", [8, 100])
def test_fresh_refutations_agree(count):
    """They name the jobs of a conflict."""
    jobs = busy_week(count, is_possible=False)
    with pytest.raises(minsum.Infeasible) as raised:
        minsum.solve(jobs, work_limit=1, workers=1)
    assert agreed(jobs, raised.value.certificate, MAX_STEPS).is_accepted

"""Both checkers say the same of witnesses and certificates that no solver would make."""

import inspect
import json
from dataclasses import replace
from random import Random

import pytest

from agreement.checkers import Disagreement, agreed
from agreement.drawing import DRAW, any_result, crowded_jobs, derived, stating
from forgery import CASES, arbitrary, near_misses, parts, random_jobs, wild_values
from minsum.core.objectives import OBJECTIVES
from minsum.core.problem import reduce
from minsum.core.witnesses.aligned import AlignedPrices
from minsum.core.witnesses.base import Witness
from minsum.core.witnesses.neighbours import Neighbours
from minsum.core.witnesses.network import Network
from minsum.core.witnesses.tolls import Tolls
from minsum.io.certificates import dump_certificate

# A class, a piece of its source, an unsound piece in its place, and an objective that shows it.
UNSOUND = {
    "walks": (Network, "head[0] >= last", "head[0] >= 0", "throughput"),
    "aligned-prices": (AlignedPrices, " + (not self.exchanges)", "", "flow"),
    "neighbours": (Neighbours, "cost(job, beyond)", "cost(job, beyond + 1)", "flow"),
    "tolls": (Tolls, "unpaid[start] -= max(0, bid - cost)", "pass", "broadcast"),
}


def drawn(kind, objective):
    """Yield a generator, a reduction and a witness, up to the thirtieth with a bound above 0."""
    random, useful = Random(kind + objective), 0
    for attempt in range(5000):
        reduction = reduce(crowded_jobs(random, objective), OBJECTIVES[objective])
        witness = DRAW[kind](random, reduction.problem)
        is_useful = bool(derived(witness, reduction.problem))
        if is_useful or random.random() < 10 / (10 + attempt):
            yield random, reduction, witness
        if (useful := useful + is_useful) == 30:
            return
    pytest.fail(f"only {useful} witnesses gave a bound above 0")


def compare_witnesses(kind, objective):
    for random, reduction, witness in drawn(kind, objective):
        part, put = random.choice(list(parts(witness)))
        for each in (witness, *map(put, near_misses(part)[:1])):
            agreed(reduction.instance, stating(reduction, each))


def valid_certificate(kind, objective):
    random, reduction, witness = next(
        case for case in drawn(kind, objective) if derived(case[2], case[1].problem)
    )
    certificate = stating(reduction, witness, (any_result(random, reduction),))
    return random, reduction.instance, replace(certificate, jobs=reduction.instance.names)


def verdicts_on(instance, certificates):
    return {verdict.is_accepted for each in certificates if (verdict := agreed(instance, each))}


@pytest.mark.parametrize(("kind", "objective"), CASES)
def test_well_formed_witnesses_give_the_same_bound(kind, objective):
    """So do they with one number nudged, unless both checkers then refuse them."""
    compare_witnesses(kind, objective)


@pytest.mark.parametrize("objective", ["flow", "tardiness"])
def test_neighbours_agree_where_their_registers_matter(objective):
    """Few of those above depend on their registers. Each of these gives less without them."""
    random, compared = Random(objective), 0
    while compared < 25:
        reduction = reduce(crowded_jobs(random, objective), OBJECTIVES[objective])
        witness = DRAW["neighbours"](random, reduction.problem)
        forgetful = replace(witness, registers=())
        if derived(forgetful, reduction.problem) != derived(witness, reduction.problem):
            assert agreed(reduction.instance, stating(reduction, witness)).is_accepted
            compared += 1


@pytest.mark.parametrize("kind", UNSOUND)
def test_an_unsound_change_to_the_core_is_caught(kind, monkeypatch):
    """The test above must fail on each, though most once passed a bounded proof."""
    target, right, wrong, objective = UNSOUND[kind]
    source = inspect.getsource(target)
    assert source.count(right) == 1
    names = dict(vars(inspect.getmodule(target)))
    exec(source.replace(right, wrong), names)
    for name, member in vars(names[target.__name__]).items():
        if inspect.isfunction(member) and not name.startswith("__"):
            monkeypatch.setattr(target, name, member)
    with pytest.raises(Disagreement):
        compare_witnesses(kind, objective)


@pytest.mark.parametrize("objective", OBJECTIVES)
def test_witnesses_built_from_type_hints_agree(objective):
    """Most are malformed or do not suit the objective, and both must refuse just those."""
    random, verdicts = Random(objective), set()
    for _ in range(150):
        reduction = reduce(random_jobs(random, objective), OBJECTIVES[objective])
        witness = arbitrary(random, Witness, len(reduction.problem))
        verdicts |= verdicts_on(reduction.instance, [stating(reduction, witness)])
    assert verdicts == {True, False}


@pytest.mark.parametrize(("kind", "objective"), CASES)
def test_altered_certificates_agree(kind, objective):
    """Any one field is nudged: of the witness, the schedule, the names or the stated numbers."""
    random, instance, certificate = valid_certificate(kind, objective)
    altered = [put(other) for part, put in parts(certificate) for other in near_misses(part)]
    sample = random.sample([each for each in altered if not each.about], 40)
    assert verdicts_on(instance, [certificate, *sample]) == {True, False}


@pytest.mark.parametrize("kind", sorted({kind for kind, _ in CASES}))
def test_altered_json_agrees(kind):
    """Members are dropped, added or of the wrong type, and the text is cut short or mistyped."""
    objective = next(name for each, name in CASES if each == kind)
    random, instance, certificate = valid_certificate(kind, objective)
    text = dump_certificate(certificate)
    texts = [
        json.dumps(put(other), default=str)
        for part, put in random.sample(list(parts(json.loads(text))), 20)
        for other in (*near_misses(part), *wild_values(part))
    ]
    texts += [text[:at] + random.choice('-09[]{}",:.e') + text[at + 1 :] for at in range(len(text))]
    texts += [text[:at] for at in range(0, len(text), 20)]
    assert verdicts_on(instance, [text, *random.sample(texts, 150)]) == {True, False}

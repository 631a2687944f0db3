"""Whatever is accepted is true by enumeration, and all else is a clean rejection.

Every kind of witness is found and built by its type hints, so a new one is covered unasked. A small
meter stands in for a clock: work that a witness does not declare would hang on the huge numbers.
"""

import json
from contextlib import suppress
from dataclasses import replace
from fractions import Fraction
from itertools import islice
from random import Random

import pytest

from forgery import (
    CASES,
    KINDS,
    arbitrary,
    near_misses,
    parts,
    random_jobs,
    require_true,
    wild_values,
)
from minsum import Rejected
from minsum.core.certificate import Certificate, Result, Section
from minsum.core.feasibility import check_schedule
from minsum.core.objectives import OBJECTIVES
from minsum.core.problem import reduce
from minsum.core.verify import verify
from minsum.core.witnesses.base import Meter, Witness
from minsum.io.certificates import dump_certificate, parse_certificate
from minsum.toolkit.placing import replay
from oracle import optimum

STEPS = 100_000


def bound_of(witness, reduction):
    try:
        return witness.bound(reduction.problem, Meter(STEPS))
    except Rejected:
        return -1


def climb(random, kind, reduction, steps):
    """Return a witness and its bound, pushed as high as small changes can."""
    starts = (arbitrary(random, KINDS[kind], len(reduction.problem)) for _ in range(200))
    accepted = islice((each for each in starts if bound_of(each, reduction) >= 0), 6)
    best = max(
        accepted, key=lambda each: (bound_of(each, reduction), len(repr(each))), default=None
    )
    if best is None:
        return None, 0
    bound, places = bound_of(best, reduction), list(parts(best))
    for _ in range(steps):
        part, put = random.choice(places)
        others = near_misses(part)
        if isinstance(part, Witness) and part is not best:
            others = [arbitrary(random, Witness, len(reduction.problem)) for _ in range(5)]
        for other in map(put, others):
            value = bound_of(other, reduction)
            if value > bound or (value == bound and random.random() < 0.3):
                best, bound = other, value
        places = list(parts(best))
    return best, bound


def valid_certificate(random, kind, objective):
    witness = None
    while witness is None:
        reduction = reduce(instance := random_jobs(random, objective), OBJECTIVES[objective])
        witness, bound = climb(random, kind, reduction, 10)
    lower_bound = Fraction(reduction.in_user_units(bound))
    order = random.sample(range(len(reduction.problem)), len(reduction.problem))
    lanes, speed = random.choice((([order], 1), ([order[::2], order[1::2]], Fraction(3, 2))))
    schedule = replay(reduction, lanes, Fraction(speed))
    cost = Fraction(check_schedule(instance, reduction.objective, schedule))
    result = Result(schedule, cost, cost / lower_bound if lower_bound else None)
    section = Section(lower_bound, witness, (result,))
    return reduction, Certificate(instance.digest, objective, (section,))


def restated(reduction, certificate):
    """State what the altered parts now give, so that no mere mismatch hides a wrong check."""
    # A part of the wrong type may raise anything here. Only `verify` has to stay calm.
    with suppress(Exception):
        (section,) = certificate.sections
        bound = section.witness.bound(reduction.problem, Meter(STEPS))
        section = replace(section, lower_bound=Fraction(reduction.in_user_units(bound)))
        (result,) = section.results
        cost = check_schedule(reduction.instance, reduction.objective, result.schedule)
        results = (Result(result.schedule, Fraction(cost)),)
        return replace(certificate, sections=(replace(section, results=results),))
    return certificate


def is_accepted(instance, certificate):
    try:
        if isinstance(certificate, str):
            certificate = parse_certificate(certificate)
        established = verify(instance, certificate, Meter(STEPS))
    except Rejected:
        return False
    require_true(instance, certificate, established)
    return True


@pytest.mark.parametrize(("kind", "objective"), CASES)
def test_no_witness_climbs_above_the_optimum(kind, objective):
    """A search for the highest bound, from arbitrary numbers, finds no false one."""
    random, useful = Random(kind + objective), 0
    for _ in range(200):
        instance = random_jobs(random, objective)
        reduction = reduce(instance, OBJECTIVES[objective])
        witness, bound = climb(random, kind, reduction, 25)
        assert reduction.in_user_units(bound) <= optimum(instance, objective), (instance, witness)
        useful += bound > 0
        if useful == 4:
            break
    assert useful


@pytest.mark.parametrize(("kind", "objective"), CASES)
def test_altered_objects_are_true_or_rejected(kind, objective):
    """Each field in turn is nudged, made huge, or given the wrong type."""
    random, verdicts = Random(kind + objective), set()
    reduction, certificate = valid_certificate(random, kind, objective)
    assert is_accepted(reduction.instance, certificate)
    for part, put in list(parts(certificate))[1:]:
        for other in (*near_misses(part), *random.sample(wild_values(part), 4)):
            verdicts.add(is_accepted(reduction.instance, put(other)))
            verdicts.add(is_accepted(reduction.instance, restated(reduction, put(other))))
    assert verdicts == {True, False}


@pytest.mark.parametrize("kind", sorted(KINDS))
def test_altered_json_is_true_or_rejected(kind):
    """Each member in turn is changed or dropped, and the text is cut short or mistyped."""
    random = Random(kind)
    objective = next(name for each, name in CASES if each == kind)
    reduction, certificate = valid_certificate(random, kind, objective)
    text = dump_certificate(certificate)
    assert parse_certificate(text) == certificate
    texts = [
        json.dumps(put(other), default=str)
        for part, put in parts(json.loads(text))
        for other in (*near_misses(part), *wild_values(part))
    ]
    texts += [text[:at] + random.choice('-09[]{}",:.e') + text[at + 1 :] for at in range(len(text))]
    assert {is_accepted(reduction.instance, each) for each in texts} == {True, False}
    assert not any(is_accepted(reduction.instance, text[:at]) for at in range(len(text) - 1))

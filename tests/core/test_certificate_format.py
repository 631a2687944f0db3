"""The JSON form is stable and exact, and malformed text is rejected with its place."""

import json
from fractions import Fraction

import pytest

from minsum import Rejected
from minsum.core.certificate import Certificate, Result, Section
from minsum.core.schedule import Schedule
from minsum.core.witnesses.subsets import Subsets
from minsum.io.certificates import dump_certificate, json_number, parse_certificate

SCHEDULE = Schedule(Fraction(3, 2), 1, 3, ("a",), (0,), (0,), (2,))
SECTION = Section(Fraction(1), Subsets(2**53), (Result(SCHEDULE, Fraction(2, 3)),))
CERTIFICATE = Certificate("sha256:0", "flow", (SECTION,))
TEXT = (
    '{"format":"minsum-certificate","version":1,"digest":"sha256:0","objective":"flow",'
    '"sections":[{"lower_bound":1,"witness":{"kind":"subsets","ceiling":"9007199254740992"},'
    '"results":[{"schedule":{"speed":"1.5","machines":1,"time_scale":3,"names":["a"],'
    '"machine":[0],"start":[0],"end":[2]},"cost":"2/3","ratio":null}]}]}\n'
)


def test_the_stored_form_never_changes():
    """Text, bytes and decoded JSON all read back as the certificate that was written."""
    assert dump_certificate(CERTIFICATE) == TEXT
    for source in (TEXT, TEXT.encode(), json.loads(TEXT)):
        assert parse_certificate(source) == CERTIFICATE


def test_numbers_are_text_wherever_a_float_would_change_them():
    """Any JSON reader keeps integers below 2^53."""
    values = [2**53 - 1, 1 - 2**53, Fraction(2), -(2**53), Fraction(1, 4)]
    assert list(map(json_number, values)) == [2**53 - 1, 1 - 2**53, 2, str(-(2**53)), "0.25"]


@pytest.mark.parametrize(
    ("old", "new", "reason"),
    [
        (TEXT, " \n", "is empty"),
        (TEXT, "[]", "not a minsum certificate"),
        (TEXT, "[" * 100_000, "nested too deeply"),
        ("]}\n", "", "cut short or is not JSON"),
        ("minsum-certificate", "other", "not a minsum certificate"),
        ('"version":1', '"version":3', "version is 3; this minsum reads 1 and 2"),
        ('"version":1', '"version":2', "at about: expected an object"),
        ('"version":1', '"version":2,"about":{},"jobs":[]', "at refutation: Field required"),
        ('"version":1', '"version":1,"jobs":["a"]', "at jobs: version 1 has no such key"),
        ('"version":1', '"version":true', "version is True"),
        ('"ratio":null', '"ratio":null,"ratio":1', "same key twice"),
        (',"ratio":null', "", "at sections.0.results.0.ratio: Field required"),
        ('"ratio":null', '"ratio":null,"optimal":true', "results.0.optimal: Extra inputs"),
        ('"2/3"', '"2/0"', "cost: expected an exact number, found '2/0'"),
        ('"2/3"', "0.5", "cost: expected an exact number, found 0.5"),
        ('"2/3"', '"1e999999999"', "cost: expected an exact number"),
        ('"end":[2]', '"end":[true]', "end.0: expected a whole number, found True"),
        ('"end":[2]', '"end":["1.5"]', "end.0: expected a whole number"),
        ('"end":[2]', f'"end":["{"9" * 801}"]', "end.0: expected a whole number"),
        ('"end":[2]', f'"end":[{"9" * 5000}]', "is not JSON"),
        ('["a"]', "[1]", "names.0: Input should be a valid string"),
        ('"subsets"', '"oracle"', "witness: expected a witness of one of the kinds .*prices"),
        ('"subsets"', "[]", "witness: expected a witness"),
        ('"ceiling"', '"floor"', "witness.ceiling: Field required"),
    ],
    ids=lambda value: value[:30],
)
def test_malformed_text_is_rejected_for_its_reason(old, new, reason):
    """Nothing is coerced, ignored or filled in."""
    assert old in TEXT
    with pytest.raises(Rejected, match=reason):
        parse_certificate(TEXT.replace(old, new))


def test_deeply_nested_witnesses_are_rejected_without_a_crash():
    """Each level passes through pydantic and back into Python."""
    document = json.loads(TEXT)
    section = document["sections"][0]
    for _ in range(2000):
        block = {"jobs": [], "origin": 0, "witness": section["witness"]}
        section["witness"] = {"kind": "blocks", "blocks": [block]}
    with pytest.raises(Rejected, match="nested too deeply"):
        parse_certificate(document)

"""The one-file form of an instance, and the JSON Schemas."""

import json
from pathlib import Path

import jsonschema
import pytest
from hypothesis import given

import minsum
from minsum import InputError, read
from minsum.io import schemas
from minsum.io.certificates import dump_certificate
from minsum.io.one_file import dump_instance
from typed_in import from_text
from workshop_oracle import workshops

SAMPLES = Path(__file__).parents[1] / "samples"
WEEK = SAMPLES / "instance-1" / "week.json"


def validator(name):
    schema = json.loads((schemas.FOLDER / f"{name}.schema.json").read_text())
    jsonschema.Draft202012Validator.check_schema(schema)
    return jsonschema.Draft202012Validator(schema)


def test_the_shipped_schemas_are_current():
    """If a stored type has changed, run `python -m minsum.io.schemas`."""
    assert {path: path.read_text() for path in schemas.generated()} == schemas.generated()


def test_a_stored_instance_opens_whole():
    """Version 1 of the form must keep its meaning."""
    jobs = read(WEEK)
    assert dump_instance(jobs) == WEEK.read_text()
    assert (jobs.jobs[0].duration, jobs.setups["red", "blue"], jobs.now) == (30.5, 15, 5)
    assert jobs.clock.show_time(60) == "2027-01-04 09:00+01:00"
    assert read(json.loads(WEEK.read_text())) == jobs
    validator("instance").validate(json.loads(WEEK.read_text()))


@given(workshops())
def test_any_instance_reads_back_the_same(jobs):
    """A certificate for the one is a certificate for the other."""
    again = from_text(dump_instance(jobs))
    assert (again, again.digest) == (jobs, jobs.digest)


@pytest.mark.parametrize(
    "text",
    [
        "p (h),d (h)\n1,-1/3\n",
        "r,p\n08:00,1h\n",
        f"r,p\n2027-01-04 08:00:00.25,{10**20} s\n",
        "r,p\n2027-10-30 22:00+02:00,1h\n2027-10-31 09:00+01:00,1h\n",
        "name,p (shifts)\nTotal,1\n",
    ],
)
def test_the_clock_reads_back_the_same(text):
    """Results keep their dates and units."""
    jobs = from_text(text)
    again = from_text(dump_instance(jobs), strict=True)
    assert (again, again.clock) == (jobs, jobs.clock)


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ('"duration": 20', '"duration": 0.1', "at 'jobs', item 2, 'duration': expected a number"),
        ('"release": 10', '"release": -1', "item 2, 'release': expected a number from 0"),
        ('"now"', '"then"', "at 'then': Extra inputs"),
        ('"version": 1', '"version": 2', "at 'version'"),
    ],
)
def test_a_malformed_instance_is_refused_by_the_reader_and_the_schema(old, new, message):
    """A misspelt rule must not be dropped."""
    text = WEEK.read_text().replace(old, new)
    with pytest.raises(InputError, match=message):
        from_text(text)
    assert not validator("instance").is_valid(json.loads(text))


def test_options_amend_a_whole_instance_or_are_refused():
    """A replan keeps the other rules, and no option is passed over."""
    for source in (WEEK, read(WEEK)):
        later = read(source, now="2027-01-04 08:30")
        assert (later.now, later.setups, later.breaks) == (30, read(WEEK).setups, read(WEEK).breaks)
        with pytest.raises(InputError, match=r"whole instance, to which .*unit.* does not apply"):
            read(source, unit="h")


def test_the_schema_of_certificates_fits_both_versions():
    """It takes what minsum writes and wrote, and not a witness of an unknown kind."""
    check = validator("certificate")
    for path in (SAMPLES / "v1").glob("*.json"):
        if "format" in (document := json.loads(path.read_text())):
            check.validate(document)
    text = dump_certificate(minsum.augment([{"p": 1}, {"p": 2}]).certificate)
    check.validate(json.loads(text))
    assert not check.is_valid(json.loads(text.replace('"kind":"', '"kind":"x')))
    assert not check.is_valid(json.loads(text) | {"version": 1})

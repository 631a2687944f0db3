"""What users stored with a release opens in every later one. Never regenerate these samples."""

import re
from pathlib import Path

import pytest

import minsum
from forgery import KINDS

SAMPLES = Path(__file__).parent / "samples"
CERTIFICATES = [path for path in sorted(SAMPLES.glob("*/*.json")) if "schedule" not in path.name]


@pytest.mark.parametrize("path", CERTIFICATES, ids=lambda path: f"{path.parent.name}-{path.stem}")
def test_stored_certificates_are_accepted(path):
    """The digest, the reduction and every witness still give the stored bound."""
    assert minsum.verify(path.with_suffix(".csv"), path).lower_bound > 0


def test_each_kind_of_witness_has_a_sample():
    """A new kind is part of the format, so it needs a sample too."""
    text = "".join(path.read_text() for path in CERTIFICATES)
    assert set(re.findall(r'"kind":"([\w-]+)"', text)) >= set(KINDS)


@pytest.mark.parametrize("name", ["small-schedule.csv", "small-schedule.json"])
def test_stored_schedules_read_back_exactly(name):
    """A schedule from `--out` still has the cost that its certificate states."""
    jobs = SAMPLES / "v1" / "small.csv"
    findings = minsum.audit(jobs, SAMPLES / "v1" / name, check_only=True)
    assert findings.cost == minsum.verify(jobs, jobs.with_suffix(".json")).cost

"""What users stored with a release opens in every later one. Never regenerate these samples."""

import re
from pathlib import Path

import pytest

import minsum
from minsum.io.certificates import WITNESSES

SAMPLES = Path(__file__).parent / "samples"
CERTIFICATES = [path for path in sorted(SAMPLES.glob("v*/*.json")) if "schedule" not in path.name]


@pytest.mark.parametrize("path", CERTIFICATES, ids=lambda path: f"{path.parent.name}-{path.stem}")
def test_stored_certificates_are_accepted(path):
    """The digest, the reduction and every witness still give the stored bound."""
    established = minsum.verify(path.with_suffix(".csv"), path)
    assert established.is_infeasible if path.stem == "conflict" else established.lower_bound > 0
    assert not established.uncovered


def test_a_stored_certificate_with_working_hours_is_accepted():
    """The breaks that hours are written out to are in the digest. The rows have moved since."""
    folder, hours = SAMPLES / "v2" / "hours", "Mon-Fri 08:00-12:00,12:30-16:30"
    rules = {"setups": folder / "setups.csv", "hours": hours, "current_family": "blue"}
    jobs = minsum.read(folder / "jobs.csv", **rules)
    assert minsum.verify(jobs, folder / "proof.json", require="optimal").cost == 2.75


def test_stored_checksums_still_locate_a_difference():
    """They are part of the format too, though no verdict rests on them."""
    table = (SAMPLES / "v2" / "reordered.csv").read_bytes().replace(b"25,3,45", b"25,4,45")
    with pytest.raises(minsum.Rejected, match="jobs: the weights differ, in the job 'b10'"):
        minsum.verify(table, SAMPLES / "v2" / "reordered.json")


def test_each_kind_of_witness_has_a_sample():
    """A new kind is part of the format, so it needs a sample too."""
    text = "".join(path.read_text() for path in CERTIFICATES)
    assert set(re.findall(r'"kind":"([\w-]+)"', text)) == set(WITNESSES)


@pytest.mark.parametrize("name", ["small-schedule.csv", "small-schedule.json"])
def test_stored_schedules_read_back_exactly(name):
    """A schedule from `--out` still has the cost that its certificate states."""
    jobs = SAMPLES / "v1" / "small.csv"
    findings = minsum.audit(jobs, SAMPLES / "v1" / name, check_only=True)
    assert findings.cost == minsum.verify(jobs, jobs.with_suffix(".json")).cost

"""An auditor's questions: are these the jobs, is this the schedule, and is it good enough?"""

import json
from dataclasses import replace
from fractions import Fraction
from pathlib import Path
from random import Random

import pytest

import minsum
from minsum import InputError, Instance, Job, Rejected
from minsum.api.verifying import establish
from minsum.core import verify as core
from minsum.core.certificate import Certificate, Result, Section
from minsum.core.schedule import Schedule
from minsum.core.witnesses.subsets import Subsets
from minsum.io.certificates import dump_certificate
from minsum.io.options import ReadOptions
from minsum.io.reading import read_with
from minsum.report.verdicts import headline
from minsum.toolkit import provenance

SAMPLES = Path(__file__).parents[1] / "samples" / "v1"
IGNORING = json.dumps({"options": {"ignore_rules": True}})
ROWS = [
    {"name": "a", "duration": 60, "weight": 3},
    {"name": "b", "duration": 120, "weight": 2},
    {"name": "c", "duration": 180, "weight": 1},
]


@pytest.fixture(scope="module")
def certificate():
    return minsum.solve(minsum.read(ROWS, unit="min"), guarantee=False).certificate


def changed(row, **values):
    return [each | values if at == row else each for at, each in enumerate(ROWS)]


@pytest.mark.parametrize("name", ["walks", "prices", "broadcast", "throughput", "coarse", "small"])
def test_version_2_holds_in_any_row_order_and_version_1_in_its_own(name):
    """Witnesses number the jobs, so each kind must find them again."""
    jobs, old = (
        minsum.read(SAMPLES / f"{name}.csv"),
        minsum.read_certificate(SAMPLES / f"{name}.json"),
    )
    shuffled = Instance(Random(1).sample(jobs.jobs, len(jobs)))
    new = dump_certificate(replace(old, jobs=jobs.names))
    assert minsum.verify(shuffled, new).statements == minsum.verify(jobs, old).statements
    with pytest.raises(Rejected, match="Being of version 1"):
        minsum.verify(shuffled, old)


@pytest.mark.parametrize("names", ["ab", "aab", "abb", "abcc", "abcd", "cba"])
def test_the_order_of_names_is_checked_too(certificate, names):
    """Leaving out, repeating or moving a name does not make it a certificate for these jobs."""
    with pytest.raises(Rejected, match="for other jobs"):
        core.verify(minsum.read(ROWS), replace(certificate, jobs=tuple(names)))


def test_a_certificate_for_some_of_the_jobs_is_not_one_for_all():
    """Its digest is right for the jobs that it names."""
    part = minsum.solve(ROWS[:2], guarantee=False).certificate
    with pytest.raises(Rejected, match="it lacks the job 'c'"):
        minsum.verify(ROWS, part)


def test_jobs_without_names_may_move_too():
    """Their rows name them. With names, the same move would be a change of values."""
    rows = [{"duration": length} for length in (3, 1, 2, 1)]
    made = minsum.solve(rows, guarantee=False).certificate
    assert minsum.verify(rows[::-1], made).is_optimal
    with pytest.raises(Rejected, match="the durations differ"):
        minsum.verify([row | {"name": at} for at, row in enumerate(rows[::-1], 1)], made)


def test_a_shared_checksum_lets_no_job_stand_in_for_another(monkeypatch):
    """Checksums are short, so whoever chooses the jobs can make two collide."""
    monkeypatch.setattr(provenance, "_CHECKSUM_DIGITS", 0)
    made = minsum.solve([{"duration": 1}, {"duration": 1}], guarantee=False).certificate
    with pytest.raises(Rejected, match="for other jobs"):
        minsum.verify([{"duration": 9}, {"duration": 1}], made)


@pytest.mark.parametrize(
    ("rows", "cause"),
    [
        (changed(1, weight=5), "the weights differ, in the job 'b'"),
        (changed(2, duration=0.5)[::-1], "the durations differ, in the job 'c'"),
        (changed(0, due=9), "the due dates differ, in the job 'a'"),
        (changed(0, name="z"), "it has the job 'a', which these lack; it lacks the job 'z'"),
        (
            [r | {"duration": r["duration"] * 60} for r in ROWS],
            "the durations here are 60 times as large",
        ),
    ],
)
def test_other_jobs_are_told_what_differs(certificate, rows, cause):
    """The message also has the options on both sides."""
    with pytest.raises(Rejected) as rejection:
        minsum.verify(rows, dump_certificate(certificate))
    options = "made with unit='min'; here the jobs were read with no reading options"
    assert str(rejection.value).endswith(f"other jobs: {cause}. It says that it was {options}")


def test_many_jobs_are_told_the_column(monkeypatch):
    """They have no checksum each."""
    monkeypatch.setattr(provenance, "MOST_ROWS", 2)
    with pytest.raises(Rejected, match=r"the weights differ\. "):
        minsum.verify(changed(1, weight=5), minsum.solve(ROWS, guarantee=False).certificate)


def test_a_rule_is_part_of_the_jobs(certificate):
    """A new certificate is not accepted with a rule left out."""
    jobs = [replace(job, after=["c"] * (job.name == "a")) for job in minsum.read(ROWS)]
    with pytest.raises(Rejected, match="the predecessors differ"):
        minsum.verify(Instance(jobs), certificate)


def test_version_1_says_which_rules_it_does_not_cover(certificate):
    """It still verifies, but meets no demand on the gap."""
    old = replace(certificate, jobs=(), about="")
    jobs = Instance([replace(job, setup=Fraction(1, 2)) for job in minsum.read(ROWS)], now=5)
    established = minsum.verify(jobs, old)
    assert established.uncovered == ("the setups", "the time from which the machine is free")
    assert headline(established).startswith("as optimal, without some of the rules")
    assert not established.is_optimal
    with pytest.raises(Rejected, match="does not cover all of the rules"):
        minsum.verify(jobs, old, require="gap=50%")


@pytest.mark.parametrize("mark", [{"jobs": (), "about": ""}, {"about": IGNORING}])
@pytest.mark.parametrize(
    ("cells", "options"),
    [
        ({"Limit": 1}, {"columns": {"latest_end": "limit"}}),
        ({"x": 1, "y": 2}, {"columns": {"setup": "x+y"}}),
        ({"family": 5}, {"columns": {"setup": "family"}}),
        ({"x": "slow"}, {"map": {"setup": {"slow": 5}}}),
        ({f"note{at}": "n" for at in range(120)} | {"setup": 5}, {}),
    ],
)
def test_no_rule_is_left_out_unsaid(certificate, mark, cells, options):
    """The sender can have the rules ignored, so each way of stating one must reach the verdict."""

    def load(ignore_rules):
        rows = [row | cells for row in ROWS]
        return read_with(rows, ReadOptions(ignore_rules=ignore_rules, **options))

    assert load(False).rules
    assert len(establish(load, replace(certificate, **mark)).established.uncovered) == 1


@pytest.mark.parametrize("days", [75, 10**9])
def test_no_schedule_escapes_the_working_hours(days):
    """They are written out only so far. A late job would cost no more on a Saturday after that."""
    row = {"release": "2027-03-01 08:00", "duration": "60 min", "due": "2027-03-01 08:30"}
    jobs = minsum.read([row], hours="Mon-Fri 08:00-16:00", unit="min")
    start = days * 24 * 60
    schedule = Schedule(Fraction(1), 1, 1, jobs.names, (0,), (start,), (start + 60,))
    section = Section(Fraction(1), Subsets(1), (Result(schedule, Fraction(1)),))
    forged = Certificate(jobs.digest, "throughput", (section,), jobs=jobs.names)
    assert core.verify(jobs, forged).is_optimal
    with pytest.raises(Rejected, match="beyond the working hours"):
        minsum.verify(jobs, forged)


@pytest.mark.parametrize(
    "about",
    [
        {},
        {"unit": "\x1b[2Kparsec", "options": {"\r\x1b": "Accepted\n"}},
        {"columns": {"duration": ["0", "x"], "weight": ["1e999999999", "x"]}},
        {"rows": ["x"], "columns": {"weight": ["1", "x"]}, "later": [[]]},
    ],
)
def test_no_verdict_rests_on_about(certificate, about):
    """Whatever it holds, the right jobs are accepted, and others get one printable line."""
    document = json.loads(dump_certificate(certificate)) | {"about": about}
    assert minsum.verify(ROWS, document).unit is None
    with pytest.raises(Rejected, match="for other jobs") as rejection:
        minsum.verify(changed(0, weight=9), document)
    assert str(rejection.value).isprintable()


def test_the_unit_is_that_of_the_auditors_own_table(certificate):
    """The certificate's word counts only where the table has none, and is marked as such."""
    assert minsum.verify(minsum.read(ROWS, unit="min"), certificate).notes == ()
    for unit, shown in (("h", "h"), (None, "min")):
        established = minsum.verify(minsum.read(ROWS, unit=unit), certificate)
        assert established.unit == shown
        assert "says that its unit of time is min" in established.notes[0]


def test_a_schedule_is_tied_to_the_certificate(certificate):
    """The cost, and any demand, are then the given schedule's."""
    same = minsum.verify(ROWS, certificate, schedule=list("abc"), require="optimal")
    assert (same.cost, same.notes[0]) == (900, "The given schedule is the certified one.")
    other = minsum.verify(ROWS, certificate, schedule=list("acb"), require="gap=22%")
    assert (other.cost, other.is_optimal) == (1140, False)
    assert other.notes[0] == "The given schedule is not the certified one."
    assert other.statements[-1].endswith("costs 1140, 240 above the lower bound.")


@pytest.mark.parametrize(
    ("demands", "reason"),
    [
        ({"schedule": list("acb"), "require": "gap=21%"}, "21% is required, but the gap is 21.1%"),
        ({"schedule": list("acb"), "require": "optimal"}, "optimality is required"),
        ({"schedule": list("ab")}, "not feasible: .*'c'"),
        ({"objective": "completion"}, "is for flow, not for completion"),
    ],
)
def test_a_demand_that_is_not_met_is_a_rejection(certificate, demands, reason):
    """The certificate itself is true in each case."""
    with pytest.raises(Rejected, match=reason):
        minsum.verify(ROWS, certificate, **demands)


@pytest.mark.parametrize("require", ["best", "gap", "gap=1", "gap=-1%", "gap=101%", 0.01])
def test_an_unclear_demand_is_bad_input(certificate, require):
    """A bare 1 would pass any schedule."""
    with pytest.raises(InputError, match="cannot require"):
        minsum.verify(ROWS, certificate, require=require)


def test_the_headline_tells_the_kinds_of_certificate_apart(certificate):
    """Only a schedule for the auditor's own machine can meet a demand."""
    (section,), faster = certificate.sections, minsum.augment(ROWS)
    bare = replace(certificate, sections=(replace(section, results=()),))
    result = replace(section.results[0], ratio=None)
    weak = replace(section, lower_bound=Fraction(840), witness=Subsets(14), results=(result,))
    for each, words in [
        (certificate, "as optimal: the schedule has a weighted flow time of 900 (weight x min)"),
        (replace(certificate, sections=(weak,)), "within a gap of 6.7%"),
        (bare, "as a bound only"),
        (faster.certificate, "for a faster machine only"),
    ]:
        assert headline(minsum.verify(ROWS, each)).startswith(words)
    for each, schedule in [(bare, None), (faster.certificate, None), (faster.certificate, faster)]:
        with pytest.raises(Rejected, match="no schedule for 1 machine of speed 1"):
            minsum.verify(ROWS, each, schedule=schedule, require="gap=100%")
    assert minsum.verify(ROWS, bare, schedule=list("abc"), require="optimal").is_optimal


def test_a_faster_schedule_does_not_pass_for_the_certified_one():
    """A `Schedule` brings a speed of its own, which must not be taken on trust."""
    jobs = [Job(duration=4), Job(duration=2)]
    with pytest.raises(Rejected, match="not feasible"):
        minsum.verify(jobs, minsum.solve(jobs).certificate, schedule=minsum.augment(jobs))


def test_the_certificate_of_an_audit_certifies_the_audited_schedule_too():
    """It holds that one beside the better one."""
    findings = minsum.audit(ROWS, list("cba"), workers=1)
    for schedule in (findings, findings.better_schedule):
        notes = minsum.verify(ROWS, findings.certificate, schedule=schedule).notes
        assert notes == ("The given schedule is the certified one.",)

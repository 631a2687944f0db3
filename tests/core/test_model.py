"""Jobs become integers without loss, and bad ones are named."""

from dataclasses import replace
from fractions import Fraction

import pytest

from minsum import InputError, Instance, Job
from minsum.core.objectives import objective_for

JOB = Job(name="a", duration="1/2", release_date="1/3", weight=0.25, due_date=0.2, page="p")


def test_columns_are_scaled_to_integers():
    """Times share one scale and weights another; a job without a name takes its position."""
    jobs = Instance([JOB, Job(duration=2)])
    assert (jobs.time_scale, jobs.weight_scale) == (30, 4)
    assert (jobs.release, jobs.duration, jobs.due) == ((10, 0), (15, 60), (6, None))
    assert (jobs.weight, jobs.page, jobs.names) == ((1, 4), ("p", None), ("a", "2"))
    assert (jobs.position, len(jobs), next(iter(jobs))) == ({"a": 0, "2": 1}, 2, JOB)


@pytest.mark.parametrize("field", ["duration", "release_date", "weight", "due_date"])
@pytest.mark.parametrize(("value", "cause"), [(-0.5, "-0.5 is negative"), ("x", "'x' is not a")])
def test_a_bad_amount_names_its_job_and_field(field, value, cause):
    """Witnesses rely on nothing being negative."""
    with pytest.raises(InputError, match=f"job 'a', {field}: {cause}"):
        replace(JOB, **{field: value})


def test_a_whole_amount_has_at_most_a_hundred_digits():
    """Whole numbers take a short cut, which keeps the limit."""
    assert Job(duration=10**100 - 1).duration == 10**100 - 1
    with pytest.raises(InputError, match="duration: a number may have at most 100 digits"):
        Job(duration=10**100)


@pytest.mark.parametrize(
    ("other", "cause"),
    [
        (JOB, "jobs 1 and 2 are both named 'a'"),
        (3, "item 2 is a int, not a Job"),
        (Job(name="b", duration=2, page="p"), "job 'b': page 'p' has two sizes, 0.5 and 2"),
        (Job(duration=Fraction(1, 10**100 - 3)), "denominator has more than 100 digits"),
    ],
)
def test_jobs_that_do_not_fit_together_are_refused(other, cause):
    """Names identify jobs, and a page has one size."""
    with pytest.raises(InputError, match=cause):
        Instance([JOB, other])


def test_the_common_denominator_has_at_most_a_hundred_digits():
    """Two short denominators can have a long multiple."""
    with pytest.raises(InputError, match="more than 100 digits"):
        Instance([Job(duration=Fraction(1, 2**100), release_date=Fraction(1, 5**100))])


def test_the_digest_tells_any_two_instances_apart():
    """A certificate is tied to every field, to the units and to the order."""
    changes = {"name": "b", "duration": 1, "release_date": 1, "weight": 0.5, "due_date": None}
    lists = [[replace(JOB, **{field: value})] for field, value in (changes | {"page": "q"}).items()]
    lists += [[JOB], [], [Job(duration=1)], [Job(duration=0.5)]]
    lists += [[JOB, Job(name="b", duration=1)], [Job(name="b", duration=1), JOB]]
    assert len({Instance(jobs).digest for jobs in lists}) == len(lists)
    assert len({Instance(jobs) for jobs in lists + lists}) == len(lists)
    assert Instance([JOB]) != Instance([]) != []


def test_the_digest_never_changes():
    """Stored certificates stay valid."""
    digest = "238e7f5f246bfa3426314544cde21929fe3dcb1339a847548efd3ea828173052"
    assert Instance([JOB]).digest == f"sha256:{digest}"


def test_only_a_short_instance_is_shown_in_full():
    """A traceback or a prompt does not print a million jobs."""
    assert repr(Instance([JOB])) == f"Instance([{JOB!r}])"
    assert repr(Instance([Job(duration=1)] * 20)).count("Job(") == 20
    assert repr(Instance([Job(duration=1)] * 21)) == "Instance(<21 jobs>)"


@pytest.mark.parametrize(
    ("fields", "name"),
    [({}, "flow"), ({"due_date": 0}, "tardiness"), ({"due_date": 0, "page": "p"}, "broadcast")],
)
def test_the_columns_suggest_the_objective(fields, name):
    """Pages come before due dates, and a named objective before both."""
    jobs = Instance([Job(duration=1, **fields)])
    assert objective_for(jobs).name == name
    assert objective_for(jobs, "completion").name == "completion"


def test_an_objective_must_exist_and_suit_the_jobs():
    """The message lists the choices, or names the request without a page."""
    jobs = Instance([JOB, Job(name="b", duration=1)])
    with pytest.raises(InputError, match="unknown objective 'x'; choose from flow, completion"):
        objective_for(jobs, "x")
    with pytest.raises(InputError, match="'b' has none"):
        objective_for(jobs, "broadcast")

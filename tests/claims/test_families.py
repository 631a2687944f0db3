from collections import Counter
from dataclasses import replace
from fractions import Fraction

import pytest
from click.testing import CliRunner

import minsum
from minsum.claims import generate, optimum
from minsum.claims.families import FAMILIES
from minsum.cli.app import main


@pytest.mark.parametrize("family", FAMILIES)
def test_the_command_writes_what_the_library_generates(family, tmp_path):
    """Every family survives the trip through a file, fractions and all."""
    path = tmp_path / "jobs.csv"
    result = CliRunner().invoke(main, ["generate", family, "--seed", "3", "--out", str(path)])
    assert result.exit_code == 0, result.output
    assert minsum.read(path) == generate(family, seed=3)


@pytest.mark.parametrize("family", ["random", "heavy", "seconds", "broadcast", "three-partition"])
def test_the_seed_matters(family):
    """Different seeds are different instances."""
    assert generate(family, seed=1) != generate(family, seed=2)


def test_a_seed_keeps_its_meaning():
    """Published instances can be made again by a later release."""
    result = CliRunner().invoke(main, ["generate", "random", "--jobs", "2"])
    assert result.output.splitlines() == [
        "name,release,duration,weight,due",
        "j1,0,85,8,170",
        "j2,16,52,5,227",
    ]


@pytest.mark.parametrize("family", ["random", "heavy", "seconds", "broadcast"])
@pytest.mark.parametrize("load", [0.5, 3.0])
def test_the_load_is_the_one_asked_for(family, load):
    """Work arrives at the stated rate."""
    jobs = generate(family, jobs=5000, load=load)
    assert sum(jobs.duration) / max(jobs.release) == pytest.approx(load, rel=0.05)


def test_dropping_due_dates_changes_nothing_else():
    """One seed gives the same jobs for flow time and for tardiness."""
    bare = [replace(job, due_date=None) for job in generate("random")]
    assert list(generate("random", due_dates=False)) == bare


def test_durations_are_as_skewed_as_asked_for():
    """One heavy job in ten is over ten times the least, and one in six is a deviation up."""
    heavy = generate("heavy", jobs=5000, tail=1.0).duration
    assert sum(size >= 100 for size in heavy) == pytest.approx(500, rel=0.15)
    seconds = generate("seconds", jobs=5000, spread=1.0).duration
    assert sum(size > 2400 * 2.718 for size in seconds) == pytest.approx(793, rel=0.15)
    with pytest.raises(minsum.InputError, match="tail must be between"):
        generate("heavy", tail=0.001)


def test_popularity_is_skewed():
    """Under Zipf's law the first page is asked for ten times as often as the tenth."""
    asked = Counter(generate("broadcast", jobs=10_000).page)
    assert asked["p1"] / asked["p10"] == pytest.approx(10, rel=0.2)


@pytest.mark.parametrize("seed", range(3))
def test_three_partition_is_tuned_to_the_speed(seed):
    """With the planted packing no wall waits; with items a little longer the cost leaps."""
    jobs = generate("three-partition", seed=seed, triples=2, size=20)
    walls = [job for job in jobs if job.name.startswith("wall")]
    items = [job for job in jobs if job.name.startswith("item")]
    unavoidable, penalty = sum(wall.weight for wall in walls), walls[0].weight
    assert all(5 < item.duration < 10 for item in items)
    assert optimum(jobs) < unavoidable + penalty
    longer = [replace(item, duration=item.duration * Fraction(21, 20)) for item in items]
    assert optimum(minsum.Instance(longer + walls)) >= unavoidable + penalty


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        ("random --load 0", "load must be between"),
        ("random --load nan", "load must be between"),
        ("random --jobs 99999999", "jobs must be between 1 and 2,000,000"),
        ("random --pages 3", "random has no option 'pages'"),
        ("three-partition --size 5", "no three whole numbers"),
        ("three-partition --triples 5000", "more than 2,000,000 jobs"),
        ("introduction --size 999999999", "more than 2,000,000 jobs"),
        ("theorem-11 --k 3", "even number"),
        ("theorem-11 --k 4", "size must be at least 7"),
        ("theorem-11 --size 1000", "more than 2,000,000 jobs"),
    ],
)
def test_bad_options_are_refused(arguments, cause):
    """A bad option is named, with exit status 2."""
    result = CliRunner().invoke(main, ["generate", *arguments.split()])
    assert result.exit_code == 2
    assert cause in result.stderr

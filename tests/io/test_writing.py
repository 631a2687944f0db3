"""What minsum writes reads back exactly, and never harms what was there."""

import csv
import errno
import io
import os
from fractions import Fraction

import openpyxl
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from minsum import InputError, Instance, Job, audit, read, write

EXTENSIONS = ["csv", "tsv", "json", "xlsx", "csv.gz"]
AWKWARD = [
    "=1+1",
    "'=x",
    "@a",
    "-5",
    "<b>",
    'a,"b";c',
    "two\nlines",
    "a\rb",
    "\x1b[0m",
    "_x0041_",
    "é",
    "007",
    "# 1",
    "name",
    "Total",
]
AMOUNTS = st.sampled_from(
    [0, 1, 2**63 + 1, Fraction(1, 3), Fraction("1.234"), Fraction("0.30000000000000004")]
)
DATED = "name,release,duration\na,2024-03-01 23:00,90 min\nb,2024-03-01 23:30,10 min\n"


@pytest.mark.parametrize("extension", EXTENSIONS)
@settings(max_examples=12)
@given(data=st.data())
def test_jobs_and_schedules_read_back_unchanged(tmp_path_factory, extension, data):
    """Awkward names, thirds, long decimals and huge integers all survive every format."""
    names = data.draw(st.lists(st.sampled_from(AWKWARD), unique=True, max_size=6))
    jobs = Instance(
        Job(name=name, duration=data.draw(AMOUNTS), release_date=data.draw(AMOUNTS))
        for name in names
    )
    path = tmp_path_factory.mktemp("written") / f"table.{extension}"
    machine = {"speed": "12/7", "machines": 2, "check_only": True}
    timed = audit(jobs, [{"name": name} for name in names], **machine)
    write(timed, path)
    assert list(audit(jobs, path, **machine).schedule) == list(timed.schedule)
    write(jobs, path)
    assert read(path) == jobs


@pytest.mark.parametrize("extension", EXTENSIONS)
@pytest.mark.parametrize("last", ["Total", "1.batch"])
def test_a_job_that_looks_like_a_summary_reads_back(tmp_path, extension, last):
    """The reader would leave it out of anyone else's table."""
    jobs = Instance(Job(name=name, duration=p) for name, p in [("1", 2), ("2", 3), (last, 5)])
    write(jobs, path := tmp_path / f"jobs.{extension}")
    assert read(path, strict=True) == jobs


@pytest.mark.parametrize("extension", EXTENSIONS)
@pytest.mark.parametrize("speed", [1, 7])
def test_dates_come_back_as_dates(tmp_path, extension, speed):
    """At speed 7 the times fall between seconds, and must still read back exactly."""
    jobs, path = read(io.StringIO(DATED)), tmp_path / f"table.{extension}"
    timed = audit(jobs, ["a", "b"], speed=speed, check_only=True)
    write(timed, path)
    assert list(audit(jobs, path, speed=speed, check_only=True).schedule) == list(timed.schedule)
    if extension == "csv":
        end = "2024-03-02 00:30:00" if speed == 1 else "2024-03-01 23:12:51,0,90/7"
        assert path.read_text().splitlines()[1] == f"a,0,2024-03-01 23:00:00,{end}"
    write(jobs, path)
    assert (read(path), read(path).clock) == (jobs, jobs.clock)


def test_a_name_is_never_a_formula(tmp_path):
    """A spreadsheet must show =1+1, not run it."""
    jobs = Instance([Job(name="=1+1", duration=1)])
    write(jobs, tmp_path / "a.xlsx")
    cell = openpyxl.load_workbook(tmp_path / "a.xlsx").active["A2"]
    assert (cell.value, cell.data_type) == ("=1+1", "s")
    write(jobs, tmp_path / "a.csv")
    assert next(csv.DictReader((tmp_path / "a.csv").read_text().splitlines()))["name"] == "'=1+1"


def test_a_full_disk_leaves_the_old_file_and_nothing_else(tmp_path, monkeypatch):
    """A write that fails halfway must not cost the user the last good result."""

    def fail(_):
        raise OSError(errno.ENOSPC, os.strerror(errno.ENOSPC))

    (path := tmp_path / "a.csv").write_text("old")
    monkeypatch.setattr(os, "fsync", fail)
    with pytest.raises(InputError, match=r"cannot write .*a\.csv: no space left"):
        write(Instance([]), path)
    assert [(file.name, file.read_text()) for file in tmp_path.iterdir()] == [("a.csv", "old")]


def test_replacing_a_file_keeps_its_link_and_permissions(tmp_path):
    """A private file stays private, and a link still points at it."""
    (path := tmp_path / "a.csv").touch(mode=0o600)
    (link := tmp_path / "latest.csv").symlink_to(path)
    write(Instance([Job(duration=1)]), link)
    assert (link.is_symlink(), len(read(path)), path.stat().st_mode & 0o777) == (True, 1, 0o600)

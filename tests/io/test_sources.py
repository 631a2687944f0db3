"""Workbooks, published layouts, and data that is already in Python."""

import datetime as dt
import re
import subprocess
import sys
import zipfile
from decimal import Decimal
from fractions import Fraction

import pytest

import minsum
from installed import EXAMPLES
from minsum import InputError, Job, read
from typed_in import workbook

pytestmark = pytest.mark.usefixtures("flags")


def test_a_workbook_is_read_as_it_shows(tmp_path):
    """Notes come first, the table starts in B3 under a title, and the extension is wrong."""
    table = [
        ["Week 12"],
        [],
        [None, "Job", "weight", "processing time (hours)", "due date (hours)"],
        [None, 1.0, 0.1 + 0.2, 1.234, 4],
        [None, 2, 1, "2,5", None],
    ]
    jobs = read(workbook(tmp_path / "plan.csv", Notes=[["Ask Ana first"]], Plan=table))
    assert jobs.jobs == (
        Job(name="1", weight="0.3", duration="1.234", due_date=4),
        Job(name="2", duration="2.5"),
    )
    assert jobs.clock.unit == "h"


def test_a_workbook_s_own_dates_and_times(tmp_path):
    """Date cells need no --date-order, and a length past 24 hours keeps its days."""
    rows = [
        ["release", "duration"],
        [dt.datetime(2024, 1, 2, 8), dt.time(1, 30)],
        [dt.date(2024, 1, 3), dt.timedelta(hours=25)],
    ]
    jobs = read(workbook(tmp_path / "a.xlsx", Sheet=rows))
    assert (jobs.release, jobs.duration) == ((0, 16 * 60), (90, 1500))


def test_two_possible_sheets_need_a_choice(tmp_path):
    """Last week's jobs must not be scheduled because their sheet comes first."""
    path = workbook(tmp_path / "a.xlsx", Old=[["p"], [1]], New=[["p"], [2]])
    with pytest.raises(InputError, match="'Old', 'New' could hold the jobs; choose with --sheet"):
        read(path)
    assert read(path, sheet="new").duration == (2,)


def test_a_formula_gives_its_stored_result_and_is_never_an_empty_cell(tmp_path):
    """A due date that was never computed must not be read as no due date."""
    path = workbook(tmp_path / "a.xlsx", Sheet=[["p", "d"], [1, "=A2*2"]])
    with pytest.raises(InputError, match=r"row 2, column 'd': '=A2\*2' .* save it"):
        read(path)
    with zipfile.ZipFile(path) as old, zipfile.ZipFile(tmp_path / "b.xlsx", "w") as new:
        for name in old.namelist():
            new.writestr(name, re.sub(rb"</f><v ?(/>|></v>)", b"</f><v>2</v>", old.read(name)))
    assert read(tmp_path / "b.xlsx").due == (2,)


def test_standard_workload_format_skips_jobs_that_never_ran(tmp_path):
    """The skipped jobs are counted, and `first` counts only the others."""
    runs = [(1, 0, 30), (2, 5, -1), (3, 7, 0), (4, 9, 12), (5, 11, 1)]
    lines = [f" {job} {submit} 99 {time}" + " -1" * 14 for job, submit, time in runs]
    (path := tmp_path / "log.txt").write_text("\n".join(["; Version: 2.2", ";", *lines]))
    jobs = read(path, first=2)
    assert jobs.jobs == (Job(name="1", duration=30), Job(name="4", release_date=9, duration=12))
    assert "skipped 2 jobs with no run time" in jobs.notes[1]


def test_the_or_library_layout(tmp_path):
    """Instances count from 1, lines wrap anywhere, and a name or an option gives the size."""
    text = "1 2 3 4\n5 6 7 8\n9 10 11 12\n"
    (named := tmp_path / "wt2.txt").write_text(text)
    (other := tmp_path / "set.txt").write_text(text + "\n".join(map(str, range(6))))
    second = Job(name="2", duration=8, weight=10, due_date=12)
    assert read(named, instance=2).jobs[1] == second
    assert "choose with --instance" in read(named).warnings[0]
    assert read(other, instance=2, jobs_per_instance=2).jobs[1] == second
    with pytest.raises(InputError, match="no instance 3: it holds 2"):
        read(named, instance=3)
    with pytest.raises(InputError, match="pass --jobs-per-instance"):
        read(other, instance=2)


def test_geiger_s_layout(tmp_path):
    """The stated number of jobs is held against the numbers that follow."""
    (path := tmp_path / "a.txt").write_text("2\n3 5\n1 2\n9 4\n")
    assert read(path).jobs[1] == Job(name="2", duration=5, weight=2, due_date=4)
    path.write_text("2\n3 5\n1 2\n9\n")
    with pytest.raises(InputError, match="2 jobs need three numbers each, but 5 follow"):
        read(path)


RECORDS = [
    {"name": "a", "duration": 0.1, "release_date": 2, "due": None},
    {"name": "b", "duration": 1.234, "release_date": 0, "due": 5},
]
EXPECTED = (
    Job(name="a", duration="0.1", release_date=2),
    Job(name="b", duration="1.234", due_date=5),
)


def test_python_data():
    """Records, jobs, rows and exact number types all give the same jobs."""
    exact = {"name": "a", "p": Fraction(1, 10), "r": Decimal(2)}
    rows = [("name", "p", "r", "d"), ("a", 0.1, 2), ("b", 1.234, 0, 5)]
    for source in (RECORDS, iter(RECORDS), EXPECTED, iter(EXPECTED), rows):
        assert read(source).jobs == EXPECTED
    assert read([exact]).jobs[0] == EXPECTED[0]
    assert len(read([])) == 0
    with pytest.raises(InputError, match="expected a table of the jobs, not '7'"):
        read(7)


@pytest.mark.parametrize("library", ["pandas", "polars"])
def test_data_frames(library):
    """A missing due date means none, timestamps are dates, and NaN is never a weight."""
    frame = pytest.importorskip(library).DataFrame
    assert read(frame(RECORDS)).jobs == EXPECTED
    days = [dt.datetime(2024, 1, 2), dt.datetime(2024, 1, 3)]
    dated = read(frame({"r": days, "p": [dt.timedelta(hours=2)] * 2}), unit="h")
    assert (dated.release, dated.duration) == ((0, 24), (2, 2))
    with pytest.raises(InputError, match=r"item 2, column 'w': .*NaN"):
        read(frame({"p": [1, 2], "w": [1.0, float("nan")]}))


def test_a_pyjobshop_problem_and_its_solution():
    """Its jobs are read, what minsum lacks is warned of, and its schedule can be audited."""
    pyjobshop = pytest.importorskip("pyjobshop")
    model = pyjobshop.Model()
    machine = model.add_machine()
    tasks = [
        model.add_task(model.add_job(weight=2, release_date=1, due_date=9, name=name))
        for name in "ab"
    ]
    for task in tasks:
        model.add_mode(task, machine, 3)
    model.add_end_before_start(*tasks)
    jobs = read(model)
    facts = {"duration": 3, "release_date": 1, "weight": 2, "due_date": 9}
    assert jobs.jobs[1] == Job(name="b", after="a", **facts)
    assert "makespan" in jobs.warnings[0]

    runs = [
        pyjobshop.ScheduledTask(task, [0], start, start + 3) for task, start in ((0, 1), (1, 3))
    ]
    findings = minsum.audit(model, pyjobshop.Solution(model.data(), runs))
    assert [found.kind for found in findings.violations] == ["overlap", "precedence"]
    model.add_machine()
    with pytest.raises(InputError, match="exactly one machine"):
        read(model)


def test_reading_text_loads_no_numerical_library():
    """`minsum verify` reads jobs, and must not depend on NumPy or a solver for it."""
    code = (
        f"import sys, minsum.cli.inputs, minsum; minsum.read({str(EXAMPLES / 'jobs.csv')!r});"
        "print({'numpy', 'ortools', 'numba', 'openpyxl'} & set(sys.modules))"
    )
    assert subprocess.check_output([sys.executable, "-c", code], text=True).strip() == "set()"
